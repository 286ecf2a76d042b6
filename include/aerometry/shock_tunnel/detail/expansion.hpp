#pragma once
// Steady one-dimensional flow from the nozzle supply: the throat, and the isentropic expansions.

#include <aerometry/numeric/roots.hpp>
#include <aerometry/shock_tunnel/detail/stages.hpp>
#include <aerometry/shock_tunnel/shocks.hpp>

#include <optional>

namespace aerometry::detail {

/// Below this the gases would condense, whatever the fits say [K].
inline constexpr double coldest_expansion = 20;

template <real_scalar T>
struct nozzle_exit {
  flow_state<T> flow;
  std::optional<T> vibrational_temperature{};
};

/// The state with the speed that the energy equation gives it.
template <real_scalar T>
[[nodiscard]] flow_state<T> with_speed(gas_state<T> state, const T& total_enthalpy) {
  const T speed = sqrt(2.0 * (total_enthalpy - state.enthalpy));
  return {std::move(state), speed};
}

/// The point of the equilibrium isentrope from `supply` where the speed is `mach` times the
/// model's sound speed.
template <real_scalar T, class Model>
[[nodiscard]] flow_state<T> flow_at_mach(const Model& model, const gas_state<T>& supply,
                                         double mach) {
  // The first guess is the sonic point, at 0.55 of the supply pressure for γ = 1.3.
  return with_speed(
      solve_state<T>(
          model,
          [&](const auto& state, auto lift) {
            return std::array{
                state.entropy - lift(supply.entropy),
                state.enthalpy + 0.5 * square(mach * state.sound_speed) - lift(supply.enthalpy)};
          },
          guess_on_isentrope(supply, 0.55)),
      supply.enthalpy);
}

/// What ends the expansion: a Pitot pressure or an area ratio.
struct exit_condition {
  gas_model* gas;
  bool by_area;
  std::optional<double> pitot_coefficient;

  template <real_scalar T>
  [[nodiscard]] T pitot(const flow_state<T>& flow) const {
    return pitot_coefficient ? T(*pitot_coefficient * flow.mass_flux() * flow.speed)
                             : pitot_pressure(*gas, flow);
  }

  /// The logarithm of how far the flow still has to expand; negative once it is past the exit.
  template <real_scalar T>
  [[nodiscard]] T remaining(const flow_state<T>& flow, const T& throat_flux,
                            const T& target) const {
    return log(by_area ? T(target * flow.mass_flux() / throat_flux) : T(pitot(flow) / target));
  }

  /// The same, but only its sign is sure. A real Pitot pressure is about 0.9 ρu² or more, so 0.8
  /// ρu² is a safe lower bound, and most of the nozzle needs no shock solved.
  [[nodiscard]] double roughly_remaining(const flow_state<double>& flow, double throat_flux,
                                         double target) const;

  [[noreturn]] void fail_to_reach(double target, const std::string& reason) const {
    fail(coded("exit_not_reached"), by_area ? "the area ratio of " : "the Pitot pressure of ",
         target, by_area ? "" : " Pa", " cannot be reached: ", reason);
  }
};

template <real_scalar T>
[[nodiscard]] T exit_position(double position) {
  if constexpr (differentiable<T>) {
    return T::variable(position, exit_direction);
  } else {
    return position;
  }
}

/// Expands in equilibrium, or with the composition frozen at the throat. The result still depends
/// on the exit's position, which `pin_exit` then ties to the exit condition.
template <real_scalar T>
[[nodiscard]] flow_state<T> expand_isentropically(const flow_state<T>& throat, bool frozen,
                                                  const exit_condition& exit, double target) {
  state_guess guess{};
  const auto at = [&]<class U>(const flow_state<U>& start, const U& log_ratio) {
    const U pressure = start.pressure * exp(log_ratio);
    if (frozen) {
      return with_speed(state_at_pressure(frozen_gas<U>{&exit.gas->mixture(), start.amounts},
                                          pressure, held::entropy, start.entropy, guess),
                        start.total_enthalpy());
    }
    const auto state =
        state_at_pressure(reacting_gas{exit.gas}, pressure, held::entropy, start.entropy, guess);
    return with_speed(reacting_gas_with_sound{exit.gas}(state.temperature, state.density),
                      start.total_enthalpy());
  };
  const auto start = map_flow<double>(throat, [](const T& x) { return value_of(x); });
  auto last = start;
  const auto move_to = [&](double log_ratio) -> const flow_state<double>& {
    guess = guess_on_isentrope(last, start.pressure * std::exp(log_ratio) / last.pressure);
    return last = at(start, log_ratio);
  };
  const auto remaining = [&](double log_ratio) {
    return exit.remaining(move_to(log_ratio), start.mass_flux(), target);
  };

  // Brackets the exit in ln(p / p_throat), by steps down from the throat. A Pitot probe needs
  // supersonic flow, so its search starts just past the throat. The pressure falls faster than the
  // mass flux, hence 1.2 times what is left; the bounds keep each step worthwhile, yet short enough
  // for the last state to be a good first guess.
  interval bracket{0, 0};
  for (double left =
           exit.by_area ? 1.0 : exit.roughly_remaining(move_to(-1e-3), start.mass_flux(), target);
       left > 0;) {
    if (last.temperature < coldest_expansion) {
      exit.fail_to_reach(target, text("the gas would cool below ", coldest_expansion, " K"));
    }
    bracket = {bracket.low - std::clamp(1.2 * left, 0.5, 3.0),
               std::min(bracket.low, exit.by_area ? 0.0 : -1e-3)};
    left = exit.roughly_remaining(move_to(bracket.low), start.mass_flux(), target);
  }
  if (bracket.low == 0) {
    exit.fail_to_reach(target, "the flow has less than that already at the throat");
  }
  const double root = bracketed_root(remaining, bracket, 1e-11);
  guess = {last.temperature, last.density};
  return at(throat, exit_position<T>(root));
}

/// The function that moves a quantity of the exit with the inputs, so that the exit's condition
/// stays met: the implicit-function theorem.
template <real_scalar T>
[[nodiscard]] auto pin_exit(const T& remaining) {
  if constexpr (differentiable<T>) {
    const T shift = variation(remaining) / remaining.derivative(exit_direction);
    return [shift](const T& x) { return T(x - x.derivative(exit_direction) * shift); };
  } else {
    return [](const T& x) { return x; };
  }
}

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/expansion.inl>
#endif
