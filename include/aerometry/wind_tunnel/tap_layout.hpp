#pragma once
// The pressure taps round a section. The geometry is exact, so the loads are weighted sums of the
// taps' Cp, and the weights are worked out once.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/wind_tunnel/detail/suspect_taps.hpp>
#include <aerometry/wind_tunnel/detail/tap_spacing.hpp>
#include <aerometry/wind_tunnel/detail/weighted_sum.hpp>

#include <algorithm>
#include <ranges>
#include <span>
#include <string>
#include <vector>

namespace aerometry {

/// How the pitching moment is integrated over a panel.
enum class moment_rule {
  linear_pressure,  ///< exact for a Cp that is linear along the panel
  trapezoid         ///< trapezoids of Cp × arm, as many facilities have it
};

/// What a tap_layout needs besides the places of the taps.
struct tap_options {
  double moment_x = 0.25;  ///< of the point that cm is about, over the chord
  double moment_z = 0;
  moment_rule rule = moment_rule::linear_pressure;
  std::vector<std::size_t> left_out{};  ///< dead taps, from 0; their readings are not looked at
  std::vector<std::string> names{};     ///< for messages; by default the taps' numbers from 1
};

/// The coefficients of a section in its own axes.
template <real_scalar T>
struct section_loads {
  T cn;  ///< normal force, up
  T ca;  ///< axial force, aft
  T cm;  ///< pitching moment, nose up
};

/// Taps in order round a section, either way and from any of them. The contour is closed from the
/// last to the first.
class tap_layout {
 public:
  /// x runs aft from the nose and z up, both over the chord.
  tap_layout(const numbers& x, const numbers& z, tap_options options = {})
      : names_(std::move(options.names)) {
    detail::require(x.size() == z.size() && (names_.empty() || names_.size() == x.size()),
                    "the taps have ", x.size(), " places along the chord and ", z.size(),
                    " across it",
                    names_.empty() ? "" : detail::text(", for ", names_.size(), " names"));
    for (std::size_t i = names_.size(); i < x.size(); ++i) {
      names_.push_back(std::to_string(i + 1));
    }
    auto contour = live_taps(x, z, options.left_out);
    orient(contour);
    const detail::station centre{options.moment_x, options.moment_z};
    detail::require_finite(centre.x + centre.z, "the centre of the moment");
    weigh(contour, centre, options.rule == moment_rule::trapezoid ? 1.0 / 4 : 1.0 / 12);
    const auto distinct = detail::distinct_taps(contour);
    detail::require(distinct.size() >= 3, "the taps lie at fewer than 3 places");
    spacing_ = {distinct, centre};
    suspects_ = detail::suspect_finder(distinct);
  }

  /// The number of taps, with those left out.
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  /// A tap's name.
  [[nodiscard]] const std::string& name(std::size_t tap) const { return names_.at(tap); }
  /// The taps that are not left out.
  [[nodiscard]] const std::vector<std::size_t>& live() const { return live_; }
  /// Doubts about the layout itself.
  [[nodiscard]] const warning_list& warnings() const { return warnings_; }

  /// cn = ∮ Cp dx, ca = −∮ Cp dz and the moment, over straight panels. For measured values,
  /// reduce_surface adds what the panels miss.
  template <std::ranges::contiguous_range Readings,
            real_scalar T = std::ranges::range_value_t<Readings>>
  [[nodiscard]] section_loads<T> integrate(const Readings& cp) const {
    require_size(cp.size());
    return {detail::weighted_sum<T>(weights_[0], cp), detail::weighted_sum<T>(weights_[1], cp),
            detail::weighted_sum<T>(weights_[2], cp)};
  }

  /// Corrections of 0, whose uncertainty is that from the spacing of the taps. It is systematic,
  /// and common to all test points of this layout and its copies.
  [[nodiscard]] section_loads<measured<double>> spacing_error(const numbers& cp) const {
    require_size(cp.size());
    auto [cn, ca, cm] = spacing_.errors(cp.span());
    return {std::move(cn), std::move(ca), std::move(cm)};
  }

