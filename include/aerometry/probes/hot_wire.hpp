#pragma once
// Hot wires at constant temperature (Bruun 1995, Hot-Wire Anemometry; second-hand). Convert every
// sample to a speed first, and take statistics afterwards.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/probes/calibration.hpp>

#include <string>

namespace aerometry {

namespace detail {

/// Uⁿ by King's law E² = A + B Uⁿ.
template <real_scalar T>
[[nodiscard]] T king_power(const T& squared_voltage, const T& a, const T& b) {
  return (squared_voltage - a) / b;
}

}  // namespace detail

/// King's law E² = A + B Uⁿ, solved for the speed U. It is 0 where E² is not above A.
template <real_scalar T>
[[nodiscard]] T king_speed(const T& squared_voltage, const T& a, const T& b, const T& exponent) {
  return squared_voltage > a ? T(pow(detail::king_power(squared_voltage, a, b), 1.0 / exponent))
                             : T(0.0);
}

/// Fits A, B and n, which are its coefficients, by least squares in E². Points at no speed are left
/// out, since the wire then cools by its own plume.
[[nodiscard]] calibration calibrate_king(std::string label, const measured_numbers& voltages,
                                         const measured_numbers& speeds);

/// The temperatures [K] that set a wire's overheat.
template <real_scalar T>
struct wire_temperatures {
  T wire;
  T calibration;  ///< of the air, when it was calibrated
  T air;
};

/// The voltage that the same flow gives at the calibration's temperature. It holds for a few
/// kelvin.
template <real_scalar T>
[[nodiscard]] T wire_voltage(const T& voltage, const wire_temperatures<T>& at) {
  detail::require(at.wire > at.air && at.wire > at.calibration, "the wire at ", value_of(at.wire),
                  " K must be hotter than the air");
  return voltage * sqrt((at.wire - at.calibration) / (at.wire - at.air));
}

/// One pair of simultaneous samples of crossed wires: U₁ = U + V tan θ₁ and U₂ = U − V tan θ₂.
template <real_scalar T>
struct crossed_wires {
  T first_speed;  ///< U₁, by that wire's calibration along the stream
  T second_speed;
  T first_angle;  ///< θ₁, the effective angle [rad]; both are positive
  T second_angle;

  /// V.
  [[nodiscard]] T across() const {
    detail::require(tan(first_angle) > 0.0 && tan(second_angle) > 0.0,
                    "the angles of crossed wires must both lie between 0 and 90°");
    return (first_speed - second_speed) / (tan(first_angle) + tan(second_angle));
  }
  /// U.
  [[nodiscard]] T along() const { return first_speed - across() * tan(first_angle); }
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/hot_wire.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
