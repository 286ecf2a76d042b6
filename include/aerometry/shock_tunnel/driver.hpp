#pragma once
// The driver of an ideal shock tube: one bore, no losses, and a diaphragm that vanishes at once.
// Real shocks are 5 to 20 % slower, so nothing here stands for a measured speed.
//
// The states are 1 the fill, 2 behind the incident shock, 3 the expanded driver, 4 the driver,
// 5 behind the reflected shock, and 6 the driver gas once a shock has stopped it.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/roots.hpp>
#include <aerometry/shock_tunnel/shock_states.hpp>

#include <optional>
#include <span>
#include <string>
#include <utility>

namespace aerometry {

/// The gas behind the diaphragm. It is thermally perfect, and does not react.
template <real_scalar T>
struct driver_gas {
  gas_mixture mixture{gas::helium};
  T temperature{};               ///< K
  gas_fractions<T> fractions{};  ///< in place of the mixture's own, if they are uncertain
};

/// A run with its driver.
template <real_scalar T>
struct driven_shot {
  tube_shot<T> shot;
  driver_gas<T> driver;
  gas_fractions<T> fractions{};  ///< of the test gas, as for shock_states
};

/// The result of driver_states.
template <real_scalar T>
struct driver_conditions {
  T shock_speed{};          ///< m/s
  flow_state<T> incident;   ///< 2
  flow_state<T> reflected;  ///< 5; its speed is that of the reflected shock
  gas_state<T> fill;        ///< 4; its pressure is the one that the shock needs
  gas_state<T> expanded;    ///< 3
  flow_state<T> stopped;    ///< 6; its speed is that of the shock which stops it

  /// p₆ / p₅. At 1 the run is tailored: no wave returns from the contact surface. Above 1 a shock
  /// returns and p₅ rises, and below it an expansion.
  [[nodiscard]] T tailoring() const { return stopped.pressure / reflected.pressure; }
};

namespace detail {

/// The nodes and weights of Gauss and Legendre's rule on (0, 1).
[[nodiscard]] std::span<const std::pair<double, double>> gauss_rule();

/// The first change of sign in a positive range, passing over what the residual refuses.
[[nodiscard]] std::optional<double> first_root(function_ref<double(double)> residual,
                                               interval range);

/// What an unsteady expansion gains in speed, ∫ cp/a dT, over one of √T. It is constant in a
/// perfect gas.
template <real_scalar T>
[[nodiscard]] T expansion_rate(gas_model& gas, const T& root_temperature) {
  const auto state = gas.solve(T(square(root_temperature)), T(1.0));
  return 2.0 * root_temperature * state.frozen_heat_capacity / state.sound_speed;
}

template <real_scalar T>
[[nodiscard]] T expansion_speed(gas_model& gas, const T& from_root, const T& to_root) {
  T sum(0.0);
  for (const auto& [place, weight] : gauss_rule()) {
    sum += weight * expansion_rate(gas, T(to_root + place * (from_root - to_root)));
  }
  return sum * (from_root - to_root);
}

/// State 3, which has the pressure and the speed of state 2.
template <real_scalar T>
[[nodiscard]] flow_state<T> expanded_driver(gas_model& gas, const T& temperature,
                                            const flow_state<T>& incident) {
  const T start = sqrt(temperature);
  const auto lack = [&](double end) {
    return expansion_speed<double>(gas, value_of(start), end) - value_of(incident.speed);
  };
  const double coldest = value_of(start) / 10;  // which helium reaches at p₄ = 10⁵ p₂
  require(lack(coldest) > 0, coded("driver_too_weak"), "no pressure gives the gas a speed of ",
          value_of(incident.speed), " m/s; it takes a lighter or a hotter driver");
  const double end = bracketed_root(lack, {coldest, value_of(start)}, 1e-12);
  const T cooled = square(implicit_root<T>(end, -expansion_rate(gas, end), [&](const T& x) {
    return expansion_speed(gas, start, x) - incident.speed;
  }));
  return {gas.solve(cooled, T(incident.pressure / gas.solve(cooled, T(1.0)).pressure)),
          incident.speed};
}

template <real_scalar T>
[[nodiscard]] driver_conditions<T> solve_driver(gas_model& test_gas, gas_model& gas,
                                                const tube_shot<T>& shot, const T& temperature) {
  auto shocks = solve_incident(test_gas, shot);
  const auto reflected = solve_reflected(test_gas, shocks);
  return in_stage("driver", [&]() -> driver_conditions<T> {
    const auto expanded = expanded_driver(gas, temperature, shocks.incident);
    // At one temperature the entropy falls by R ln ρ.
    const auto unit = gas.solve(temperature, T(1.0));
    const auto fill = gas.solve(
        temperature, T(exp((unit.entropy - expanded.entropy) * temperature / unit.pressure)));
    require_within_fits(gas.mixture(), fill);
    const auto stopped = behind_reflected_shock(gas, expanded);
    return {shot.shock_speed,
            shocks.incident,
            {reflected, shocks.reflected_shock_speed},
            fill,
            expanded,
            {stopped, expanded.mass_flux() / (stopped.density - expanded.density)}};
  });
}

template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] driver_conditions<U> map_driver(const driver_conditions<T>& all,
                                              const Convert& convert) {
  return {convert(all.shock_speed),
          map_flow<U>(all.incident, convert),
          map_flow<U>(all.reflected, convert),
          map_state<U>(all.fill, convert),
          map_state<U>(all.expanded, convert),
          map_flow<U>(all.stopped, convert)};
}

}  // namespace detail

