#pragma once
// The heat flux at the stagnation point of a sphere (Sutton and Graves, NASA TR R-376, 1971):
//
//   q = K √(p_pitot / (1 atm · r)) (H₀ - h_wall).
//
// It assumes an equilibrium boundary layer and no radiation.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_state.hpp>

namespace aerometry {

/// The rounded nose of a probe or a model.
template <real_scalar T>
struct spherical_nose {
  T radius{};                 ///< m
  T wall_temperature{300.0};  ///< K
};

/// The stream as the nose feels it.
template <real_scalar T>
struct stagnation_point {
  T pressure{};        ///< Pa, the Pitot pressure
  T total_enthalpy{};  ///< J/kg, from the elements at 298.15 K
};

/// The result of stagnation_heat_flux.
template <real_scalar T>
struct nose_heating {
  T heat_flux{};  ///< W/m²
  diagnostic_list warnings{};
};

/// The report's largest error for air, 9.8 %, as a fraction. Its mean error is 3.3 %.
inline constexpr double heat_flux_code_limit = 0.098;

/// K [kg/(s m^1.5)] of a gas as put in. Air has its own, and other mixtures 1/K² = Σ Y/K² over the
/// mass fractions. Species that the report's Table II lacks are left out, up to 5 % of the mass.
[[nodiscard]] double heat_flux_coefficient(const gas_mixture& mixture);

/// The heat flux into the wall, with a warning outside the report's 2.3 to 116 MJ/kg and 0.001 to
/// 100 atm. The formula's own error is not in it: see heat_flux_code_limit.
template <real_scalar T>
[[nodiscard]] nose_heating<T> stagnation_heat_flux(const gas_mixture& mixture,
                                                   const stagnation_point<T>& stream,
                                                   const spherical_nose<T>& nose) {
  detail::require_positive(nose.radius, "the nose radius");
  detail::require_positive(nose.wall_temperature, "the wall temperature");
  const T difference = stream.total_enthalpy -
                       unreacted_state(mixture, stream.pressure, nose.wall_temperature).enthalpy;
  const T atmospheres = stream.pressure / 101325.0;
  nose_heating<T> result{heat_flux_coefficient(mixture) * sqrt(atmospheres / nose.radius) *
                         difference};
  // The report's enthalpies are from 0 K, 0.3 MJ/kg below a cold wall's.
  if (difference < 2e6 || difference > 116e6 || atmospheres < 1e-3 || atmospheres > 100.0) {
    result.warnings.add(detail::warning(
        "heat_flux_extrapolated", "The heat flux is extrapolated to ",
        format_number(value_of(difference) / 1e6, 3), " MJ/kg above the wall and ",
        format_number(value_of(atmospheres), 3),
        " atm; its formula was fitted from 2.3 to 116 MJ/kg and 0.001 to 100 atm."));
  }
  if constexpr (requires {
                  { with_warnings(result.heat_flux, result.warnings) } -> std::same_as<T>;
                }) {
    result.heat_flux = with_warnings(result.heat_flux, result.warnings);
  }
  return result;
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/heat_flux.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
