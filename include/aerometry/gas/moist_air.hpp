#pragma once
// The density of moist air.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/units.hpp>

namespace aerometry {

/// The ambient state, from which air_density follows.
template <real_scalar T>
struct moist_air {
  T pressure{};                  ///< Pa, absolute
  T temperature{};               ///< K
  T relative_humidity{};         ///< from 0 to 1
  T carbon_dioxide = T(0.0004);  ///< mole fraction

  /// Throws on a value that is plainly in the wrong unit. The density functions do not call this,
  /// so that Monte Carlo may draw a humidity just above 1.
  void validate() const {
    detail::require(relative_humidity >= 0.0 && relative_humidity <= 1.0,
                    detail::coded("humidity_out_of_range"), "the relative humidity is ",
                    100 * value_of(relative_humidity),
                    " %; it must be from 0 to 100 % (as a fraction, 0 to 1)");
    detail::require(temperature >= 173.15 && temperature <= 373.15,
                    detail::coded("temperature_out_of_range"), "the air temperature is ",
                    value_of(temperature), " K (", value_of(temperature) - celsius_zero,
                    " °C), outside -100 to 100 °C; is it in the wrong unit?");
    detail::require(pressure >= 2e3 && pressure <= 2e6, detail::coded("pressure_out_of_range"),
                    "the air pressure is ", value_of(pressure),
                    " Pa, outside 2 kPa to 2 MPa; is it in the wrong unit, or not absolute?");
  }
};

/// The formula for the density of moist air.
enum class density_model {
  cipm2007,  ///< stated for 600 to 1100 hPa and 15 to 27 °C
  tsagi      ///< Babin et al. 2018, Eq. 7; its vapour pressure holds from about 10 to 35 °C
};

/// [kg/m³] by CIPM-2007 (Picard et al., Metrologia 45, 2008).
template <real_scalar T>
[[nodiscard]] T cipm2007_density(const moist_air<T>& air) {
  constexpr double gas_constant = 8.314472;         // J/(mol K)
  constexpr double water_molar_mass = 18.01528e-3;  // kg/mol
  const auto& [p, kelvin, humidity, carbon_dioxide] = air;
  const T t = kelvin - celsius_zero;
  const T dry_molar_mass = (28.96546 + 12.011 * (carbon_dioxide - 0.0004)) * 1e-3;
  const T saturation =
      exp((1.2378847e-5 * kelvin - 1.9121316e-2) * kelvin + 33.93711047 - 6.3431645e3 / kelvin);
  const T enhancement = 1.00062 + 3.14e-8 * p + 5.6e-7 * t * t;
  const T vapour = humidity * enhancement * saturation / p;  // mole fraction
  detail::require(vapour < 1.0, detail::coded("vapour_above_pressure"),
                  "the vapour pressure is above the air pressure of ", value_of(p), " Pa");
  const T ratio = p / kelvin;
  const T compressibility =
      1.0 -
      ratio * (1.58123e-6 + (-2.9331e-8 + 1.1043e-10 * t) * t + (5.707e-6 - 2.051e-8 * t) * vapour +
               (1.9898e-4 - 2.376e-6 * t) * vapour * vapour) +
      ratio * ratio * (1.83e-11 - 0.765e-8 * vapour * vapour);
  return ratio * (dry_molar_mass - vapour * (dry_molar_mass - water_molar_mass)) /
         (compressibility * gas_constant);
}

/// ρ T / p of dry air [kg K/J], as Babin et al. 2018 round it in their Eq. 7.
inline constexpr double tsagi_rounded_factor = 0.00348;
/// The same from the standard atmosphere, as in their Eq. 2. It is 0.1 % higher.
inline constexpr double tsagi_standard_factor = 1.225 * 288.15 / 101325.0;

/// [kg/m³] by Babin et al. 2018, Eq. 7 or Eq. 2.
template <real_scalar T>
[[nodiscard]] T tsagi_density(const moist_air<T>& air, double factor = tsagi_rounded_factor) {
  const T t = air.temperature - celsius_zero;
  const T saturation = ((0.05995 * t + 0.3872) * t + 57.62) * t + 555.6;  // Pa
  return factor * (air.pressure - 0.378 * air.relative_humidity * saturation) / air.temperature;
}

/// The density [kg/m³] by either model. Throws input_error for a temperature that looks like °C, or
/// a humidity that looks like per cent.
template <real_scalar T>
[[nodiscard]] T air_density(const moist_air<T>& air,
                            density_model model = density_model::cipm2007) {
  detail::require_positive(air.pressure, "the air pressure");
  detail::require(air.temperature > 100.0, detail::coded("temperature_out_of_range"),
                  "the air temperature is ", value_of(air.temperature), " K; is it in °C?");
  detail::require(air.relative_humidity > -0.5 && air.relative_humidity < 1.5,
                  detail::coded("humidity_out_of_range"), "the relative humidity is ",
                  value_of(air.relative_humidity), "; it must be a fraction from 0 to 1");
  return model == density_model::tsagi ? tsagi_density(air) : cipm2007_density(air);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
