#pragma once
// The bodies of wind_tunnel/wake_extent.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/detail/wake_flank.hpp>
#include <aerometry/wind_tunnel/wake_extent.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace aerometry::detail {

[[nodiscard]] inline double middle_value(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

AEROMETRY_INLINE std::vector<double> outer_readings(const numbers& total, wake_extent wake) {
  std::vector<double> outer;
  for (std::size_t i = 0; i < total.size(); ++i) {
    if (wake.is_outer(i)) {
      outer.push_back(total[i]);
    }
  }
  return outer;
}

/// Searches the total pressures along a rake for the wake, and for the level outside it.
class wake_search {
 public:
  wake_search(const numbers& places, const numbers& total)
      : places_(places),
        total_(total),
        lowest_(*std::min_element(total.begin(), total.end())),
        level_(middle_value({total.begin(), total.end()})) {
    require(level_ > lowest_, "the rake shows no wake: no tube reads less than most others");
    // A wide wake makes the first level too low. It then rises until the outer tubes are level.
    settle(HUGE_VAL);
    noise_ = outer_noise();
    require(depth() >= least_depth * noise_,
            "the rake shows no wake: its deepest reading is within the scatter of its tubes");
    settle(std::max(clear_of_noise * noise_, shallow_wake * depth()));
  }

  /// One side must reach far enough to show the free stream, and the other nearly as far.
  [[nodiscard]] wake_extent spanned() const {
    const auto first = judge_side(true);
    const auto last = judge_side(false);
    require(std::min(first, last) > side::short_of_it && std::max(first, last) == side::well_beyond,
            coded("wake_not_spanned"), "the rake does not span the wake, which reaches its ",
            naming(first == last  ? "ends"
                   : first < last ? "first tube"
                                  : "last tube"),
            "; move or widen the rake");
    return wake_;
  }

 private:
  enum class side { short_of_it, at_the_edge, well_beyond };

  // In deviations of the tubes' scatter. The lowest of a hundred sound tubes is at about 2.5.
  static constexpr double clear_of_noise = 4;
  static constexpr double least_depth = 6;

  // In parts of the wake's depth.
  static constexpr double deep = 0.25;  ///< one tube as low is in the wake, whatever its neighbours
  static constexpr double shallow_wake = 0.03;  ///< two as low hold drag that matters
  static constexpr double end_in_wake = 0.025;  ///< a last tube as low shows no free stream
  static constexpr double plainly_level =
      0.002;                                ///< a free stream that needs no model of the flank
  static constexpr double at_level = 1e-3;  ///< where the wake ends: the drag beyond is negligible

  // In deviations of a Gaussian flank, which has 1.5 % of its depth left at the first, and 1.5 %
  // of its area beyond the last. Between them, two level tubes settle it.
  static constexpr double reach_of_depth = 2.9;
  static constexpr double reach_with_two_level = 2.6;
  static constexpr double reach_of_area = 2.2;

  static constexpr std::size_t max_passes = 40;  ///< the level settles in a few, unless it cycles

  [[nodiscard]] double depth() const { return level_ - lowest_; }
  [[nodiscard]] double deficit(std::size_t tube) const { return level_ - total_[tube]; }

  /// Two neighbours that are both `shallow` below the level count as wake too, as behind a flap.
  void settle(double shallow) {
    for (std::size_t pass = 0, before = 0; pass < max_passes; ++pass) {
      wake_ = {edge(true, shallow), edge(false, shallow)};
      const auto outer = outer_readings(total_, wake_);
      level_ = std::max(level_, middle_value(outer));
      if (outer.size() == std::exchange(before, outer.size())) {
        level_ = std::max(middle_value(outer), std::midpoint(level_, lowest_));
        return;
      }
    }
  }

  /// From the outermost deep reading on to the first that reaches the level, or to the rake's end.
  [[nodiscard]] std::size_t edge(bool of_first, double shallow) const {
    const auto tube = [&](std::size_t k) { return of_first ? k : total_.size() - 1 - k; };
    std::size_t k = 0;
    while (deficit(tube(k)) < deep * depth() &&
           std::min(deficit(tube(k)), deficit(tube(k + 1))) < shallow) {
      ++k;
    }
    while (k > 0 && deficit(tube(k)) > at_level * depth()) {
      --k;
    }
    return tube(k);
  }

  /// A standard deviation from second differences, which a slope does not raise.
  [[nodiscard]] double outer_noise() const {
    std::vector<double> bends;
    for (std::size_t i = 1; i + 1 < total_.size(); ++i) {
      if (wake_.is_outer(i - 1) && wake_.is_outer(i) && wake_.is_outer(i + 1)) {
        bends.push_back(std::abs(total_[i - 1] - 2 * total_[i] + total_[i + 1]));
      }
    }
    constexpr double median_deviation = 0.6745;  // of a normal variable; a bend has 6 variances
    return bends.size() < 3 ? 0 : middle_value(bends) / (median_deviation * std::sqrt(6.0));
  }

  [[nodiscard]] side judge_side(bool of_first) const {
    const std::size_t end = of_first ? 0 : total_.size() - 1;
    const std::size_t outer = of_first ? wake_.first + 1 : total_.size() - wake_.last;
    const auto is_level = [&](std::size_t k) {
      return std::abs(deficit(of_first ? k : end - k)) < plainly_level * depth();
    };
    if (outer == 1 && deficit(end) > std::max(end_in_wake * depth(), clear_of_noise * noise_)) {
      return side::short_of_it;
    }
    const bool quiet = noise_ < plainly_level * depth() && is_level(0);
    const double reach =
        wake_flank(places_, total_, level_, depth(), of_first).deviations(places_[end]);
    if (reach >= reach_of_depth || (quiet && outer >= 2 && is_level(1) &&
                                    (outer == 2 ? reach >= reach_with_two_level : is_level(2)))) {
      return side::well_beyond;
    }
    return reach >= reach_of_area || quiet ? side::at_the_edge : side::short_of_it;
  }

  const numbers& places_;
  const numbers& total_;
  double lowest_;
  double level_;
  double noise_ = 0;
  wake_extent wake_;
};

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE wake_extent find_wake(const numbers& places, const numbers& total) {
  detail::require(total.size() >= 5 && places.size() == total.size(),
                  "a rake needs 5 total tubes or more; it has ", places.size(), " places and ",
                  total.size(), " readings");
  detail::require_all_finite(total, "the rake's total pressures");
  return detail::wake_search(places, total).spanned();
}

}  // namespace aerometry
