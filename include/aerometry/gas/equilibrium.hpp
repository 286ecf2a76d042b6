#pragma once
// Chemical equilibrium at given (p, T), (p, h) or (p, s), on plain numbers, duals or measured
// values.
//
// Every state, here and behind a shock or in a nozzle, is the root of two conditions in ln T and
// ln ρ. The root is found on plain numbers and gets its derivatives by the implicit-function
// theorem.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/detail/gas_model.hpp>
#include <aerometry/gas/gas_state.hpp>
#include <aerometry/numeric/dual.hpp>

#include <array>
#include <functional>

namespace aerometry {
namespace detail {

using state_probe = dual<double, 2>;

/// Models and conditions take a `lift` that makes their parameters of the scalar in use: constants
/// while iterating, and themselves for the last step.
struct as_constant {
  template <class T>
  [[nodiscard]] state_probe operator()(const T& x) const {
    return static_cast<double>(value_of(x));
  }
};
struct as_itself {
  template <class T>
  [[nodiscard]] const T& operator()(const T& x) const {
    return x;
  }
};

struct state_guess {
  double temperature;
  double density;
};

/// A first guess at a pressure and temperature, with a gas constant of 300 J/(kg K).
[[nodiscard]] inline state_guess guess_at(const gas_mixture& mixture, double pressure,
                                          double temperature) {
  return {temperature, 1 / (300 * temperature / pressure + mixture.departure().constant)};
}

/// Solves two conditions for x = (ln T, ln ρ), and returns the factors of the Jacobian at the root.
[[nodiscard]] lu_factors converge_state(
    const std::function<std::array<state_probe, 2>(const state_probe&, const state_probe&)>&
        conditions,
    std::array<double, 2>& x);

/// The state model(T, ρ, lift) at which both conditions(state, lift) are zero.
template <real_scalar T, class Model, class Conditions>
[[nodiscard]] gas_state<T> solve_state(const Model& model, const Conditions& conditions,
                                       state_guess guess) {
  std::array x{std::log(guess.temperature), std::log(guess.density)};
  const auto factors = converge_state(
      [&](const state_probe& temperature, const state_probe& density) {
        return conditions(model(temperature, density, as_constant{}), as_constant{});
      },
      x);
  std::array<T, 2> root{T(x[0]), T(x[1])};
  for (int order = 0;; ++order) {
    auto state = model(T(exp(root[0])), T(exp(root[1])), as_itself{});
    if (order == derivative_order<T>) {
      return state;
    }
    const auto misses = conditions(state, as_itself{});
    std::array<T, 2> step{variation(misses[0]), variation(misses[1])};
    factors.solve(step);
    root = {root[0] - step[0], root[1] - step[1]};
  }
}

/// A gas_model as solve_state takes it, without the equilibrium sound speed.
struct reacting_gas {
  gas_model* gas;

  template <real_scalar U, class Lift>
  [[nodiscard]] gas_state<U> operator()(const U& temperature, const U& density,
                                        Lift /*lift*/) const {
    return gas->solve(temperature, density);
  }
};

/// The same with a² = (∂p/∂ρ) at constant entropy, from one more level of duals.
struct reacting_gas_with_sound {
  gas_model* gas;

  template <real_scalar U, class Lift = as_itself>
  [[nodiscard]] gas_state<U> operator()(const U& temperature, const U& density,
                                        Lift /*lift*/ = {}) const {
    using nested = dual<U, 2>;
    const auto wide = gas->solve(nested::variable(temperature, 0), nested::variable(density, 1));
    auto state = map_state<U>(wide, [](const nested& x) { return x.value(); });
    state.sound_speed =
        sqrt(wide.pressure.derivative(1) -
             wide.pressure.derivative(0) * wide.entropy.derivative(1) / wide.entropy.derivative(0));
    return state;
  }
};

/// The model of a gas of fixed composition.
template <real_scalar T>
struct frozen_gas {
  const gas_mixture* mixture;
  per_species<T> amounts;

  template <real_scalar U, class Lift>
  [[nodiscard]] gas_state<U> operator()(const U& temperature, const U& density, Lift lift) const {
    per_species<U> lifted;
    for (const auto& amount : amounts) {
      lifted.push_back(lift(amount));
    }
    return frozen_state(*mixture, temperature, density, lifted);
  }
};

enum class held { temperature, enthalpy, entropy };

/// The state at a pressure and one other property.
template <real_scalar T, class Model>
[[nodiscard]] gas_state<T> state_at_pressure(const Model& model, const T& pressure, held property,
                                             const T& value, state_guess guess) {
  return solve_state<T>(
      model,
      [&](const auto& state, auto lift) {
        const auto& actual = property == held::temperature ? state.temperature
                             : property == held::enthalpy  ? state.enthalpy
                                                           : state.entropy;
        return std::array{log(state.pressure / lift(pressure)), actual - lift(value)};
      },
      guess);
}

template <real_scalar T>
[[nodiscard]] gas_state<T> equilibrium_holding(const gas_mixture& mixture, const T& pressure,
                                               held property, const T& value) {
  require_positive(pressure, "the pressure");
  require_finite(value, property == held::enthalpy ? "the enthalpy" : "the entropy");
  gas_model gas(mixture);
  const double temperature =
      property == held::temperature ? static_cast<double>(value_of(value)) : 1500.0;
  const auto found = state_at_pressure(reacting_gas{&gas}, pressure, property, value,
                                       guess_at(mixture, value_of(pressure), temperature));
  require_within_fits(mixture, found, lowest_fit_temperature * (1 - 1e-12));
  return reacting_gas_with_sound{&gas}(found.temperature, found.density);
}

}  // namespace detail

/// The equilibrium state at a pressure [Pa] and a temperature [K]. Throws input_error for a state
/// outside the species' fits; see model_warnings for ionisation.
template <real_scalar T>
[[nodiscard]] gas_state<T> equilibrium_at_temperature(const gas_mixture& mixture, const T& pressure,
                                                      const std::type_identity_t<T>& temperature) {
  detail::require_positive(temperature, "the temperature");
  return detail::equilibrium_holding(mixture, pressure, detail::held::temperature, temperature);
}

/// The equilibrium state at a pressure [Pa] and an enthalpy [J/kg], which counts from the elements
/// at 298.15 K as in gas_state.
template <real_scalar T>
[[nodiscard]] gas_state<T> equilibrium_at_enthalpy(const gas_mixture& mixture, const T& pressure,
                                                   const std::type_identity_t<T>& enthalpy) {
  return detail::equilibrium_holding(mixture, pressure, detail::held::enthalpy, enthalpy);
}

/// The equilibrium state at a pressure [Pa] and an entropy [J/(kg K)]: the end of an isentropic
/// compression or expansion.
template <real_scalar T>
[[nodiscard]] gas_state<T> equilibrium_at_entropy(const gas_mixture& mixture, const T& pressure,
                                                  const std::type_identity_t<T>& entropy) {
  return detail::equilibrium_holding(mixture, pressure, detail::held::entropy, entropy);
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/equilibrium.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
