#pragma once
// The common non-dimensional groups, on any mix of plain numbers, duals and measured values.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/scalar.hpp>

namespace aerometry {

/// q = ρ V² / 2 [Pa].
template <scalar_or_constant Density, scalar_or_constant Speed>
[[nodiscard]] auto dynamic_pressure(const Density& density, const Speed& speed) {
  detail::require_positive(density, "the density");
  return 0.5 * density * speed * speed;
}

/// The frontal area of a sphere, or the section of a pipe [m²].
template <scalar_or_constant T>
[[nodiscard]] auto circle_area(const T& diameter) {
  detail::require_positive(diameter, "the diameter");
  return pi / 4 * diameter * diameter;
}

/// F / (q A): the coefficient of drag, lift or side force.
template <scalar_or_constant Force, scalar_or_constant Pressure, scalar_or_constant Area>
[[nodiscard]] auto force_coefficient(const Force& force, const Pressure& dynamic_pressure,
                                     const Area& area) {
  detail::require_positive(dynamic_pressure, "the dynamic pressure");
  detail::require_positive(area, "the reference area");
  return force / (1.0 * dynamic_pressure * area);
}

/// M / (q A l).
template <scalar_or_constant Moment, scalar_or_constant Pressure, scalar_or_constant Area,
          scalar_or_constant Length>
[[nodiscard]] auto moment_coefficient(const Moment& moment, const Pressure& dynamic_pressure,
                                      const Area& area, const Length& length) {
  detail::require_positive(length, "the reference length");
  return force_coefficient(1.0 * moment / length, dynamic_pressure, area);
}

/// C_D = F / (ρ V² A / 2) (Hwang 2019).
template <scalar_or_constant Force, scalar_or_constant Density, scalar_or_constant Speed,
          scalar_or_constant Area>
[[nodiscard]] auto drag_coefficient(const Force& drag, const Density& density, const Speed& speed,
                                    const Area& area) {
  return force_coefficient(drag, dynamic_pressure(density, speed), area);
}

/// (p - p∞) / q (McCarthy and Jones 2019, Eq. 12).
template <scalar_or_constant Local, scalar_or_constant Reference, scalar_or_constant Pressure>
[[nodiscard]] auto pressure_coefficient(const Local& pressure,
                                        const Reference& free_stream_pressure,
                                        const Pressure& dynamic_pressure) {
  detail::require_positive(dynamic_pressure, "the dynamic pressure");
  return (1.0 * pressure - free_stream_pressure) / dynamic_pressure;
}

/// p_rms / q, with the RMS taken about the mean (McCarthy and Jones 2019, Eq. 35).
template <scalar_or_constant Rms, scalar_or_constant Pressure>
[[nodiscard]] auto rms_pressure_coefficient(const Rms& rms_pressure,
                                            const Pressure& dynamic_pressure) {
  detail::require_non_negative(rms_pressure, "the RMS pressure");
  return pressure_coefficient(rms_pressure, 0.0, dynamic_pressure);
}

/// ρ V l / μ.
template <scalar_or_constant Density, scalar_or_constant Speed, scalar_or_constant Length,
          scalar_or_constant Viscosity>
[[nodiscard]] auto reynolds_number(const Density& density, const Speed& speed, const Length& length,
                                   const Viscosity& viscosity) {
  detail::require_positive(density, "the density");
  detail::require_positive(length, "the reference length");
  detail::require_positive(viscosity, "the viscosity");
  return 1.0 * density * speed * length / viscosity;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
