#pragma once
// The state of a mixture of given composition, and the limits of the model.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/detail/corresponding_states.hpp>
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
[[nodiscard]] gas_state<T> frozen_at(const per_species<species_properties<T>>& properties,
                                     const T& temperature, const T& density,
                                     per_species<T> amounts) {
  per_species<T> logarithms;
  for (const auto& amount : amounts) {
    logarithms.push_back(amount > 1e-200 ? T(log(amount)) : T(0.0));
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
  require(temperature >= lowest, "the temperature is ", temperature, " K, below the ", lowest,
          " K at which the gas fits end");
  for_each_beyond_fits(
      mixture, plain_state(state), [&](const species& kind, double fraction, double end) {
        require(fraction < 0.01 && temperature > end, "the temperature is ", temperature,
                " K, outside the fits of ", kind.name, ", which end at ", end, " K");
      });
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
  auto state = detail::frozen_at(detail::properties_at(mixture, temperature), temperature,
                                 T(pressure / (molar_gas_constant * moles * temperature)),
                                 per_species<T>(initial.begin(), initial.end()));
  detail::require_within_fits(mixture, state);
  return state;
}

/// The mole fraction of electrons that the model omits, within a factor of about 2: Saha's
/// equation with ground-state weights, for the built-in species that ionise first. For a mixture
/// with ions, it is those of double ionisation.
template <real_scalar T>
[[nodiscard]] double omitted_ionisation(const gas_mixture& mixture, const gas_state<T>& state) {
  struct ionisation {
    std::string_view name;
    double energy;  ///< eV
    double weight;  ///< of the ion over the neutral
  };
  constexpr std::array<ionisation, 14> table{{{"NO", 9.26, 0.2},
                                              {"C", 11.26, 0.67},
                                              {"O2", 12.07, 1.1},
                                              {"H", 13.60, 0.5},
                                              {"O", 13.62, 0.44},
                                              {"CO", 14.01, 2},
                                              {"N", 14.53, 2.25},
                                              {"N2", 15.58, 2},
                                              {"Ar", 15.76, 6},
                                              {"He", 24.59, 2},
                                              {"C+", 24.38, 0.17},
                                              {"Ar+", 27.63, 1.5},
                                              {"N+", 29.60, 0.67},
                                              {"O+", 35.12, 2.25}}};
  constexpr double kelvin_per_electronvolt = 11604.5;
  constexpr double electron_states = 8.02e-3;  // 2 (2π m k / h²)^(3/2) / N_A [mol/(m³ K^1.5)]
  const double temperature = value_of(state.temperature);
  const auto electrons = mixture.find("e-");
  double product = 0;  // of the concentrations of ions and electrons
  for (const auto& [name, energy, weight] : table) {
    if (const auto j = mixture.find(name); j && name.ends_with('+') == electrons.has_value()) {
      product += value_of(state.amounts[*j]) * value_of(state.density) * weight * electron_states *
                 std::pow(temperature, 1.5) *
                 std::exp(-energy * kelvin_per_electronvolt / temperature);
    }
  }
  const double present = electrons ? value_of(state.amounts[*electrons] * state.density) : 0.0;
  // The omitted concentration n follows from n (present + n) = product.
  const double omitted = std::sqrt(square(present / 2) + std::max(product, 0.0)) - present / 2;
  return std::min(omitted * molar_gas_constant * temperature / value_of(state.pressure), 0.5);
}

namespace detail {

[[nodiscard]] inline warning_list heat_warnings(const gas_mixture& mixture,
                                                const gas_state<double>& state) {
  warning_list warnings;
  const auto at = text("At ", std::round(state.temperature), " K ");
  if (const double electrons = omitted_ionisation(mixture, state); electrons >= 1e-3) {
    const auto share =
        text(at, "about ", round_to_digits(100 * electrons, 1), " % of the particles");
    warnings.push_back(
        mixture.find("e-")
            ? share +
                  " would be doubly ionised; the model omits that, so the temperature is too high."
            : share +
                  " would be electrons; the model omits ionisation, so the temperature is too "
                  "high. Set ions = true.");
  }
  for_each_beyond_fits(mixture, state, [&](const species& kind, double fraction, double end) {
    warnings.push_back(text(at, kind.name, " is beyond its fits, which end at ", end,
                            " K. It is only ", percentage(fraction),
                            " of the mass there, and is carried along at constant heat capacity."));
  });
  return warnings;
}

/// `name` is that of the state, with a space after it. `known` is by how much the density of an
/// ideal gas is too high, if that has been found by more than this estimate.
[[nodiscard]] inline warning_list density_warnings(const gas_mixture& mixture,
                                                   const gas_state<double>& state,
                                                   const std::string& name,
                                                   std::optional<double> known = {}) {
  constexpr double negligible = 0.01;
  constexpr double lowest_fitted_temperature = 1000;
  constexpr double highest_fitted_pressure = 100e6;
  const auto fitted = mixture.fitted_covolume();
  const bool ideal = mixture.departure().is_zero();
  const bool cold = state.temperature < lowest_fitted_temperature;
  const double excess =
      state.density * (!ideal ? mixture.departure().volume(state.temperature)
                       : fitted && !cold
                           ? fitted->volume(state.temperature)
                           : virial_volume(mixture, {state.amounts.data(), state.amounts.size()},
                                           state.temperature));
  const auto size = percentage(std::abs(excess));
  if (std::abs(excess) < negligible) {
    return {};
  }
  if (ideal) {
    return {
        text("The ", name, "state is a dense gas: the ideal-gas law ",
             fitted && !cold
                 ? text("overstates its density by about ", percentage(known.value_or(excess)),
                        ". Set dense_gas = true.")
                 : text(excess > 0 ? "overstates" : "understates", " its density by roughly ", size,
                        ". dense_gas = true covers only air and nitrogen, from 1000 K."))};
  }
  if (cold || state.pressure > 1.1 * highest_fitted_pressure) {
    return {text(
        "The ", name, "state, at ", std::round(state.temperature), " K and ",
        round_to_digits(state.pressure / 1e6, 3),
        " MPa, is outside the dense gas fit (from 1000 K, up to 100 MPa). Its correction of ", size,
        " to the density is ", cold ? "too large, and near 300 K wholly wrong." : "extrapolated.")};
  }
  return {};
}

[[nodiscard]] inline warning_list condensation_warnings(const gas_mixture& mixture,
                                                        const gas_state<double>& state,
                                                        const std::string& name) {
  std::string names;
  for (const auto& point : critical_points) {
    if (state.temperature < point.temperature && state.mole_fraction(mixture, point.name) > 1e-3 &&
        state.mole_fraction(mixture, point.name) * state.pressure >
            vapour_pressure(point, state.temperature)) {
      names += text(names.empty() ? "" : " and ", point.name);
    }
  }
  if (names.empty()) {
    return {};
  }
  return {text("The ", name, "state, at ", std::round(state.temperature),
               " K, is supersaturated with ", names,
               ". Condensation, which would warm it and lower its Mach number, is not modelled.")};
}

}  // namespace detail

/// Says so if ionisation would take up about 0.5 % of the enthalpy or more, if a minor species is
/// beyond its fits, or if the gas departs from the ideal by 1 % in a way that is not modelled.
template <real_scalar T>
[[nodiscard]] warning_list model_warnings(const gas_mixture& mixture, const gas_state<T>& state) {
  const auto plain = detail::plain_state(state);
  auto warnings = detail::heat_warnings(mixture, plain);
  merge_warnings(warnings, detail::density_warnings(mixture, plain, ""));
  return warnings;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
