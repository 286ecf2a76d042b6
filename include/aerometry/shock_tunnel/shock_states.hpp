#pragma once
// The states behind the incident and the reflected shock of a shock tube, in a real gas.
//
//   const auto states = shock_states<double>({10_kPa, 295_K, 800}, {.test_gas = gas::argon});

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tunnel/detail/stages.hpp>
#include <aerometry/shock_tunnel/shocks.hpp>

#include <optional>

namespace aerometry {

/// What is measured in one run of a shock tube.
template <real_scalar T>
struct tube_shot {
  T fill_pressure{};     ///< Pa
  T fill_temperature{};  ///< K
  T shock_speed{};       ///< m/s
};

/// Whether the gas reacts to equilibrium behind a shock, or keeps the composition of the fill.
/// Vibration is in equilibrium in both.
enum class shock_chemistry { equilibrium, frozen };

/// The test gas and the modelling choices: all that is exact in a run.
struct shock_model {
  gas_mixture test_gas{};
  shock_chemistry chemistry = shock_chemistry::equilibrium;
  bool ions = false;       ///< lets the gas ionise, once
  bool dense_gas = false;  ///< gives air or nitrogen its co-volume, but for the fill

  /// The gas with those choices, whose species the states list.
  [[nodiscard]] gas_mixture mixture() const;

  /// The same with these fractions, if there are any, in place of the test gas's own.
  template <real_scalar T>
  [[nodiscard]] gas_mixture mixture_of(const gas_fractions<T>& fractions) const {
    return fractions.empty()
               ? mixture()
               : shock_model{with_fractions(test_gas, fractions), chemistry, ions, dense_gas}
                     .mixture();
  }
};

/// The result of shock_states.
template <real_scalar T>
struct shock_conditions {
  gas_state<T> fill;
  flow_state<T> incident;  ///< behind the incident shock
  /// At rest behind the reflected shock. None, with a warning, if that is beyond the gas fits.
  std::optional<gas_state<T>> reflected{};
  T reflected_shock_speed{};  ///< m/s, in the laboratory; 0 without a reflected state
  diagnostic_list warnings{};
};

namespace detail {

/// The state with its sound speed, if it is within the fits. That of a frozen gas has it already.
template <real_scalar T>
[[nodiscard]] gas_state<T> completed(gas_model& gas, const gas_state<T>& state) {
  require_within_fits(gas.mixture(), state);
  return gas.is_frozen() ? state : reacting_gas_with_sound{&gas}(state.temperature, state.density);
}

/// Whether the fill is far from its own equilibrium: reacting would change its heat by over 0.2 %.
[[nodiscard]] bool is_reactive(const gas_mixture& mixture, const gas_state<double>& fill);

template <real_scalar T>
[[nodiscard]] shock_conditions<T> solve_incident(gas_model& gas, const tube_shot<T>& inputs) {
  const auto fill = in_stage("fill", [&] {
    return unreacted_with(gas.mixture(), gas.initial_amounts<T>(), inputs.fill_pressure,
                          inputs.fill_temperature);
  });
  const auto behind = [&] {
    // The step from an ideal fill to a dense gas would be a large part of a weak shock's.
    require(gas.mixture().departure().is_zero() || inputs.shock_speed > 1.5 * fill.sound_speed,
            "the dense gas fit is for hot gas, and needs a shock above Mach 1.5");
    try {
      return behind_shock(gas, fill, inputs.shock_speed);
    } catch (const solve_error&) {
      require(!is_reactive(gas.mixture(), plain_state(fill)),
              "the fill is reactive, and no shock this slow burns it to equilibrium; if it does "
              "not ignite, set chemistry = \"frozen\"");
      throw;
    }
  };
  flow_state<T> incident{in_stage("incident shock", [&] { return completed(gas, behind()); })};
  incident.speed = inputs.shock_speed * (1.0 - fill.density / incident.density);
  return {fill, std::move(incident)};
}

[[nodiscard]] inline double shock_speed_of(const gas_state<double>& fill,
                                           const flow_state<double>& incident) {
  return incident.speed / (1 - fill.density / incident.density);
}

/// Adds the reflected shock, and returns its state.
template <real_scalar T>
const gas_state<T>& solve_reflected(gas_model& gas, shock_conditions<T>& states) {
  const auto& incident = states.incident;
  const auto& reflected = states.reflected.emplace(in_stage(
      "reflected shock", [&] { return completed(gas, behind_reflected_shock(gas, incident)); }));
  states.reflected_shock_speed = incident.mass_flux() / (reflected.density - incident.density);
  return reflected;
}

/// Both shocks, or the first alone with the reason among the warnings.
template <real_scalar T>
[[nodiscard]] shock_conditions<T> solve_shocks(gas_model& gas, const tube_shot<T>& inputs) {
  auto states = solve_incident(gas, inputs);
  if (const auto refusal = refusal_of([&] { solve_reflected(gas, states); })) {
    states.warnings.add(
        warning("no_reflected_state", "There is no state behind the ", *refusal, "."));
  }
  return states;
}

/// Where the other chemistry is a likely alternative, and gives other states, tells of it. That is
/// so for a fill that can burn, and for a frozen gas that is hot enough to react.
[[nodiscard]] diagnostic_list chemistry_warnings(const gas_mixture& mixture,
                                                 shock_chemistry chemistry,
                                                 const shock_conditions<double>& states);

/// The doubt about the densest of a tube's states, or else about an earlier one.
[[nodiscard]] diagnostic_list density_warnings(const gas_mixture& mixture,
                                               const shock_conditions<double>& states);

template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] shock_conditions<U> map_states(const shock_conditions<T>& states,
                                             const Convert& convert) {
  return {map_state<U>(states.fill, convert), map_flow<U>(states.incident, convert),
          states.reflected ? std::optional(map_state<U>(*states.reflected, convert)) : std::nullopt,
          convert(states.reflected_shock_speed), states.warnings};
}

template <real_scalar T>
[[nodiscard]] shock_conditions<double> plain_states(const shock_conditions<T>& states) {
  return map_states<double>(states, [](const T& x) { return value_of(x); });
}

template <real_scalar T>
void validate(const tube_shot<T>& inputs) {
  require_positive(inputs.fill_pressure, "the fill pressure");
  require_positive(inputs.fill_temperature, "the fill temperature");
  require_positive(inputs.shock_speed, "the shock speed");
}

}  // namespace detail

