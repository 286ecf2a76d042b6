#pragma once
// What the model of a mixture leaves out of a state: ions, the departure from an ideal gas, and
// condensation.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_state.hpp>
#include <aerometry/gas/mixture.hpp>

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace aerometry {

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

[[nodiscard]] diagnostic_list heat_warnings(const gas_mixture& mixture,
                                            const gas_state<double>& state);

/// `name` is that of the state, with a space after it. `known` is by how much the density of an
/// ideal gas is too high, if that has been found by more than this estimate.
[[nodiscard]] diagnostic_list density_warnings(const gas_mixture& mixture,
                                               const gas_state<double>& state,
                                               const std::string& name,
                                               std::optional<double> known = {});

[[nodiscard]] diagnostic_list condensation_warnings(const gas_mixture& mixture,
                                                    const gas_state<double>& state,
                                                    const std::string& name);

}  // namespace detail

/// Says so if ionisation would take up about 0.5 % of the enthalpy or more, if a minor species is
/// beyond its fits, or if the gas departs from the ideal by 1 % in a way that is not modelled.
template <real_scalar T>
[[nodiscard]] diagnostic_list model_warnings(const gas_mixture& mixture,
                                             const gas_state<T>& state) {
  const auto plain = detail::plain_state(state);
  auto warnings = detail::heat_warnings(mixture, plain);
  warnings.merge(detail::density_warnings(mixture, plain, ""));
  return warnings;
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/model_warnings.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
