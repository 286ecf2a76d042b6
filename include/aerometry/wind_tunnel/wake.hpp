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
  void validate() const;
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
[[nodiscard]] double tube_width(const wake_rake& rake, wake_extent wake, std::size_t i);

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
      detail::fail(detail::coded("tube_below_static"), "tube ", detail::naming(rake.name(i)),
                   " of the rake reads less than the static pressure: it ",
                   "is dead, or in reversed flow, where Jones's formula does not hold");
    }
    integral += detail::tube_width(rake, wake, i) * sqrt(above_local / read.dynamic_pressure) *
                (1.0 - sqrt(above_free / read.dynamic_pressure));
  }
  return 2.0 * integral / read.chord;
}

/// A correction of 0 to the drag, for three errors that the readings show: the spacing of the
/// tubes, where the wake ends, and the differences between the outer tubes that their stated errors
/// do not explain. The tubes in the wake are taken to differ as much.
[[nodiscard]] measured<double> rake_error(const wake_rake& rake,
                                          const rake_readings<measured<double>>& read,
                                          wake_extent wake);

/// Doubts about one test point: too few tubes in the wake, one that stands out, and a wake too
/// wide for the chord [m].
[[nodiscard]] diagnostic_list check_wake(const wake_rake& rake, const numbers& total,
                                         wake_extent wake, double chord);

/// What reduce_wake finds. The drag carries the warnings too.
struct wake_survey {
  measured<double> cd;
  wake_extent extent;
  diagnostic_list warnings;
};

/// Finds the wake, and gives its drag with the errors of the readings and rake_error.
[[nodiscard]] wake_survey reduce_wake(const wake_rake& rake,
                                      const rake_readings<measured<double>>& read);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/wake.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
