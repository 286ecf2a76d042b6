#pragma once
// The bodies of shock_tunnel/results.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/results.hpp>

namespace aerometry {

AEROMETRY_INLINE measured_conditions with_code_uncertainty(measured_conditions conditions) {
  constexpr double density = 0.08 / default_coverage_factor;
  constexpr double speed = 0.04 / default_coverage_factor;
  // The covariance of the two relative errors, from var(ρu²) = var(ρ) + 4 var(u) + 4 cov(ρ, u).
  constexpr double both = (square(momentum_flux_code_limit.fraction() / default_coverage_factor) -
                           square(density) - square(2 * speed)) /
                          4;
  const auto pair = from_covariance({"code: static_density", "code: flow_speed"}, {1, 1},
                                    {{square(density), both}, {both, square(speed)}});
  auto& exit = conditions.exit;
  conditions.supply.temperature *= code_error("supply_temperature", percent(4));
  exit.temperature *= code_error("static_temperature", percent(8));
  exit.pressure *= code_error("static_pressure", percent(10));
  exit.density *= pair[0];
  exit.speed *= pair[1];
  exit.sound_speed *= pair[1] / code_error("mach_number", percent(4));
  return conditions;
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const measured_conditions& plain,
                                                           bool code_uncertainty) {
  const auto c = code_uncertainty ? with_code_uncertainty(plain) : plain;
  std::vector<named_quantity> results{{"stagnation_enthalpy", c.stagnation_enthalpy, "J/kg"},
                                      {"supply_temperature", c.supply.temperature, "K"},
                                      {"static_temperature", c.exit.temperature, "K"},
                                      {"static_pressure", c.exit.pressure, "Pa"},
                                      {"static_density", c.exit.density, "kg/m3"},
                                      {"flow_speed", c.exit.speed, "m/s"},
                                      {"mach_number", c.exit.mach_number()},
                                      {"gamma", plain.exit.gamma()},
                                      {"momentum_flux", c.exit.mass_flux() * c.exit.speed, "Pa"},
                                      {"area_ratio", c.area_ratio},
                                      {"pitot_pressure", c.pitot_pressure, "Pa"}};
  if (c.has_shocks()) {
    results.insert(results.end(), {{"incident_pressure", c.incident.pressure, "Pa"},
                                   {"incident_temperature", c.incident.temperature, "K"},
                                   {"incident_flow_speed", c.incident.speed, "m/s"},
                                   {"reflected_pressure", c.reflected.pressure, "Pa"},
                                   {"reflected_temperature", c.reflected.temperature, "K"},
                                   {"reflected_shock_speed", c.reflected_shock_speed, "m/s"}});
  }
  results.insert(results.end(), {{"supply_density", c.supply.density, "kg/m3"},
                                 {"throat_pressure", c.throat.pressure, "Pa"},
                                 {"throat_temperature", c.throat.temperature, "K"}});
  if (c.vibrational_temperature) {
    results.push_back({"vibrational_temperature", *c.vibrational_temperature, "K"});
  }
  return results;
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(
    const shock_conditions<measured<double>>& states, const gas_mixture& mixture) {
  std::vector<named_quantity> results;
  std::vector<named_quantity> composition;
  const auto at_zero = detail::enthalpy_at_zero(mixture.all_species(), states.fill.amounts);
  const auto add = [&](const std::string& place, const gas_state<measured<double>>& state) {
    results.insert(results.end(), {{place + "_pressure", state.pressure, "Pa"},
                                   {place + "_temperature", state.temperature, "K"},
                                   {place + "_density", state.density, "kg/m3"},
                                   {place + "_enthalpy", state.enthalpy - at_zero, "J/kg"},
                                   {place + "_sound_speed", state.sound_speed, "m/s"},
                                   {place + "_gamma", state.gamma()}});
    const auto total = state.total_amount();
    for (std::size_t j = 0; j < mixture.size(); ++j) {
      if (const auto& amount = state.amounts.at(j); amount > 1e-6 * total.value()) {
        composition.push_back(
            {detail::text(place, "_mole_fraction_", mixture.all_species()[j].name),
             amount / total});
      }
    }
  };
  add("incident", states.incident);
  results.push_back({"incident_flow_speed", states.incident.speed, "m/s"});
  if (states.reflected) {
    add("reflected", *states.reflected);
    results.push_back({"reflected_shock_speed", states.reflected_shock_speed, "m/s"});
  }
  results.insert(results.end(), composition.begin(), composition.end());
  return results;
}

}  // namespace aerometry
