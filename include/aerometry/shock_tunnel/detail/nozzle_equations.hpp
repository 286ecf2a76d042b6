#pragma once
// Steady one-dimensional flow with finite-rate chemistry, at one temperature or two. The
// independent variable is τ = ln(A/A*). The unknowns are ln T, ln u, ln Tv and the amounts of the
// species that react; any others are carried along.

#include <aerometry/numeric/detail/small_vector.hpp>
#include <aerometry/shock_tunnel/detail/expansion.hpp>
#include <aerometry/shock_tunnel/tunnel_model.hpp>

#include <array>
#include <limits>
#include <optional>
#include <string>

namespace aerometry::detail {

/// Why the model's nozzle cannot follow rates in its gas; empty if it can.
[[nodiscard]] std::string reason_against_rates(const tunnel_model& model);

/// What stays the same along the nozzle.
template <real_scalar T>
struct nozzle_constants {
  T throat_flux{};
  T total_enthalpy{};
  per_species<T> amounts{};  ///< of which those without rates count
};

class nozzle_equations {
 public:
  static constexpr std::size_t first_amount = 3;
  static constexpr std::size_t size = first_amount + kinetic_species.size();
  template <class T>
  using unknowns = std::array<T, size>;

  nozzle_equations(const gas_mixture& mixture, const tunnel_model& model);

  template <real_scalar T>
  [[nodiscard]] unknowns<T> unknowns_of(const flow_state<T>& flow) const {
    unknowns<T> y{log(flow.temperature), log(flow.speed), log(flow.temperature)};
    for (std::size_t k = 0; k < reacting_.size(); ++k) {
      y[first_amount + k] = flow.amounts[reacting_[k]];
    }
    return y;
  }

  /// The state, with the sound speed at which all that has a rate is frozen.
  template <real_scalar T>
  [[nodiscard]] gas_state<T> state(const T& temperature, const T& vibrational, const T& density,
                                   const per_species<T>& amounts) const {
    const auto properties =
        vibration_
            ? vibration_->properties(properties_at(mixture_, vibrational), temperature, vibrational)
            : properties_at(mixture_, temperature);
    return dense_state(mixture_.departure(), temperature, density, [&](const T& ideal_density) {
      return frozen_at(properties, temperature, ideal_density, amounts);
    });
  }

  /// The speed comes from the energy equation, so that mass and energy hold to rounding.
  template <real_scalar T>
  [[nodiscard]] nozzle_exit<T> flow(const T& position, const unknowns<T>& y,
                                    const nozzle_constants<T>& constants) const {
    auto amounts = amounts_of(y, constants);
    for (auto& amount : amounts) {
      amount = amount > 0.0 ? amount : T(0.0);
    }
    const T vibrational = exp(y[2]);
    const auto at = [&](const T& speed) {
      return state(T(exp(y[0])), vibrational, T(constants.throat_flux * exp(-position) / speed),
                   amounts);
    };
    const T speed = with_speed(at(exp(y[1])), constants.total_enthalpy).speed;
    return {{at(speed), speed}, vibration_ ? std::optional(vibrational) : std::nullopt};
  }

  /// d/dτ of the unknowns, from continuity, momentum, energy and the gas law. `length` is dx/dτ
  /// [m] over the radius in those of the throat.
  template <real_scalar T, real_scalar U>
  [[nodiscard]] unknowns<T> slope(const T& position, const unknowns<T>& y,
                                  const nozzle_constants<U>& constants, double length) const {
    unknowns<T> slopes{};
    // ln T from 0 to 12 is 1 to 160,000 K. Beyond is a wild trial, with no fits to look up.
    if (!(abs(y[0] - 6.0) < 6.0 && abs(y[2] - 6.0) < 6.0)) {
      slopes.fill(T(std::numeric_limits<double>::quiet_NaN()));
      return slopes;
    }
    const T temperature = exp(y[0]);
    const T speed = exp(y[1]);
    const T widening = exp(0.5 * position);
    const T time = widening * length / speed;  // dt/dτ
    const T density = constants.throat_flux / (speed * widening * widening);
    const dense_factors<T> dense(mixture_.departure(), temperature, density);
    const T ideal_density = density / dense.free;
    const auto amounts = amounts_of(y, constants);
    auto properties = properties_at(mixture_, temperature);
    per_species<T> changes(amounts.size());
    mechanism_.add_production(properties, temperature, ideal_density, amounts, changes);

    T heat_taken(0.0);  // over R T
    if (vibration_) {
      const T vibrational = exp(y[2]);
      const auto at_vibrational = properties_at(mixture_, vibrational);
      auto actual = vibration_->properties(at_vibrational, temperature, vibrational);
      heat_taken =
          time * vibration_->exchange(properties, actual, temperature, ideal_density, amounts);
      slopes[2] = heat_taken * temperature /
                  (vibrational * vibration_->heat_capacity(at_vibrational, amounts));
      properties = std::move(actual);
    }
    T more_moles(0.0);
    for (std::size_t k = 0; k < reacting_.size(); ++k) {
      const T& change = slopes[first_amount + k] = changes[reacting_[k]] * time;
      more_moles += change;
      heat_taken += change * properties[reacting_[k]].enthalpy;
    }
    T moles(0.0);
    T heat_capacity(0.0);  // over R
    for (std::size_t j = 0; j < amounts.size(); ++j) {
      moles += amounts[j];
      heat_capacity += amounts[j] * properties[j].heat_capacity;
    }
    heat_capacity += moles * dense.heat_capacity;
    const T kinetic = speed * speed / (molar_gas_constant * temperature);
    const T mach_squared =
        kinetic * (square(dense.free) / moles - dense.expansion * dense.work / heat_capacity);
    slopes[1] =
        (1.0 + dense.expansion * heat_taken / heat_capacity - dense.free * more_moles / moles) /
        (mach_squared - 1.0);
    slopes[0] = -(heat_taken + dense.work * kinetic * slopes[1]) / heat_capacity;
    return slopes;
  }

 private:
  template <real_scalar T, real_scalar U>
  [[nodiscard]] per_species<T> amounts_of(const unknowns<T>& y,
                                          const nozzle_constants<U>& constants) const {
    per_species<T> amounts(constants.amounts.begin(), constants.amounts.end());
    for (std::size_t k = 0; k < reacting_.size(); ++k) {
      amounts[reacting_[k]] = y[first_amount + k];
    }
    return amounts;
  }

  const gas_mixture& mixture_;
  reaction_mechanism mechanism_;
  std::optional<vibration_model> vibration_;
  small_vector<std::size_t, kinetic_species.size()> reacting_;  ///< places in the mixture
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/nozzle_equations.inl>
#endif