/// The states of a shock tube. With measured values or duals, the results carry exact sensitivities
/// and are correlated. An error names its stage. Any `fractions` take the place of the test gas's
/// own, and may be uncertain; the states then list the species of model.mixture_of(fractions).
template <real_scalar T>
[[nodiscard]] shock_conditions<T> shock_states(const tube_shot<T>& inputs,
                                               const shock_model& model = {},
                                               const gas_fractions<T>& fractions = {}) {
  detail::validate(inputs);
  const auto mixture = model.mixture_of(fractions);
  const bool frozen = model.chemistry == shock_chemistry::frozen;
  detail::seeded_inputs<T> given(
      {inputs.fill_pressure, inputs.fill_temperature, inputs.shock_speed});
  const auto make_gas = given.add_gas(mixture, fractions, frozen);
  auto found = given.in_passes(
      [&] {
        auto gas = make_gas();
        return detail::solve_shocks<detail::seeded<T>>(gas, {given[0], given[1], given[2]});
      },
      [](const auto& all, const auto& note) { return detail::map_states<double>(all, note); });
  const auto plain = detail::plain_states(found);
  const gas_state<double>& last = plain.reflected ? *plain.reflected : plain.incident;
  found.warnings.merge(detail::chemistry_warnings(mixture, model.chemistry, plain));
  if (!frozen) {
    found.warnings.merge(detail::heat_warnings(mixture, last));
  }
  found.warnings.merge(detail::density_warnings(mixture, plain));
  found.warnings.merge(detail::condensation_warnings(mixture, plain.fill, "fill "));
  return detail::map_states<T>(found, given.chain_rule(found.warnings));
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/shock_states.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
