#pragma once
// The drag of a section from a rake in its wake, at low speed (Jones, ARC R&M 1688):
//
//   cd = (2 / c) ∫ √(Cpt − Cps) (1 − √Cpt) dy

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/wind_tunnel/wake_extent.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace aerometry {

/// The places of a rake's tubes across the wake [m], each list rising or falling. With no static
/// tubes, the static pressure at the rake is taken to be the free stream's.
struct wake_rake {
  std::vector<double> total_tubes;
  std::vector<double> static_tubes{};
  std::vector<std::string> names{};  ///< of the total tubes, for messages; by default their numbers

  /// A total tube's name.
  [[nodiscard]] std::string name(std::size_t tube) const {
    return tube < names.size() ? names[tube] : std::to_string(tube + 1);
  }

  /// Throws input_error unless the tubes are in order.
  void validate() const {
    for (const auto* tubes : {&total_tubes, &static_tubes}) {
      for (std::size_t i = 1; i < tubes->size(); ++i) {
        const double step = (*tubes)[i] - (*tubes)[i - 1];
        detail::require(std::isfinite(step) && step * (tubes->back() - tubes->front()) > 0,
                        tubes == &total_tubes ? "total" : "static", " tubes ", i, " and ", i + 1,
                        " are at ", (*tubes)[i - 1], " and ", (*tubes)[i],
                        "; the places must rise, or fall, all along the rake");
      }
    }
  }
};

/// One test point's readings. The pressures may be against any one reference [Pa].
template <real_scalar T>
struct rake_readings {
  std::vector<T> total;
  std::vector<T> statics{};
  T dynamic_pressure{};  ///< of the free stream; 1 if the readings are coefficients
  T chord{};             ///< m
};

namespace detail {

/// Linear between the static tubes, and level beyond them.
template <real_scalar T>
[[nodiscard]] T static_pressure_at(double y, const std::vector<double>& tubes,
                                   const std::vector<T>& readings) {
  for (std::size_t j = 1; j < tubes.size(); ++j) {
    if (const double along = (y - tubes[j - 1]) / (tubes[j] - tubes[j - 1]); along <= 1) {
      return readings[j - 1] + std::max(along, 0.0) * (readings[j] - readings[j - 1]);
    }
  }
  return readings.back();
}

/// The width that a tube stands for in the trapezoids over the wake.
[[nodiscard]] inline double tube_width(const wake_rake& rake, wake_extent wake, std::size_t i) {
  return std::abs(rake.total_tubes[std::min(i + 1, wake.last)] -
                  rake.total_tubes[i > wake.first ? i - 1 : i]) /
         2;
}

}  // namespace detail

/// The mean of the tubes outside the wake.
template <real_scalar T>
[[nodiscard]] T free_stream_total(const std::vector<T>& total, wake_extent wake) {
  detail::require(wake.first < wake.last && wake.last < total.size(), "the wake from tube ",
                  wake.first, " to ", wake.last, " is not on a rake of ", total.size(), " tubes");
  T sum(0.0);
  for (std::size_t i = 0; i < total.size(); ++i) {
    if (wake.is_outer(i)) {
      sum += total[i];
    }
  }
  return sum / static_cast<double>(total.size() - (wake.last - wake.first - 1));
}

/// Jones's integral over the wake, by trapezoids. Throws input_error where the flow is reversed.
template <real_scalar T>
[[nodiscard]] T wake_drag(const wake_rake& rake, const rake_readings<T>& read, wake_extent wake) {
  rake.validate();
  detail::require(read.total.size() == rake.total_tubes.size() &&
                      read.statics.size() == rake.static_tubes.size(),
                  "there are ", read.total.size(), " total and ", read.statics.size(),
                  " static readings for ", rake.total_tubes.size(), " and ",
                  rake.static_tubes.size(), " tubes");
  detail::require_positive(read.dynamic_pressure, "the dynamic pressure");
  detail::require_positive(read.chord, "the chord");
  const T free_static = free_stream_total(read.total, wake) - read.dynamic_pressure;
  T integral(0.0);
  for (std::size_t i = wake.first; i <= wake.last; ++i) {
    const T above_free = read.total[i] - free_static;
    const T above_local =
        read.statics.empty()
            ? above_free
            : read.total[i] -
                  detail::static_pressure_at(rake.total_tubes[i], rake.static_tubes, read.statics);
    if (!(above_free >= 0.0 && above_local >= 0.0)) {
      detail::fail(detail::coded("tube_below_static"), "tube ", rake.name(i),
                   " of the rake reads less than the static pressure: it ",
                   "is dead, or in reversed flow, where Jones's formula does not hold");
    }
    integral += detail::tube_width(rake, wake, i) * sqrt(above_local / read.dynamic_pressure) *
                (1.0 - sqrt(above_free / read.dynamic_pressure));
  }
  return 2.0 * integral / read.chord;
}

namespace detail {

/// What the wake's deficit, integrated across it, may be off by [Pa m]: its tails beyond the edges
/// and among the outer tubes, and a gradient of the free stream between those tubes and the wake.
[[nodiscard]] inline double edge_doubt(const std::vector<double>& y,
                                       const std::vector<double>& total, wake_extent wake) {
  const double level = free_stream_total(total, wake);
  const double depth = level - *std::min_element(total.begin(), total.end());
  const double centre = free_stream_total(y, wake);
  const std::array flanks{wake_flank(y, total, level, depth, true),
                          wake_flank(y, total, level, depth, false)};
  // Outer tubes that are level show that a tail is lower than a Gaussian's.
  const auto [least, most] = std::ranges::minmax(outer_readings(total, wake));
  const std::array edges{y[wake.first], y[wake.last]};
  const auto height = [&, seen = 6 * (most - least) + 1e-3 * depth](std::size_t side) {
    return std::fmin(depth, seen / flanks.at(side).deficit(edges.at(side)));
  };
  std::vector<double> tails(y.size());
  double moment = 0;
  double spread = 0;
  for (std::size_t i = 0; i < y.size(); ++i) {
    if (wake.is_outer(i)) {
      const std::size_t side = i <= wake.first ? 0 : 1;
      tails[i] = height(side) * flanks.at(side).deficit(y[i]);
      moment += (y[i] - centre) * (total[i] - level);
      spread += square(y[i] - centre);
    }
  }
  const double width = std::abs(edges[1] - edges[0]);
  return std::hypot(height(0) * flanks[0].area_beyond(edges[0]) +
                        height(1) * flanks[1].area_beyond(edges[1]) +
                        width * free_stream_total(tails, wake),
                    width * moment / spread * (std::midpoint(edges[0], edges[1]) - centre));
}

}  // namespace detail

/// A correction of 0 to the drag, for two errors that the readings show. One is where the wake
/// ends. The other is the differences between the outer tubes that their stated errors do not
/// explain; the tubes in the wake are taken to differ as much.
[[nodiscard]] inline measured<double> rake_error(const wake_rake& rake,
                                                 const rake_readings<measured<double>>& read,
                                                 wake_extent wake) {
  const auto total = values_of(read.total);
  const auto outer = detail::outer_readings(total, wake);
  const auto count = static_cast<double>(outer.size());
  const double mean = free_stream_total(total, wake);
  double variance = -square((read.total.front() - read.total.back()).standard_uncertainty()) / 2;
  for (const double each : outer) {
    variance += square(each - mean) / (count - 1);
  }
  double widths = square(rake.total_tubes[wake.last] - rake.total_tubes[wake.first]) / count;
  for (std::size_t i = wake.first + 1; i < wake.last; ++i) {
    widths += square(detail::tube_width(rake, wake, i));
  }
  // For a shallow wake, cd = ∫ (1 − Cpt) dy / c.
  const double scale = read.dynamic_pressure.value() * read.chord.value();
  return measure("scatter of the rake's tubes", 0.0,
                 student_t(std::sqrt(std::max(variance, 0.0) * widths) / scale, count - 1)) +
         measure("edges of the wake", 0.0,
                 standard(detail::edge_doubt(rake.total_tubes, total, wake) / scale));
}

/// Doubts about one test point: too few tubes in the wake, one that stands out, and a wake too
/// wide for the chord [m].
[[nodiscard]] inline warning_list check_wake(const wake_rake& rake, const numbers& total,
                                             wake_extent wake, double chord) {
  const double level = free_stream_total(std::vector(total.begin(), total.end()), wake);
  const double depth = level - *std::min_element(total.begin(), total.end());
  warning_list warnings;
  std::size_t inside = 0;
  for (std::size_t i = 1; i + 1 < total.size(); ++i) {
    const double deficit = level - total[i];
    inside += deficit > depth / 20 && !wake.is_outer(i) ? 1U : 0U;
    if (std::abs(deficit) > depth / 5 &&
        std::abs(deficit) > 5 * std::abs(level - (total[i - 1] + total[i + 1]) / 2)) {
      warnings.add(detail::warning("suspect_tube", "Tube ", detail::naming(rake.name(i)),
                                   " of the rake is suspect: it stands ",
                                   "out from its neighbours. If it is dead, leave it out."));
    }
  }
  if (const double width =
          std::abs(rake.total_tubes.at(wake.last) - rake.total_tubes.at(wake.first));
      width > 20 * chord) {
    warnings.add(detail::warning("wake_too_wide", "The wake is ", format_number(width / chord, 3),
                                 " chords wide; check the unit of the tubes' places."));
  }
  if (inside < 4) {
    warnings.add(detail::warning("wake_too_narrow", "The wake covers only ", inside,
                                 " tube(s) of the rake, so its ",
                                 "drag is less certain than stated."));
  }
  return warnings;
}

/// What reduce_wake finds. The drag carries the warnings too.
struct wake_survey {
  measured<double> cd;
  wake_extent extent;
  warning_list warnings;
};

/// Finds the wake, and gives its drag with the errors of the readings and rake_error.
[[nodiscard]] inline wake_survey reduce_wake(const wake_rake& rake,
                                             const rake_readings<measured<double>>& read) {
  rake.validate();
  const auto total = values_of(read.total);
  const auto extent = find_wake(rake.total_tubes, total);
  auto cd = wake_drag(rake, read, extent);
  cd += rake_error(rake, read, extent);
  const auto warnings = check_wake(rake, total, extent, read.chord.value());
  return {with_warnings(cd, warnings), extent, warnings};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