/// The driver's states for a shock, by p₃ = p₂ and u₃ = u₂, with exact sensitivities.
template <real_scalar T>
[[nodiscard]] driver_conditions<T> driver_states(const driven_shot<T>& run,
                                                 const shock_model& model = {}) {
  using scalar = detail::seeded<T>;
  detail::validate(run.shot);
  detail::require_positive(run.driver.temperature, "the driver's temperature");
  const auto mixture = model.mixture_of(run.fractions);
  const auto driver = with_fractions(run.driver.mixture, run.driver.fractions);
  detail::seeded_inputs<T> given({run.shot.fill_pressure, run.shot.fill_temperature,
                                  run.shot.shock_speed, run.driver.temperature});
  const auto test_gas =
      given.add_gas(mixture, run.fractions, model.chemistry == shock_chemistry::frozen);
  const auto driver_gas = given.add_gas(driver, run.driver.fractions, true);
  const auto found = given.in_passes(
      [&] {
        auto driven = test_gas();
        auto driving = driver_gas();
        return detail::solve_driver<scalar>(driven, driving, {given[0], given[1], given[2]},
                                            given[3]);
      },
      [](const auto& all, const auto& note) { return detail::map_driver<double>(all, note); });
  return detail::map_driver<T>(found, given.chain_rule({}));
}

namespace detail {

/// The run's values, as constants of another scalar.
template <real_scalar U, real_scalar T>
[[nodiscard]] driven_shot<U> constant_run(const driven_shot<T>& run) {
  const auto values = [](const gas_fractions<T>& fractions) {
    gas_fractions<U> plain;
    for (const auto& [name, part] : fractions) {
      plain.emplace(name, value_of(part));
    }
    return plain;
  };
  return {{value_of(run.shot.fill_pressure), value_of(run.shot.fill_temperature),
           value_of(run.shot.shock_speed)},
          {run.driver.mixture, value_of(run.driver.temperature), values(run.driver.fractions)},
          values(run.fractions)};
}

/// The least x in `range` at which outcome(run, x) is `target`, with its sensitivities.
template <real_scalar T, class Outcome>
[[nodiscard]] std::optional<T> driven_root(const driven_shot<T>& run, const Outcome& outcome,
                                           const T& target, interval range) {
  const auto plain = constant_run<double>(run);
  const auto root =
      first_root([&](double x) { return outcome(plain, x) - value_of(target); }, range);
  if constexpr (differentiable<T>) {
    if (root) {
      const double slope =
          outcome(constant_run<tunnel_dual>(run), tunnel_dual::variable(*root, 0)).derivative(0);
      return implicit_root<T>(*root, slope, [&](const T& x) { return outcome(run, x) - target; });
    }
  }
  return root;
}

/// The shock speed at which `of` the driver's states is `target`, from a Mach number of 1 +
/// `weakest` on.
template <real_scalar T, class Of>
[[nodiscard]] std::optional<T> shock_speed_where(const driven_shot<T>& run,
                                                 const shock_model& model, const Of& of,
                                                 const T& target, double weakest) {
  const auto plain = constant_run<double>(run);
  const double sound = sound_speed_in(model.test_gas, plain.fractions, plain.shot.fill_temperature);
  const auto outcome = [&]<class U>(driven_shot<U> tried, const U& excess) {
    tried.shot.shock_speed = sound * (1.0 + excess);
    return U(of(driver_states(tried, model)));
  };
  constexpr double strongest = 50;
  const auto excess = driven_root(run, outcome, target, {weakest, strongest});
  return excess ? std::optional<T>(sound * (1.0 + *excess)) : std::nullopt;
}

}  // namespace detail