  /// The taps that stand out of a smooth distribution, as a blocked or leaking one does. At the
  /// trailing edge and in the first 2 % of the chord, only a notch in the suction is found.
  [[nodiscard]] std::vector<std::size_t> suspects(const numbers& cp) const {
    require_size(cp.size());
    return suspects_.find(cp.span());
  }

 private:
  using tap_list = std::vector<detail::contour_tap>;

  void require_size(std::size_t readings) const {
    detail::require(readings == size(), "there are ", readings, " readings for ", size(), " taps");
  }

  [[nodiscard]] tap_list live_taps(const numbers& x, const numbers& z,
                                   const std::vector<std::size_t>& left_out) {
    std::vector<bool> dead(x.size());
    for (const std::size_t tap : left_out) {
      detail::require(tap < x.size(), "there is no tap of index ", tap, " to leave out");
      dead[tap] = true;
    }
    tap_list taps;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!dead[i]) {
        detail::require(x[i] > -0.6 && x[i] < 1.6 && std::abs(z[i]) < 10, "tap ", names_[i],
                        " is at (", x[i], ", ", z[i], "); give its place over the chord");
        taps.push_back({{x[i], z[i]}, i});
        live_.push_back(i);
      }
    }
    detail::require(taps.size() >= 3, "a section needs at least 3 taps; it has ", taps.size());
    return taps;
  }

  /// Makes the contour run from the trailing edge over the upper side, where its area is positive.
  void orient(tap_list& taps) {
    double area = 0;
    double travel = 0;
    for (std::size_t i = 0; i < taps.size(); ++i) {
      const auto from = taps[i].place;
      const auto to = taps[(i + 1) % taps.size()].place;
      area += (from.x * to.z - to.x * from.z) / 2;
      travel += std::abs(to.x - from.x);
    }
    const auto [front, rear] = std::ranges::minmax(taps, {}, [](auto tap) { return tap.place.x; });
    const double reach = rear.place.x - front.place.x;
    detail::require(travel < 3 * reach,
                    "the taps are not in order round the section: go along one side, and back "
                    "along the other");
    detail::require(std::abs(area) > 1e-9,
                    "the taps enclose no area, so the upper side cannot be told from the lower");
    if (travel > 2.002 * reach) {
      warnings_.add(detail::warning(
          "contour_doubles_back",
          "The contour doubles back along the chord; check the order of the taps."));
    }
    if (front.place.x > 0.1 || front.place.x < -0.1 || std::abs(rear.place.x - 1) > 0.25) {
      warnings_.add(detail::warning("taps_out_of_scale", "The taps reach from ", front.place.x,
                                    " to ", rear.place.x,
                                    " of the chord, which runs from 0 to 1; check their scale."));
    }
    if (area < 0) {
      std::reverse(taps.begin(), taps.end());
    }
    // The same start for any order, so that the error of the spacing is the same too.
    std::rotate(taps.begin(),
                std::ranges::max_element(
                    taps, {}, [](auto tap) { return std::pair(tap.place.x, tap.place.z); }),
                taps.end());
  }

  void weigh(const tap_list& taps, detail::station centre, double k) {
    weights_.fill(std::vector<double>(size()));
    const auto add = [this](std::size_t reading, const detail::panel_load& load) {
      weights_[0][reading] += load.normal;
      weights_[1][reading] += load.axial;
      weights_[2][reading] += load.moment;
    };
    for (std::size_t i = 0; i < taps.size(); ++i) {
      const auto& next = taps[(i + 1) % taps.size()];
      const auto each = detail::panel::between(taps[i].place, next.place, centre, k);
      add(taps[i].reading, each.by_start);
      add(next.reading, each.by_end);
    }
  }

  std::vector<std::string> names_;
  std::vector<std::size_t> live_;
  std::array<std::vector<double>, 3> weights_;  ///< of each reading in cn, ca and cm
  detail::tap_spacing spacing_;
  detail::suspect_finder suspects_;
  warning_list warnings_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
