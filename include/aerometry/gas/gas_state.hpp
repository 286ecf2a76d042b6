#pragma once
// The state of a mixture of given composition, and the limits of the model.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/mixture.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>

#include <numeric>
#include <string>

namespace aerometry {

/// One number for each species of a mixture, in its order.
template <class T>
using per_species = detail::small_vector<T, 8>;

/// The thermodynamic state and the composition of a gas_mixture.
template <real_scalar T>
struct gas_state {
  T temperature{};           ///< K
  T density{};               ///< kg/m³
  T pressure{};              ///< Pa
  T enthalpy{};              ///< J/kg, from the elements at 298.15 K
  T entropy{};               ///< J/(kg K)
  T frozen_heat_capacity{};  ///< cp at fixed composition [J/(kg K)]
  T sound_speed{};  ///< m/s: the equilibrium one for a state in equilibrium, else the frozen one
  per_species<T> amounts{};  ///< mol/kg

  /// cp / cv at fixed composition.
  [[nodiscard]] T frozen_gamma() const {
    return frozen_heat_capacity / (frozen_heat_capacity - pressure / (density * temperature));
  }
  /// The speed [m/s] of sound waves that are too fast for the composition to follow.
  [[nodiscard]] T frozen_sound_speed() const { return sqrt(frozen_gamma() * pressure / density); }
  /// The isentropic exponent ρ a² / p.
  [[nodiscard]] T gamma() const { return density * sound_speed * sound_speed / pressure; }

  /// 0 for a species that the mixture cannot form.
  [[nodiscard]] T mass_fraction(const gas_mixture& mixture, std::string_view name) const {
    const auto j = mixture.find(name);
    return j ? T(amounts.at(*j) * mixture.all_species()[*j].molar_mass)
             : T(0.0 * built_in_species(name).molar_mass);
  }
};

/// The lowest temperature of the fits [K]. Those that start at 300 K are continued down to it.
inline constexpr double lowest_fit_temperature = 200;

namespace detail {

template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] gas_state<U> map_state(const gas_state<T>& state, const Convert& convert) {
  gas_state<U> mapped{convert(state.temperature), convert(state.density),
                      convert(state.pressure),    convert(state.enthalpy),
                      convert(state.entropy),     convert(state.frozen_heat_capacity),
                      convert(state.sound_speed)};
  for (const auto& amount : state.amounts) {
    mapped.amounts.push_back(convert(amount));
  }
  return mapped;
}

template <real_scalar T>
[[nodiscard]] per_species<species_properties<T>> properties_at(const gas_mixture& mixture,
                                                               const T& temperature) {
  const temperature_terms<T> terms(temperature);
  per_species<species_properties<T>> properties;
  for (const auto& kind : mixture.all_species()) {
    properties.push_back(evaluate_fits(kind.ranges, terms));
  }
  return properties;
}

/// ln of the partial pressure, in standard states, of one mole per kilogram.
template <real_scalar T>
[[nodiscard]] T log_unit_pressure(const T& temperature, const T& density) {
  return log(density * temperature * (molar_gas_constant / standard_state_pressure));
}

/// The state, all but its sound speed. `logarithms` are those of the amounts.
template <real_scalar T>
[[nodiscard]] gas_state<T> mix(const per_species<species_properties<T>>& properties,
                               const T& temperature, const T& density, per_species<T> amounts,
                               const per_species<T>& logarithms) {
  T moles(0.0);
  species_properties<T> sum{T(0.0), T(0.0), T(0.0)};
  for (std::size_t j = 0; j < amounts.size(); ++j) {
    moles += amounts[j];
    sum.heat_capacity += amounts[j] * properties[j].heat_capacity;
    sum.enthalpy += amounts[j] * properties[j].enthalpy;
    sum.entropy += amounts[j] * (properties[j].entropy - logarithms[j]);
  }
  constexpr double r = molar_gas_constant;
  return {temperature,
          density,
          r * density * temperature * moles,
          r * temperature * sum.enthalpy,
          r * (sum.entropy - moles * log_unit_pressure(temperature, density)),
          r * sum.heat_capacity,
          T(0.0),
          std::move(amounts)};
}

template <real_scalar T>
[[nodiscard]] gas_state<T> frozen_at(const gas_mixture& mixture, const T& temperature,
                                     const T& density, per_species<T> amounts) {
  per_species<T> logarithms;
  for (const auto& amount : amounts) {
    logarithms.push_back(amount > 1e-200 ? T(log(amount)) : T(0.0));
  }
  auto state = mix(properties_at(mixture, temperature), temperature, density, std::move(amounts),
                   logarithms);
  state.sound_speed = state.frozen_sound_speed();
  return state;
}

/// Throws if a state is beyond the fits of a species that matters in it.
template <real_scalar T>
void require_within_fits(const gas_mixture& mixture, const gas_state<T>& state,
                         double lowest = lowest_fit_temperature) {
  const double temperature = value_of(state.temperature);
  require(temperature >= lowest, "the temperature is ", temperature, " K, below the ", lowest,
          " K at which the gas fits end");
  for (std::size_t j = 0; j < mixture.size(); ++j) {
    const auto& kind = mixture.all_species()[j];
    const bool matters = state.amounts[j] * kind.molar_mass > 1e-6;
    require(
        !matters || (temperature <= kind.ranges.back().high &&
                     (kind.ranges.front().low <= 300 || temperature >= kind.ranges.front().low)),
        "the temperature is ", temperature, " K, outside the fits of ", kind.name,
        ", which end at ",
        temperature > kind.ranges.back().high ? kind.ranges.back().high : kind.ranges.front().low,
        " K");
  }
}

}  // namespace detail

