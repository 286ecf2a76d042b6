#pragma once
// The state of a mixture at a temperature and density: in equilibrium or frozen, ideal or dense.
// Shocks and nozzles see only this, so each is written once.

#include <aerometry/gas/detail/composition.hpp>

namespace aerometry::detail {

/// What a co-volume changes in the differentials of a state. All but the last are 1 if it is ideal.
template <real_scalar T>
struct dense_factors {
  T free{1.0};           ///< v_ideal / v
  T expansion{1.0};      ///< ∂ ln v / ∂ ln T at constant pressure
  T work{1.0};           ///< 1 - ρ ∂h/∂p at constant temperature
  T heat_capacity{0.0};  ///< (cp - cp_ideal) over the gas constant

  dense_factors(const covolume& departure, const T& temperature, const T& density) {
    if (!departure.is_zero()) {
      const T attraction = density * departure.attraction / temperature;
      free -= density * departure.volume(temperature);
      expansion = free + attraction;
      work -= density * departure.enthalpy_per_pressure(temperature);
      heat_capacity = 2.0 * attraction / free;
    }
  }
};

/// The state at a temperature and density, from ideal(density) for the ideal gas. A sound speed
/// that comes with it is taken to be the frozen one.
template <real_scalar T, std::invocable<const T&> Ideal>
[[nodiscard]] gas_state<T> dense_state(const covolume& departure, const T& temperature,
                                       const T& density, const Ideal& ideal) {
  if (departure.is_zero()) {
    return ideal(density);
  }
  const dense_factors<T> dense(departure, temperature, density);
  require(dense.free > 0.05, coded("beyond_dense_fit"), "a density near ", value_of(density),
          " kg/m³ is far beyond the dense gas fit");
  gas_state<T> state = ideal(T(density / dense.free));
  const T gas_constant = state.pressure / (state.density * temperature);
  state.density = density;
  state.enthalpy += state.pressure * departure.enthalpy_per_pressure(temperature);
  state.entropy -= 0.5 * gas_constant * dense.heat_capacity;
  state.frozen_heat_capacity += gas_constant * dense.heat_capacity;
  if (state.sound_speed > 0.0) {
    state.sound_speed =
        sqrt(temperature / (square(dense.free) / gas_constant -
                            dense.expansion * dense.work / state.frozen_heat_capacity));
  }
  return state;
}

/// The state of a given composition.
template <real_scalar T>
[[nodiscard]] gas_state<T> frozen_state(const gas_mixture& mixture, const T& temperature,
                                        const T& density, const per_species<T>& amounts) {
  return dense_state(mixture.departure(), temperature, density, [&](const T& ideal_density) {
    return frozen_at(properties_at(mixture, temperature), temperature, ideal_density, amounts);
  });
}

/// Starts each solve from the last one, so it is not to be shared between threads.
class gas_model {
 public:
  /// A frozen gas keeps the composition that is put in.
  explicit gas_model(const gas_mixture& mixture, bool frozen = false)
      : solver_(mixture), frozen_(frozen) {}

  [[nodiscard]] const gas_mixture& mixture() const { return solver_.mixture(); }

  [[nodiscard]] bool is_frozen() const { return frozen_; }

  void seed(per_species<shot_dual> amounts) { solver_.seed(std::move(amounts)); }

  template <real_scalar T>
  [[nodiscard]] per_species<T> initial_amounts() const {
    return solver_.initial_amounts<T>();
  }

  /// In equilibrium, the state has no sound speed.
  template <real_scalar T>
  [[nodiscard]] gas_state<T> solve(const T& temperature, const T& density) {
    return dense_state(mixture().departure(), temperature, density, [&](const T& ideal_density) {
      return frozen_ ? frozen_at(properties_at(mixture(), temperature, mixture().count_put_in()),
                                 temperature, ideal_density, initial_amounts<T>())
                     : solver_.solve(temperature, ideal_density);
    });
  }

 private:
  composition_solver solver_;
  bool frozen_;
};

}  // namespace aerometry::detail
