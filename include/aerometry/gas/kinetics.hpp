#pragma once
// Finite-rate chemistry of five-species air and of nitrogen, at one temperature. Any other
// species is inert, and collides as argon does.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_state.hpp>

#include <array>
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
[[nodiscard]] inline std::size_t kinetic_place(const species& kind) {
  return static_cast<std::size_t>(
      std::find(kinetic_species.begin(), kinetic_species.end(), kind.name) -
      kinetic_species.begin());
}

/// k = A T^n exp(-θ/T) in mol, cm³, s and K. A dissociation is also multiplied by the sum of the
/// concentrations, each times its efficiency; the last, for inert species, is assumed.
struct reaction_record {
  rate_set set;
  std::array<std::string_view, 2> reactants;
  std::array<std::string_view, 2> products;
  double factor;
  double exponent;
  double activation;
  std::array<double, kinetic_species.size() + 1> efficiencies;
};

// clang-format off
inline constexpr auto reaction_records = std::to_array<reaction_record>({
  {rate_set::gupta1990, {"O2"}, {"O", "O"}, 3.61e18, -1, 59400, {2, 9, 1, 1, 25, 1}},
  {rate_set::gupta1990, {"N2"}, {"N", "N"}, 1.92e17, -0.5, 113100, {2.5, 1, 1, 0, 1, 1}},
  {rate_set::gupta1990, {"N2"}, {"N", "N"}, 4.15e22, -1.5, 113100, {0, 0, 0, 1, 0, 0}},
  {rate_set::gupta1990, {"NO"}, {"N", "O"}, 3.97e20, -1.5, 75600, {1, 1, 20, 20, 20, 1}},
  {rate_set::gupta1990, {"NO", "O"}, {"O2", "N"}, 3.18e9, 1, 19700, {}},
  {rate_set::gupta1990, {"N2", "O"}, {"NO", "N"}, 6.75e13, 0, 37500, {}},
  {rate_set::park1993, {"O2"}, {"O", "O"}, 2.0e21, -1.5, 59500, {1, 1, 1, 5, 5, 1}},
  {rate_set::park1993, {"N2"}, {"N", "N"}, 7.0e21, -1.6, 113200, {1, 1, 1, 4.2857, 4.2857, 1}},
  {rate_set::park1993, {"NO"}, {"N", "O"}, 5.0e15, 0, 75500, {1, 1, 22, 22, 22, 1}},
  {rate_set::park1993, {"NO", "O"}, {"O2", "N"}, 8.4e12, 0, 19450, {}},
  {rate_set::park1993, {"N2", "O"}, {"NO", "N"}, 6.4e17, -1, 38400, {}},
  {rate_set::park2001, {"O2"}, {"O", "O"}, 2.0e21, -1.5, 59360, {1, 1, 1, 5, 5, 1}},
  {rate_set::park2001, {"N2"}, {"N", "N"}, 7.0e21, -1.6, 113200, {1, 1, 1, 4.2857, 4.2857, 1}},
  {rate_set::park2001, {"NO"}, {"N", "O"}, 5.0e15, 0, 75500, {1, 1, 22, 22, 22, 1}},
  {rate_set::park2001, {"NO", "O"}, {"O2", "N"}, 8.4e12, 0, 19400, {}},
  {rate_set::park2001, {"N2", "O"}, {"NO", "N"}, 5.7e12, 0.42, 42938, {}},
});
// clang-format on

class reaction_mechanism {
 public:
  reaction_mechanism(const gas_mixture& mixture, rate_set set) {
    for (const auto& record : reaction_records) {
      reaction each{{}, {}, std::log(record.factor * 1e-6), record.exponent, record.activation, {}};
      bool possible = record.set == set;
      for (std::size_t k = 0; k < 4; ++k) {
        const auto name = k < 2 ? record.reactants[k] : record.products[k - 2];
        if (const auto j = mixture.find(name)) {
          (k < 2 ? each.reactants : each.products).push_back(*j);
        } else {
          possible = possible && name.empty();
        }
      }
      for (const auto& kind : mixture.all_species()) {
        each.efficiencies.push_back(record.efficiencies.at(kinetic_place(kind)));
      }
      if (possible) {
        reactions_.push_back(each);
      }
    }
  }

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

#include <aerometry/numeric/detail/restore_macros.hpp>
