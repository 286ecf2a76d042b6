#pragma once
// The ideal shock tube, for perfect gases of any γ. For γ = 1.4 the steps are those of Zhang et
// al., §3.1.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/normal_shock.hpp>
#include <aerometry/gas/species.hpp>
#include <aerometry/numeric/roots.hpp>

namespace aerometry {

/// The gas on one side of the diaphragm, at rest before the shot. By default, dry air.
template <real_scalar T>
struct perfect_gas {
  T pressure{};     ///< Pa, absolute
  T temperature{};  ///< K
  T heat_capacity_ratio = T(1.4);
  T molar_mass = T(0.0289647);  ///< kg/mol

  /// m/s. Validates the gas first.
  [[nodiscard]] T sound_speed() const {
    validate();
    return sqrt(heat_capacity_ratio * molar_gas_constant * temperature / molar_mass);
  }

  /// Throws input_error if the gas is not physical, or a value looks like one in °C or g/mol.
  void validate() const {
    detail::require_positive(pressure, "the fill pressure");
    detail::require(temperature > 50.0, "the fill temperature is ", value_of(temperature),
                    " K; is it in °C?");
    detail::require(heat_capacity_ratio > 1.0, "the heat capacity ratio is ",
                    value_of(heat_capacity_ratio), "; it must be above 1");
    detail::require(molar_mass > 0.0 && molar_mass < 1.0, "the molar mass is ",
                    value_of(molar_mass), "; it must be in kg/mol");
  }
};

namespace detail {

template <real_scalar T>
void require_shock(const T& mach) {
  require(mach > 1.0 && isfinite(value_of(mach)), "the shock Mach number is ", value_of(mach),
          "; a shock needs more than 1");
}

}  // namespace detail

/// The passage of the shock between two stations.
template <real_scalar T>
struct transit {
  T spacing{};  ///< m
  T time{};     ///< s
};

/// The shock's mean speed between two stations, over the sound speed of the gas ahead of it. Throws
/// input_error unless that is above 1.
template <real_scalar T>
[[nodiscard]] T shock_mach_number(const perfect_gas<T>& driven, const transit<T>& passage) {
  detail::require_positive(passage.spacing, "the spacing of the stations");
  detail::require_positive(passage.time, "the transit time");
  T mach = passage.spacing / passage.time / driven.sound_speed();
  detail::require_shock(mach);
  return mach;
}

/// The Mach number that the burst of a diaphragm gives.
template <real_scalar T>
[[nodiscard]] T diaphragm_mach_number(const perfect_gas<T>& driven, const perfect_gas<T>& driver) {
  const T sound_ratio = driven.sound_speed() / driver.sound_speed();
  detail::require(driver.pressure > driven.pressure, "the driver's pressure of ",
                  value_of(driver.pressure), " Pa must be above the driven gas's ",
                  value_of(driven.pressure), " Pa, or no shock forms");
  // The driver, expanded to the pressure behind the shock, must move as fast as the shocked gas.
  const auto mismatch = [](const auto& mach, const auto& ratio, const auto& sound,
                           const auto& gamma, const auto& driver_gamma) {
    const auto expanded = pow(normal_shock(mach, gamma).pressure_ratio() / ratio,
                              (driver_gamma - 1.0) / (2.0 * driver_gamma));
    return expanded - 1.0 + (driver_gamma - 1.0) / (gamma + 1.0) * sound * (mach - 1.0 / mach);
  };
  const T ratio = driver.pressure / driven.pressure;
  // The shock's pressure ratio is at least M² and below the diaphragm's, which bounds M.
  return find_root(mismatch, {1, std::sqrt(value_of(ratio)) + 1}, ratio, sound_ratio,
                   driven.heat_capacity_ratio, driver.heat_capacity_ratio);
}

/// The rise [Pa] above the fill pressure behind the incident shock, as a side-wall sensor sees it.
template <real_scalar T>
[[nodiscard]] T incident_step(const perfect_gas<T>& driven, const std::type_identity_t<T>& mach) {
  driven.validate();
  detail::require_shock(mach);
  return driven.pressure * normal_shock(mach, driven.heat_capacity_ratio).strength;
}

/// The rise [Pa] above the fill pressure behind the reflected shock, as an end-wall sensor sees it.
template <real_scalar T>
[[nodiscard]] T reflected_step(const perfect_gas<T>& driven, const std::type_identity_t<T>& mach) {
  const T& gamma = driven.heat_capacity_ratio;
  return incident_step(driven, mach) * ((3.0 * gamma - 1.0) * mach * mach + 3.0 - gamma) /
         ((gamma - 1.0) * mach * mach + 2.0);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
