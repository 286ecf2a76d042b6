#pragma once
// The state of a mixture of given composition, and the range of its fits.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/mixture.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>

#include <numeric>
#include <span>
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

  /// cp / cv at fixed composition, by the relation for an ideal gas.
  [[nodiscard]] T frozen_gamma() const {
    return frozen_heat_capacity / (frozen_heat_capacity - pressure / (density * temperature));
  }
  /// The speed [m/s] of sound waves that are too fast for the composition to follow.
  [[nodiscard]] T frozen_sound_speed() const { return sqrt(frozen_gamma() * pressure / density); }
  /// The isentropic exponent ρ a² / p.
  [[nodiscard]] T gamma() const { return density * sound_speed * sound_speed / pressure; }

  /// Of all species together [mol/kg].
  [[nodiscard]] T total_amount() const {
    return std::accumulate(amounts.begin(), amounts.end(), T(0.0));
  }

  /// 0 for a species that the mixture cannot form.
  [[nodiscard]] T mass_fraction(const gas_mixture& mixture, std::string_view name) const {
    const auto j = place_of(mixture, name);
    return j ? T(amounts.at(*j) * mixture.all_species()[*j].molar_mass) : T(0.0);
  }
  /// The same by mole; electrons, "e-", count as particles.
  [[nodiscard]] T mole_fraction(const gas_mixture& mixture, std::string_view name) const {
    const auto j = place_of(mixture, name);
    return j ? T(amounts.at(*j) / total_amount()) : T(0.0);
  }

 private:
  [[nodiscard]] std::optional<std::size_t> place_of(const gas_mixture& mixture,
                                                    std::string_view name) const {
    const auto j = mixture.find(name);
    detail::require(
        j || !detail::is_charged(built_in_species(name)) || amounts.size() == mixture.size(),
        "the state has ions, but the mixture that is asked for ", name, " has none");
    return j;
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
                                                               const T& temperature,
                                                               std::size_t most = max_species) {
  const temperature_terms<T> terms(temperature);
  per_species<species_properties<T>> properties;
  for (const auto& kind : std::span(mixture.all_species()).first(std::min(most, mixture.size()))) {
    properties.push_back(evaluate_fits(kind.ranges, terms));
  }
  return properties;
}

/// ln of the partial pressure, in standard states, of one mole per kilogram.
template <real_scalar T>
[[nodiscard]] T log_unit_pressure(const T& temperature, const T& density) {
  return log(density * temperature * (molar_gas_constant / standard_state_pressure));
}

/// The state, all but its sound speed. `logarithms` are those of the amounts. There is none of any
/// species beyond those with `properties`.
template <real_scalar T>
[[nodiscard]] gas_state<T> mix(const per_species<species_properties<T>>& properties,
                               const T& temperature, const T& density, per_species<T> amounts,
                               const per_species<T>& logarithms) {
  T moles(0.0);
  species_properties<T> sum{T(0.0), T(0.0), T(0.0)};
  for (std::size_t j = 0; j < properties.size(); ++j) {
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
[[nodiscard]] gas_state<T> frozen_at(const per_species<species_properties<T>>& properties,
                                     const T& temperature, const T& density,
                                     per_species<T> amounts) {
  per_species<T> logarithms;
  for (std::size_t j = 0; j < properties.size(); ++j) {
    logarithms.push_back(amounts[j] > 1e-200 ? T(log(amounts[j])) : T(0.0));
  }
  auto state = mix(properties, temperature, density, std::move(amounts), logarithms);
  state.sound_speed = state.frozen_sound_speed();
  return state;
}

/// Calls visit(species, mass fraction, end) for each species whose fits end short of the state.
/// Fits that start at 300 K or below count as reaching down, and a part in a million as nothing.
template <std::invocable<const species&, double, double> Visit>
void for_each_beyond_fits(const gas_mixture& mixture, const gas_state<double>& state,
                          const Visit& visit) {
  for (std::size_t j = 0; j < mixture.size(); ++j) {
    const auto& kind = mixture.all_species()[j];
    const double low = kind.ranges.front().low;
    const double end = std::clamp(state.temperature, low > 300 ? low : 0, kind.ranges.back().high);
    if (const double fraction = state.amounts[j] * kind.molar_mass;
        fraction > 1e-6 && end != state.temperature) {
      visit(kind, fraction, end);
    }
  }
}

template <real_scalar T>
[[nodiscard]] gas_state<double> plain_state(const gas_state<T>& state) {
  return map_state<double>(state, [](const T& x) { return value_of(x); });
}

/// Throws if a state is beyond the fits of a species that makes up 1 % of its mass.
template <real_scalar T>
void require_within_fits(const gas_mixture& mixture, const gas_state<T>& state,
                         double lowest = lowest_fit_temperature) {
  const double temperature = value_of(state.temperature);
  require(temperature >= lowest, coded("below_gas_fits"), "the temperature is ", temperature,
          " K, below the ", lowest, " K at which the gas fits end");
  for_each_beyond_fits(mixture, plain_state(state),
                       [&](const species& kind, double fraction, double end) {
                         require(fraction < 0.01 && temperature > end, coded("beyond_gas_fits"),
                                 "the temperature is ", temperature, " K, outside the fits of ",
                                 kind.name, ", which end at ", end, " K");
                       });
}

template <real_scalar T>
[[nodiscard]] gas_state<T> unreacted_with(const gas_mixture& mixture, per_species<T> amounts,
                                          const T& pressure, const T& temperature) {
  require_positive(pressure, "the pressure");
  require_positive(temperature, "the temperature");
  const T moles = std::accumulate(amounts.begin(), amounts.end(), T(0.0));
  auto state =
      frozen_at(properties_at(mixture, temperature, mixture.count_put_in()), temperature,
                T(pressure / (molar_gas_constant * moles * temperature)), std::move(amounts));
  require_within_fits(mixture, state);
  return state;
}

}  // namespace detail

/// The mixture as put in, without reactions.
template <real_scalar T>
[[nodiscard]] gas_state<T> unreacted_state(const gas_mixture& mixture, const T& pressure,
                                           const T& temperature) {
  const auto& initial = mixture.initial_amounts();
  return detail::unreacted_with(mixture, per_species<T>(initial.begin(), initial.end()), pressure,
                                temperature);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>

// Programs may count on this header for model_warnings.
#include <aerometry/gas/model_warnings.hpp>
