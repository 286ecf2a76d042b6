#pragma once
// Normal shocks and isentropes in a real gas, whatever its model.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/equilibrium.hpp>
#include <aerometry/gas/normal_shock.hpp>
#include <aerometry/gas/viscosity.hpp>

namespace aerometry {

/// A gas in motion. The inherited quantities are the static ones.
template <real_scalar T>
struct flow_state : gas_state<T> {
  T speed{};  ///< m/s, in the laboratory

  /// By the state's own sound speed, which may be the equilibrium or the frozen one.
  [[nodiscard]] T mach_number() const { return speed / this->sound_speed; }
  /// h + u²/2 [J/kg], from the elements at 298.15 K.
  [[nodiscard]] T total_enthalpy() const { return this->enthalpy + 0.5 * speed * speed; }
  /// ρ u [kg/(m² s)].
  [[nodiscard]] T mass_flux() const { return this->density * speed; }
};

namespace detail {

template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] flow_state<U> map_flow(const flow_state<T>& flow, const Convert& convert) {
  return {map_state<U>(flow, convert), convert(flow.speed)};
}

/// Hugoniot's energy balance, which is zero across any normal shock.
template <real_scalar T, real_scalar U, class Lift>
[[nodiscard]] U hugoniot(const gas_state<T>& before, const gas_state<U>& after, Lift lift) {
  return after.enthalpy - lift(before.enthalpy) -
         0.5 * (after.pressure - lift(before.pressure)) *
             (1.0 / lift(before.density) + 1.0 / after.density);
}

/// A first guess behind a shock: the pressure and enthalpy that a perfect gas would reach, which
/// chemistry changes far less than the temperature.
template <real_scalar T>
[[nodiscard]] state_guess guess_behind_shock(gas_model& gas, const gas_state<T>& before,
                                             double mach) {
  const auto jump = normal_shock(mach, value_of(before.gamma()));
  const double density = value_of(before.density);
  const double rise = value_of(before.pressure) * jump.strength;
  constexpr double hottest_guess = 8000;  // K; dissociation keeps a real gas below a perfect one
  const double temperature =
      std::min(value_of(before.temperature) * jump.temperature_ratio(), hottest_guess);
  const state_guess perfect{
      temperature, value_of(before.temperature) * density * jump.pressure_ratio() / temperature};
  if (gas.is_frozen() && gas.mixture().departure().is_zero() && temperature < hottest_guess) {
    return perfect;
  }
  const auto state = state_at_pressure(
      reacting_gas{&gas}, value_of(before.pressure) + rise, held::enthalpy,
      value_of(before.enthalpy) + rise * (1 + 1 / jump.density_ratio) / (2 * density), perfect);
  return {state.temperature, state.density};
}

/// The state behind a shock that meets the gas at `speed`, without its sound speed.
template <real_scalar T>
[[nodiscard]] gas_state<T> behind_shock(gas_model& gas, const gas_state<T>& before,
                                        const T& speed) {
  const double mach = value_of(speed) / value_of(before.sound_speed);
  require(mach > 1 + 1e-6, coded("not_supersonic"), "the shock is not supersonic: it moves at ",
          value_of(speed), " m/s, and sound at ", value_of(before.sound_speed), " m/s");
  // Rayleigh's line is divided by the compression, which removes the root with no shock.
  auto after = solve_state<T>(
      reacting_gas{&gas},
      [&](const auto& state, auto lift) {
        const auto& density = lift(before.density);
        return std::array{hugoniot(before, state, lift),
                          log((state.pressure - lift(before.pressure)) /
                              ((1.0 - density / state.density) * density * square(lift(speed))))};
      },
      guess_behind_shock(gas, before, mach));
  require(after.density > before.density, coded("no_shock"), "no compression shock exists at ",
          value_of(speed), " m/s");
  return after;
}

/// The state behind the shock that brings a moving gas to rest at a wall, without its sound speed.
template <real_scalar T>
[[nodiscard]] gas_state<T> behind_reflected_shock(gas_model& gas, const flow_state<T>& before) {
  // A piston at Mach m drives a shock of Mach k + sqrt(k² + 1), where k = (γ + 1) m / 4.
  const double piston = (value_of(before.gamma()) + 1) / 4 * value_of(before.mach_number());
  return solve_state<T>(
      reacting_gas{&gas},
      [&](const auto& state, auto lift) {
        return std::array{
            hugoniot(before, state, lift),
            log((state.pressure - lift(before.pressure)) *
                (1.0 / lift(before.density) - 1.0 / state.density) / square(lift(before.speed)))};
      },
      guess_behind_shock(gas, before, piston + std::hypot(piston, 1.0)));
}

/// A first guess along an isentrope from a known state, as if its exponent were constant.
template <real_scalar T>
[[nodiscard]] state_guess guess_on_isentrope(const gas_state<T>& from, double pressure_ratio) {
  const double gamma = value_of(from.frozen_gamma());
  return {value_of(from.temperature) * std::pow(pressure_ratio, (gamma - 1) / gamma),
          value_of(from.density) * std::pow(pressure_ratio, 1 / gamma)};
}

/// The pressure at a Pitot probe: an equilibrium normal shock, then an equilibrium isentropic stop.
template <real_scalar T>
[[nodiscard]] T pitot_pressure(gas_model& gas, const flow_state<T>& stream) {
  require(stream.speed > stream.sound_speed,
          "the Pitot pressure cannot be reached: the flow at the probe would not be supersonic");
  const auto shocked = behind_shock<T>(gas, stream, stream.speed);
  // The first guess: behind a strong shock, stopping the gas adds about 8 % to its pressure (γ =
  // 1.3).
  const T total = stream.total_enthalpy();
  return solve_state<T>(
             reacting_gas{&gas},
             [&](const auto& state, auto lift) {
               return std::array{state.entropy - lift(shocked.entropy),
                                 state.enthalpy - lift(total)};
             },
             guess_on_isentrope(shocked, 1.08))
      .pressure;
}

}  // namespace detail

/// ρ u / μ [1/m], with the mixture_viscosity of the stream's own composition.
template <real_scalar T>
[[nodiscard]] T unit_reynolds_number(const gas_mixture& mixture, const flow_state<T>& stream) {
  return stream.mass_flux() / mixture_viscosity<T>(mixture, stream);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
