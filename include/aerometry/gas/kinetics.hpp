#pragma once
// Finite-rate chemistry of five-species air and of nitrogen, at one temperature. Any other
// species is inert, and collides as argon does.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_state.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>

#include <array>
#include <numeric>
#include <string_view>
#include <vector>

namespace aerometry {

/// The forward rates. Reverse rates always come from the equilibrium constant.
enum class rate_set {
  park1993,  ///< Park, J. Thermophysics and Heat Transfer 7(3), 385
  park2001,  ///< Park, Jaffe and Partridge, J. Thermophysics and Heat Transfer 15(1), 76
  gupta1990  ///< Gupta et al., NASA RP-1232
};

namespace detail {

inline constexpr std::array<std::string_view, 5> kinetic_species{"N2", "O2", "NO", "N", "O"};

/// The place of a species among those, or the one after them if it is inert.
[[nodiscard]] std::size_t kinetic_place(const species& kind);

// clang-format on

class reaction_mechanism {
 public:
  reaction_mechanism(const gas_mixture& mixture, rate_set set);

  /// Adds each species' rate of production [mol/(kg s)] to `rates`.
  template <real_scalar T>
  void add_production(const per_species<species_properties<T>>& properties, const T& temperature,
                      const T& density, const per_species<T>& amounts,
                      per_species<T>& rates) const {
    const T log_temperature = log(temperature);
    const T inverse = 1.0 / temperature;
    for (const auto& each : reactions_) {
      const T log_rate =
          each.log_factor + each.exponent * log_temperature - each.activation * inverse;
      T log_reverse = log_rate;  // the rate over the equilibrium constant
      T forward = exp(log_rate);
      for (const std::size_t j : each.reactants) {
        forward *= amounts[j];
        log_reverse -= properties[j].enthalpy - properties[j].entropy;
      }
      T backward(1.0);
      for (const std::size_t j : each.products) {
        backward *= amounts[j];
        log_reverse += properties[j].enthalpy - properties[j].entropy;
      }
      T collisions = density;
      if (each.reactants.size() == 1) {
        backward *= density * temperature * (molar_gas_constant / standard_state_pressure);
        collisions *=
            std::inner_product(amounts.begin(), amounts.end(), each.efficiencies.begin(), T(0.0));
      }
      const T net = collisions * (forward - backward * exp(log_reverse));
      for (const std::size_t j : each.reactants) {
        rates[j] -= net;
      }
      for (const std::size_t j : each.products) {
        rates[j] += net;
      }
    }
  }

 private:
  struct reaction {
    small_vector<std::size_t, 2> reactants;
    small_vector<std::size_t, 2> products;
    double log_factor;  ///< in SI
    double exponent;
    double activation;
    per_species<double> efficiencies;
  };

  std::vector<reaction> reactions_;
};

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/kinetics.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
