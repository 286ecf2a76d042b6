#pragma once
// The test conditions of a reflected-shock tunnel (Mee 1993), from what is measured in a shot:
//
//   fill → incident shock → reflected shock → isentrope to the measured supply pressure
//        → sonic throat → expansion to the measured Pitot pressure, or to an area ratio

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tunnel/detail/finite_rate.hpp>

#include <optional>

namespace aerometry {

/// What is measured in one shot. The fill is the test gas in the shock tube before it, and the
/// supply pressure is that at the nozzle's inlet during the test time.
template <real_scalar T>
struct shot {
  T fill_pressure{};                  ///< Pa
  T fill_temperature{};               ///< K
  T shock_speed{};                    ///< m/s
  T supply_pressure{};                ///< Pa
  std::optional<T> pitot_pressure{};  ///< Pa; give this or the area ratio
  std::optional<T> area_ratio{};      ///< of the exit over the throat
};

/// The chemistry after the throat: infinitely fast, stopped, or at the reactions' own rates.
enum class nozzle_model { equilibrium, frozen, finite_rate };

/// The test gas, the nozzle and the modelling choices: all that is exact in a shot.
struct tunnel_model {
  gas_mixture test_gas{};
  nozzle_model nozzle = nozzle_model::equilibrium;
  nozzle_contour contour{};             ///< for finite rate
  rate_set rates = rate_set::park1993;  ///< for finite rate
  /// C in p_pitot = C ρ u², in place of an equilibrium shock and stagnation.
  std::optional<double> pitot_coefficient{};
  /// Lets the nozzle cool the gas below the 200 K of the fits, at constant heat capacity.
  bool allow_cold_exit = false;
};

/// The states that the test gas passes through, from the fill to the test section.
template <real_scalar T>
struct tunnel_conditions {
  gas_state<T> fill;
  flow_state<T> incident;  ///< behind the incident shock
  gas_state<T> reflected;  ///< at rest behind the reflected shock
  gas_state<T> supply;
  flow_state<T> throat;
  flow_state<T> exit;         ///< the free stream of the test section
  T reflected_shock_speed{};  ///< m/s, in the laboratory
  T stagnation_enthalpy{};    ///< J/kg, from the undissociated gas at 0 K
  T area_ratio{};
  T pitot_pressure{};  ///< Pa
  warning_list warnings{};
};

namespace detail {

/// Runs one stage, and names it in any error.
template <class Stage>
auto in_stage(const char* name, const Stage& stage) {
  try {
    return stage();
  } catch (const input_error& error) {
    fail(name, ": ", error.what());
  } catch (const solve_error& error) {
    fail<solve_error>(name, ": ", error.what());
  }
}

template <real_scalar T>
void solve_shock_tube(tunnel_conditions<T>& result, const shot<T>& inputs,
                      composition_solver& solver) {
  const auto completed = [&](const gas_state<T>& state) {
    require_within_fits(solver.mixture(), state);
    return reacting_gas_with_sound{&solver}(state.temperature, state.density);
  };
  auto& [fill, incident, reflected, supply, throat, exit, reflected_speed, enthalpy, area, pitot,
         warnings] = result;
  fill = in_stage("fill", [&] {
    return unreacted_state(solver.mixture(), inputs.fill_pressure, inputs.fill_temperature);
  });
  incident = {in_stage("incident shock", [&] {
    return completed(behind_shock(solver, result.fill, inputs.shock_speed));
  })};
  incident.speed = inputs.shock_speed * (1.0 - fill.density / incident.density);
  reflected = in_stage("reflected shock",
                       [&] { return completed(behind_reflected_shock(solver, result.incident)); });
  reflected_speed = incident.mass_flux() / (reflected.density - incident.density);
  const double relaxation = value_of(inputs.supply_pressure) / value_of(reflected.pressure);
  supply = in_stage("nozzle supply", [&] {
    return completed(state_at_pressure(reacting_gas{&solver}, inputs.supply_pressure, held::entropy,
                                       result.reflected.entropy,
                                       guess_on_isentrope(result.reflected, relaxation)));
  });
  enthalpy = supply.enthalpy - solver.mixture().enthalpy_at_zero();
  warnings = model_warnings(solver.mixture(), relaxation > 1 ? supply : reflected);
  // Chosen limits. Further from the reflected state, the change is more likely made by strong
  // waves, or by a wrong input, than by the gentle ones that keep the entropy.
  if (relaxation < 0.2 || relaxation > 3) {
    warnings.push_back(
        text("The supply pressure is ", format_number(relaxation, 2),
             " times that behind the reflected shock; an isentrope between the two is doubtful."));
  }
}

template <real_scalar T>
void solve_nozzle(tunnel_conditions<T>& result, const T& target, const exit_condition& exit,
                  const tunnel_model& model) {
  result.throat = flow_at_mach(reacting_gas_with_sound{exit.solver}, result.supply, 1);
  const T flux = result.throat.mass_flux();
  const auto flow = model.nozzle == nozzle_model::finite_rate
                        ? finite_rate_expansion<T>(result.supply, flux, model.contour, model.rates,
                                                   exit, value_of(target))
                              .run()
                        : expand_isentropically(result.throat, model.nozzle == nozzle_model::frozen,
                                                exit, value_of(target));
  result.exit = pin_exit(flow, exit.remaining(flow, flux, target));
  if (const double temperature = value_of(flow.temperature); temperature < lowest_fit_temperature) {
    require(model.allow_cold_exit, "the exit is at ", temperature,
            " K, below the 200 K at which the gas fits end; allow_cold_exit continues them");
    result.warnings.push_back(text("The exit is at ", format_number(temperature, 3),
                                   " K, below the fits: the heat capacity is held constant, and "
                                   "condensation is not modelled."));
  }
  result.area_ratio = exit.by_area ? target : T(flux / result.exit.mass_flux());
  result.pitot_pressure = exit.by_area ? exit.pitot(result.exit) : target;
}

template <real_scalar T>
[[nodiscard]] tunnel_conditions<T> solve_tunnel(const shot<T>& inputs, const T& target,
                                                bool by_area, const tunnel_model& model) {
  composition_solver solver(model.test_gas);
  tunnel_conditions<T> result;
  solve_shock_tube(result, inputs, solver);
  in_stage("nozzle", [&] {
    solve_nozzle(result, target, {&solver, by_area, model.pitot_coefficient}, model);
  });
  return result;
}

template <real_scalar T>
void validate(const shot<T>& inputs, const tunnel_model& model) {
  require_positive(inputs.fill_pressure, "the fill pressure");
  require_positive(inputs.fill_temperature, "the fill temperature");
  require_positive(inputs.shock_speed, "the shock speed");
  require_positive(inputs.supply_pressure, "the supply pressure");
  require_positive(model.pitot_coefficient.value_or(1), "the Pitot coefficient");
  require(inputs.pitot_pressure.has_value() != inputs.area_ratio.has_value(),
          "a shot needs either a Pitot pressure or an area ratio");
  if (inputs.area_ratio) {
    require(*inputs.area_ratio > 1.0 && *inputs.area_ratio < 1e12, "nozzle: the area ratio is ",
            value_of(*inputs.area_ratio), "; it must be above 1 and finite");
  }
  if (inputs.pitot_pressure) {
    require_positive(*inputs.pitot_pressure, "the Pitot pressure");
    require(*inputs.pitot_pressure < inputs.supply_pressure, "nozzle: the Pitot pressure of ",
            value_of(*inputs.pitot_pressure),
            " Pa cannot be reached: it must be below the supply pressure of ",
            value_of(inputs.supply_pressure), " Pa");
  }
}

}  // namespace detail

/// Every state of a shot. With measured values or duals, the results carry exact sensitivities and
/// are correlated, so quantities derived from them need no further analysis.
template <real_scalar T>
[[nodiscard]] tunnel_conditions<T> test_conditions(const shot<T>& inputs,
                                                   const tunnel_model& model = {}) {
  static_assert(detail::derivative_order<T> <= 1, "test_conditions gives first derivatives only.");
  detail::validate(inputs, model);
  const bool by_area = inputs.area_ratio.has_value();
  const T target = inputs.area_ratio.value_or(inputs.pitot_pressure.value_or(T(0.0)));
  if constexpr (!differentiable<T>) {
    return detail::solve_tunnel(inputs, target, by_area, model);
  } else {
    using seeded = detail::tunnel_dual;
    const std::array<T, detail::exit_direction> given{inputs.fill_pressure, inputs.fill_temperature,
                                                      inputs.shock_speed, inputs.supply_pressure,
                                                      target};
    const auto seed = [&](std::size_t i) { return seeded::variable(value_of(given[i]), i); };
    auto found =
        detail::solve_tunnel<seeded>({seed(0), seed(1), seed(2), seed(3)}, seed(4), by_area, model);
    const auto chained = [&](const seeded& x) {
      T result(x.value());
      if constexpr (requires { with_warnings(result, found.warnings); }) {
        result = with_warnings(result, found.warnings);
      }
      for (std::size_t i = 0; i < given.size(); ++i) {
        result += chain(given[i], 0.0, x.derivative(i));
      }
      return result;
    };
    const auto state = [&](const gas_state<seeded>& each) {
      return detail::map_state<T>(each, chained);
    };
    const auto flow = [&](const flow_state<seeded>& each) {
      return flow_state<T>{state(each), chained(each.speed)};
    };
    return {state(found.fill),
            flow(found.incident),
            state(found.reflected),
            state(found.supply),
            flow(found.throat),
            flow(found.exit),
            chained(found.reflected_shock_speed),
            chained(found.stagnation_enthalpy),
            chained(found.area_ratio),
            chained(found.pitot_pressure),
            std::move(found.warnings)};
  }
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
