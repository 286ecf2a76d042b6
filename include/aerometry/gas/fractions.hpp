#pragma once
// Mole fractions that may be uncertain. They sum to 1 whatever their errors, so those correlate.
//
//   const auto gas = with_balance<measured<double>>({{"CH4", methane}, {"O2", oxygen}}, "Ar");

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_state.hpp>

#include <map>
#include <string>
#include <utility>
#include <vector>

namespace aerometry {

/// Amounts by the names of their species. Whatever takes them scales them to a sum of 1. A gas
/// that is not put in has no error, so a part of 0 is exact.
template <class T>
using gas_fractions = std::map<std::string, T>;

/// These mole fractions, and one more gas that makes up the rest.
template <real_scalar T>
[[nodiscard]] gas_fractions<T> with_balance(gas_fractions<T> parts, const std::string& balance) {
  T rest(1.0);
  for (const auto& part : parts) {
    rest -= part.second;
  }
  detail::require(rest > 0.0, "the other mole fractions sum to ", 1 - value_of(rest),
                  ", which leaves no ", balance, " as the balance");
  detail::require(parts.emplace(balance, rest).second, "the balance ", balance,
                  " is among the other gases too");
  return parts;
}

/// From a manometer's reading after each gas was let into an empty tank, in that order:
/// xᵢ = (Pᵢ − Pᵢ₋₁) / P_last.
template <real_scalar T>
[[nodiscard]] gas_fractions<T> from_running_totals(
    const std::vector<std::pair<std::string, T>>& totals) {
  detail::require(!totals.empty() && totals.back().second > 0.0,
                  "the last running total must be above 0");
  gas_fractions<T> parts;
  T before(0.0);
  for (const auto& [name, total] : totals) {
    detail::require(total >= before, "the running total falls at ", name,
                    "; list the gases in the order in which they were let in");
    parts[name] += (total - std::exchange(before, total)) / totals.back().second;
  }
  return parts;
}

/// A mixture of these fractions' values, with the fits of the species that `known` has. With no
/// fractions it is `known` itself.
template <real_scalar T>
[[nodiscard]] gas_mixture with_fractions(const gas_mixture& known,
                                         const gas_fractions<T>& fractions) {
  if (fractions.empty()) {
    return known;
  }
  gas_fractions<double> values;
  for (const auto& [name, part] : fractions) {
    values.emplace(name, value_of(part));
  }
  return known.remixed(values);
}

namespace detail {

/// Of each species [mol/kg], in a mixture that with_fractions has made of the same fractions.
template <real_scalar T>
[[nodiscard]] per_species<T> amounts_of(const gas_mixture& mixture,
                                        const gas_fractions<T>& fractions) {
  if (fractions.empty()) {
    return {mixture.initial_amounts().begin(), mixture.initial_amounts().end()};
  }
  per_species<T> amounts(mixture.size());
  T mass(0.0);
  for (const auto& [name, part] : fractions) {
    if (const auto* kind = species_named(mixture.all_species(), name);
        kind != nullptr && part > 0.0) {
      amounts[static_cast<std::size_t>(kind - mixture.all_species().data())] = part;
      mass += part * kind->molar_mass;
    }
  }
  for (auto& each : amounts) {
    each /= mass;
  }
  return amounts;
}

}  // namespace detail

/// The frozen sound speed [m/s] at a temperature [K], in a mixture of these fractions.
template <real_scalar T>
[[nodiscard]] T sound_speed_in(const gas_mixture& known, const gas_fractions<T>& fractions,
                               const T& temperature) {
  detail::require_positive(temperature, "the temperature");
  const auto mixture = with_fractions(known, fractions);
  return detail::frozen_at(detail::properties_at(mixture, temperature), temperature, T(1.0),
                           detail::amounts_of(mixture, fractions))
      .sound_speed;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
