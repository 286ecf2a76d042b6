#pragma once
// Solves a shot stage by stage, on plain numbers or on tunnel_dual.

#include <aerometry/shock_tunnel/detail/finite_rate.hpp>
#include <aerometry/shock_tunnel/tunnel_model.hpp>

namespace aerometry::detail {

template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] tunnel_conditions<U> map_conditions(const tunnel_conditions<T>& all,
                                                  const Convert& convert) {
  return {map_state<U>(all.fill, convert),
          map_flow<U>(all.incident, convert),
          map_state<U>(all.reflected, convert),
          map_state<U>(all.supply, convert),
          map_flow<U>(all.throat, convert),
          map_flow<U>(all.exit, convert),
          convert(all.reflected_shock_speed),
          convert(all.stagnation_enthalpy),
          convert(all.area_ratio),
          convert(all.pitot_pressure),
          all.warnings,
          all.vibrational_temperature ? std::optional<U>(convert(*all.vibrational_temperature))
                                      : std::nullopt};
}

/// The stages up to the throat, which no nozzle model changes.
template <real_scalar T>
[[nodiscard]] tunnel_conditions<T> solve_to_throat(gas_model& gas, const shot<T>& inputs) {
  tunnel_conditions<T> result;
  const double pressure = value_of(inputs.supply_pressure);
  held property = held::temperature;
  T value = inputs.supply_temperature.value_or(T(0.0));
  state_guess guess{};
  if (inputs.supply_temperature) {
    guess = guess_at(gas.mixture(), pressure, value_of(value));
  } else {
    auto states =
        solve_incident<T>(gas, {inputs.fill_pressure, inputs.fill_temperature, inputs.shock_speed});
    result.reflected = solve_reflected(gas, states);
    result.fill = states.fill;
    result.incident = states.incident;
    result.reflected_shock_speed = states.reflected_shock_speed;
    property = held::entropy;
    value = result.reflected.entropy;
    guess = guess_on_isentrope(result.reflected, pressure / value_of(result.reflected.pressure));
  }
  result.supply = in_stage("nozzle supply", [&] {
    return completed(
        gas, state_at_pressure(reacting_gas{&gas}, inputs.supply_pressure, property, value, guess));
  });
  result.stagnation_enthalpy =
      result.supply.enthalpy -
      enthalpy_at_zero(gas.mixture().all_species(), gas.initial_amounts<T>());
  result.throat = in_stage(
      "nozzle", [&] { return flow_at_mach(reacting_gas_with_sound{&gas}, result.supply, 1); });
  return result;
}

/// Adds the exit. `target` is its Pitot pressure or area ratio.
template <real_scalar T>
void solve_nozzle(tunnel_conditions<T>& result, const T& target, const exit_condition& exit,
                  const tunnel_model& model) {
  const T flux = result.throat.mass_flux();
  const auto [flow, vibrational] =
      model.has_rates()
          ? finite_rate_expansion<T>(result.supply, flux, model, exit, value_of(target)).run()
          : nozzle_exit<T>{expand_isentropically(
                result.throat, model.nozzle == nozzle_model::frozen, exit, value_of(target))};
  const auto pinned = pin_exit(exit.remaining(flow, flux, target));
  result.exit = map_flow<T>(flow, pinned);
  result.vibrational_temperature = vibrational ? std::optional(pinned(*vibrational)) : std::nullopt;
  if (const double temperature = value_of(flow.temperature); temperature < lowest_fit_temperature) {
    require(model.allow_cold_exit, coded("exit_below_fits"), "the exit is at ", temperature,
            " K, below the 200 K at which the gas fits end; allow_cold_exit continues them");
    result.warnings.add(warning("exit_below_fits", "The exit is at ", format_number(temperature, 3),
                                " K, below the fits: the heat capacity is held constant, and "
                                "condensation is not modelled."));
  }
  result.area_ratio = exit.by_area ? target : T(flux / result.exit.mass_flux());
  result.pitot_pressure = exit.by_area ? exit.pitot(result.exit) : target;
}

}  // namespace aerometry::detail
