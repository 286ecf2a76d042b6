#pragma once
// The common non-dimensional groups, on any mix of plain numbers, duals and measured values.

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/scalar.hpp>

namespace aerometry {

/// q = ρ V² / 2 [Pa].
template <real_scalar Density, real_scalar Speed>
[[nodiscard]] auto dynamic_pressure(const Density& density, const Speed& speed) {
  detail::require_positive(density, "the density");
  return 0.5 * density * speed * speed;
}

/// The frontal area of a sphere, or the section of a pipe [m²].
template <real_scalar T>
[[nodiscard]] T circle_area(const T& diameter) {
  detail::require_positive(diameter, "the diameter");
  return pi / 4 * diameter * diameter;
}

/// F / (q A): the coefficient of drag, lift or side force.
template <real_scalar Force, real_scalar Pressure, real_scalar Area>
[[nodiscard]] auto force_coefficient(const Force& force, const Pressure& dynamic_pressure,
                                     const Area& area) {
  detail::require_positive(dynamic_pressure, "the dynamic pressure");
  detail::require_positive(area, "the reference area");
  return force / (dynamic_pressure * area);
}

/// M / (q A l).
template <real_scalar Moment, real_scalar Pressure, real_scalar Area, real_scalar Length>
[[nodiscard]] auto moment_coefficient(const Moment& moment, const Pressure& dynamic_pressure,
                                      const Area& area, const Length& length) {
  detail::require_positive(length, "the reference length");
  return force_coefficient(moment / length, dynamic_pressure, area);
}

/// C_D = F / (ρ V² A / 2) (Hwang 2019).
template <real_scalar Force, real_scalar Density, real_scalar Speed, real_scalar Area>
[[nodiscard]] auto drag_coefficient(const Force& drag, const Density& density, const Speed& speed,
                                    const Area& area) {
  return force_coefficient(drag, dynamic_pressure(density, speed), area);
}

/// (p - p∞) / q (McCarthy and Jones 2019, Eq. 12).
template <real_scalar Local, real_scalar Reference, real_scalar Pressure>
[[nodiscard]] auto pressure_coefficient(const Local& pressure,
                                        const Reference& free_stream_pressure,
                                        const Pressure& dynamic_pressure) {
  detail::require_positive(dynamic_pressure, "the dynamic pressure");
  return (pressure - free_stream_pressure) / dynamic_pressure;
}

/// p_rms / q, with the RMS taken about the mean (McCarthy and Jones 2019, Eq. 35).
template <real_scalar Rms, real_scalar Pressure>
[[nodiscard]] auto rms_pressure_coefficient(const Rms& rms_pressure,
                                            const Pressure& dynamic_pressure) {
  detail::require_non_negative(rms_pressure, "the RMS pressure");
  return pressure_coefficient(rms_pressure, 0.0, dynamic_pressure);
}

/// ρ V l / μ.
template <real_scalar Density, real_scalar Speed, real_scalar Length, real_scalar Viscosity>
[[nodiscard]] auto reynolds_number(const Density& density, const Speed& speed, const Length& length,
                                   const Viscosity& viscosity) {
  detail::require_positive(density, "the density");
  detail::require_positive(length, "the reference length");
  detail::require_positive(viscosity, "the viscosity");
  return density * speed * length / viscosity;
}

}  // namespace aerometry
