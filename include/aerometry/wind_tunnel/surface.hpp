#pragma once
// The coefficients of a section from the pressures at its taps.
//
//   const tap_layout taps(x, z);
//   const auto section = reduce_surface(taps, cp, alpha);   // section.cl, section.cm, ...

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/wind_tunnel/tap_layout.hpp>

#include <span>
#include <vector>

namespace aerometry {

/// cl = cn cos α − ca sin α.
template <real_scalar T>
[[nodiscard]] T section_lift(const section_loads<T>& loads, const T& angle_of_attack) {
  return loads.cn * cos(angle_of_attack) - loads.ca * sin(angle_of_attack);
}

/// cd = cn sin α + ca cos α, which leaves out the skin friction.
template <real_scalar T>
[[nodiscard]] T pressure_drag(const section_loads<T>& loads, const T& angle_of_attack) {
  return loads.cn * sin(angle_of_attack) + loads.ca * cos(angle_of_attack);
}

/// cl = cn / cos α − cd tan α, with the drag of a wake rake. It does without ca, which taps give
/// poorly.
template <real_scalar T>
[[nodiscard]] T lift_with_wake(const T& cn, const T& cd, const T& angle_of_attack) {
  return cn / cos(angle_of_attack) - cd * tan(angle_of_attack);
}

/// Doubts about one test point: suspect taps, a Cp above stagnation, and a pressure drag that is
/// negative by more than its 95 % `limit`.
[[nodiscard]] diagnostic_list check_surface(const tap_layout& taps, const numbers& cp,
                                            double cd_pressure, double limit = 0);

/// What reduce_surface finds. The coefficients carry the warnings too.
struct surface_coefficients : section_loads<measured<double>> {
  measured<double> cl;
  measured<double> cd_pressure;
  diagnostic_list warnings;
};

namespace detail {

template <real_scalar T>
struct section_results {
  section_loads<T> loads;
  T cl;
  T cd_pressure;
};

/// From the pressures at the taps, against any reference, since that drops out of a closed contour.
/// `missed` is what the taps' spacing misses.
template <real_scalar T>
[[nodiscard]] section_results<T> section_coefficients(const tap_layout& taps,
                                                      std::span<const T> pressures,
                                                      const T& dynamic_pressure,
                                                      const section_loads<T>& missed,
                                                      const T& angle_of_attack) {
  auto loads = taps.integrate(pressures);
  (loads.cn /= dynamic_pressure) += missed.cn;
  (loads.ca /= dynamic_pressure) += missed.ca;
  (loads.cm /= dynamic_pressure) += missed.cm;
  T cl = section_lift(loads, angle_of_attack);
  T cd_pressure = pressure_drag(loads, angle_of_attack);
  return {std::move(loads), std::move(cl), std::move(cd_pressure)};
}

}  // namespace detail

/// The coefficients with the errors of the readings, and that of the taps' spacing.
[[nodiscard]] surface_coefficients reduce_surface(const tap_layout& taps, const measured_list& cp,
                                                  const measured<double>& angle_of_attack);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/surface.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
