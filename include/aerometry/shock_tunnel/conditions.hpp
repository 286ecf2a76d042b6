#pragma once
// The test conditions of a reflected-shock tunnel (Mee 1993), from what is measured in a shot:
//
//   fill → incident shock → reflected shock → isentrope to the measured supply pressure
//        → sonic throat → expansion to the measured Pitot pressure, or to an area ratio

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tunnel/detail/tunnel_stages.hpp>
#include <aerometry/shock_tunnel/detail/tunnel_warnings.hpp>
#include <aerometry/shock_tunnel/tunnel_model.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry {
namespace detail {

template <real_scalar T>
void validate(const shot<T>& inputs, const tunnel_model& model) {
  if (inputs.supply_temperature) {
    require_positive(*inputs.supply_temperature, "the supply temperature");
    require(value_of(inputs.fill_pressure) == 0 && value_of(inputs.fill_temperature) == 0 &&
                value_of(inputs.shock_speed) == 0,
            "a shot needs either a supply temperature, or a fill and a shock speed");
  } else {
    validate<T>({inputs.fill_pressure, inputs.fill_temperature, inputs.shock_speed});
  }
  require_positive(inputs.supply_pressure, "the supply pressure");
  require_positive(model.pitot_coefficient.value_or(1), "the Pitot coefficient");
  require(inputs.pitot_pressure.has_value() != inputs.area_ratio.has_value(),
          "a shot needs either a Pitot pressure or an area ratio");
  if (inputs.area_ratio) {
    require(*inputs.area_ratio > 1.0 && *inputs.area_ratio < 1e12, coded("area_ratio_out_of_range"),
            "nozzle: the area ratio is ", value_of(*inputs.area_ratio),
            "; it must be above 1 and finite");
  }
  if (inputs.pitot_pressure) {
    require_positive(*inputs.pitot_pressure, "the Pitot pressure");
    require(*inputs.pitot_pressure < inputs.supply_pressure, coded("pitot_pressure_too_high"),
            "nozzle: the Pitot pressure of ", value_of(*inputs.pitot_pressure),
            " Pa cannot be reached: it must be below the supply pressure of ",
            value_of(inputs.supply_pressure), " Pa");
  }
  const auto reason = model.has_rates() ? reason_against_rates(model) : "";
  require(reason.empty(), "nozzle: ", reason);
}

}  // namespace detail

/// Every state of a shot. With measured values or duals, the results carry exact sensitivities and
/// are correlated, so quantities derived from them need no further analysis. `fractions` are as for
/// shock_states.
template <real_scalar T>
[[nodiscard]] tunnel_conditions<T> test_conditions(const shot<T>& inputs,
                                                   const tunnel_model& general = {},
                                                   const gas_fractions<T>& fractions = {}) {
  using scalar = detail::seeded<T>;
  auto model = general;
  model.test_gas = with_fractions(general.test_gas, fractions);
  detail::validate(inputs, model);
  const auto mixture = model.mixture();
  detail::seeded_inputs<T> given(
      {inputs.fill_pressure, inputs.supply_temperature.value_or(inputs.fill_temperature),
       inputs.shock_speed, inputs.supply_pressure,
       inputs.area_ratio.value_or(inputs.pitot_pressure.value_or(T(0.0)))},
      detail::exit_direction);
  const auto make_gas =
      given.add_gas(mixture, fractions, model.chemistry == shock_chemistry::frozen);
  auto gas = make_gas();
  const detail::exit_condition exit{&gas, inputs.area_ratio.has_value(), model.pitot_coefficient};
  const auto solve = [&] {
    gas = make_gas();
    shot<scalar> seeded{given[0], given[1], given[2], given[3]};
    if (inputs.supply_temperature) {
      seeded.supply_temperature = given[1];
    }
    auto states = detail::solve_to_throat(gas, seeded);
    detail::in_stage("nozzle", [&] { detail::solve_nozzle(states, given[4], exit, model); });
    return states;
  };
  auto found = given.in_passes(solve, [](const auto& all, const auto& note) {
    return detail::map_conditions<double>(all, note);
  });
  const auto plain =
      detail::map_conditions<double>(found, [](const scalar& x) { return value_of(x); });
  found.warnings = detail::tunnel_warnings(plain, model, exit).all();
  found.warnings.merge(plain.warnings);
  return detail::map_conditions<T>(found, given.chain_rule(found.warnings));
}

/// One nozzle model's answer, or the reason why it has none.
struct nozzle_outcome {
  nozzle_model nozzle{};
  std::optional<tunnel_conditions<double>> conditions{};
  std::string refusal{};
};

/// The shot in each of nozzle_models, with all else as in `model`. An exit may be below 200 K.
[[nodiscard]] std::vector<nozzle_outcome> compare_nozzle_models(const shot<double>& inputs,
                                                                tunnel_model model = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/conditions.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