/// The ideal shock speed [m/s] for the driver's absolute pressure [Pa]. The run's own speed is not
/// used.
template <real_scalar T>
[[nodiscard]] T ideal_shock_speed(const driven_shot<T>& run,
                                  const std::type_identity_t<T>& pressure,
                                  const shock_model& model = {}) {
  detail::require_positive(run.shot.fill_pressure, "the fill pressure");
  detail::require_positive(run.driver.temperature, "the driver's temperature");
  detail::require(pressure > 1.01 * run.shot.fill_pressure, "the driver's pressure of ",
                  value_of(pressure), " Pa must be above the fill's ",
                  value_of(run.shot.fill_pressure), " Pa, or no shock forms");
  const auto speed = detail::shock_speed_where(
      run, model, [](const auto& states) { return log(states.fill.pressure); }, T(log(pressure)),
      1e-3);
  if (!speed) {
    detail::fail("driver: no shock within the gas fits matches a pressure of ", value_of(pressure),
                 " Pa",
                 model.chemistry == shock_chemistry::frozen
                     ? ""
                     : R"(; a fill that does not ignite needs chemistry = "frozen")");
  }
  return *speed;
}

/// The shock speed [m/s] at which these gases are tailored, if there is one. The run's own speed is
/// not used.
template <real_scalar T>
[[nodiscard]] std::optional<T> tailored_shock_speed(const driven_shot<T>& run,
                                                    const shock_model& model = {}) {
  // Every weak shock is nearly tailored.
  return detail::shock_speed_where(
      run, model, [](const auto& states) { return states.tailoring(); }, T(1.0), 0.05);
}

/// The driver with this mole fraction of one more gas. Its own gases keep their proportions.
template <real_scalar T>
[[nodiscard]] driver_gas<T> diluted(driver_gas<T> driver, const std::string& name,
                                    const T& fraction) {
  auto& parts = driver.fractions;
  if (parts.empty()) {
    for (const auto& kind : driver.mixture.all_species()) {
      parts.emplace(kind.name, driver.mixture.initial_fraction(kind.name));
    }
  }
  T sum(0.0);
  for (const auto& part : parts) {
    sum += part.second;
  }
  const auto* known = detail::species_named(driver.mixture.all_species(), name);
  parts[known != nullptr && parts.contains(known->name) ? known->name : name] +=
      sum * fraction / (1.0 - fraction);
  return driver;
}

/// The fraction for `diluted` that tailors the run at its own shock speed, if there is one.
template <real_scalar T>
[[nodiscard]] std::optional<T> tailoring_fraction(const driven_shot<T>& run,
                                                  const std::string& name,
                                                  const shock_model& model = {}) {
  // The search passes over refusals, so a name that is not known is refused here.
  std::ignore = with_fractions(run.driver.mixture, diluted(run.driver, name, T(0.5)).fractions);
  const auto outcome = [&]<class U>(driven_shot<U> tried, const U& odds) {
    tried.driver = diluted(tried.driver, name, U(odds / (1.0 + odds)));
    return driver_states(tried, model).tailoring();
  };
  const auto odds = detail::driven_root(run, outcome, T(1.0), {1e-4, 1e3});
  return odds ? std::optional<T>(*odds / (1.0 + *odds)) : std::nullopt;
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/driver.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