/// The mixture as put in, without reactions.
template <real_scalar T>
[[nodiscard]] gas_state<T> unreacted_state(const gas_mixture& mixture, const T& pressure,
                                           const T& temperature) {
  detail::require_positive(pressure, "the pressure");
  detail::require_positive(temperature, "the temperature");
  const auto& initial = mixture.initial_amounts();
  const double moles = std::accumulate(initial.begin(), initial.end(), 0.0);
  auto state = detail::frozen_at(mixture, temperature,
                                 T(pressure / (molar_gas_constant * moles * temperature)),
                                 per_species<T>(initial.begin(), initial.end()));
  detail::require_within_fits(mixture, state);
  return state;
}

/// The mole fraction of electrons that the model omits, within a factor of about 2: Saha's
/// equation with ground-state weights, for the built-in species that ionise first.
template <real_scalar T>
[[nodiscard]] double omitted_ionisation(const gas_mixture& mixture, const gas_state<T>& state) {
  struct ionisation {
    std::string_view name;
    double energy;  ///< eV
    double weight;  ///< of the ion over the neutral
  };
  constexpr std::array<ionisation, 10> table{{{"NO", 9.26, 0.2},
                                              {"C", 11.26, 0.67},
                                              {"O2", 12.07, 1.1},
                                              {"H", 13.60, 0.5},
                                              {"O", 13.62, 0.44},
                                              {"CO", 14.01, 2},
                                              {"N", 14.53, 2.25},
                                              {"N2", 15.58, 2},
                                              {"Ar", 15.76, 6},
                                              {"He", 24.59, 2}}};
  constexpr double kelvin_per_electronvolt = 11604.5;
  constexpr double electron_states = 8.02e-3;  // 2 (2π m k / h²)^(3/2) / N_A [mol/(m³ K^1.5)]
  const double temperature = value_of(state.temperature);
  double product = 0;  // of the concentrations of ions and electrons
  for (const auto& [name, energy, weight] : table) {
    if (const auto j = mixture.find(name)) {
      product += value_of(state.amounts[*j]) * value_of(state.density) * weight * electron_states *
                 std::pow(temperature, 1.5) *
                 std::exp(-energy * kelvin_per_electronvolt / temperature);
    }
  }
  return std::min(std::sqrt(std::max(product, 0.0)) * molar_gas_constant * temperature /
                      value_of(state.pressure),
                  0.5);
}

/// Says so if ionisation would take up about 0.5 % of the enthalpy or more.
template <real_scalar T>
[[nodiscard]] warning_list model_warnings(const gas_mixture& mixture, const gas_state<T>& state) {
  const double electrons = omitted_ionisation(mixture, state);
  if (electrons < 1e-3) {
    return {};
  }
  return {detail::text("At ", std::round(value_of(state.temperature)), " K about ",
                       round_to_digits(100 * electrons, 1),
                       " % of the particles would be electrons; the model omits ionisation, so the "
                       "temperature is too high.")};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
