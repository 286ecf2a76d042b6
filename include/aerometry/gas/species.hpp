#pragma once
// Thermally perfect species, by NASA's 9-coefficient fits (NASA/TP-2002-211556, Eqs. 1-3).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/species_data.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry {

/// J/(mol K), the value with which the fits were made.
inline constexpr double molar_gas_constant = 8.314510;
/// The pressure [Pa] at which the fits give the entropy.
inline constexpr double standard_state_pressure = 1e5;

/// One chemical species and its fits. Fill one in to add a species of your own to a gas_mixture.
struct species {
  std::string name;
  double molar_mass = 0;                ///< kg/mol
  std::map<std::string, double> atoms;  ///< by element symbol; "E" counts excess electrons
  double enthalpy_above_zero = 0;       ///< h(298.15 K) - h(0 K), J/mol
  std::vector<nasa9_range> ranges;      ///< adjoining, in rising order
};

/// Molar properties at the standard state, without dimensions.
template <real_scalar T>
struct species_properties {
  T heat_capacity;  ///< cp / R
  T enthalpy;       ///< h / (R T), including the enthalpy of formation
  T entropy;        ///< s / R
};

namespace detail {

/// The functions of temperature that every species' fit is a sum of.
template <real_scalar T>
struct temperature_terms {
  explicit temperature_terms(const T& temperature)
      : t(temperature), inverse(1.0 / temperature), logarithm(log(temperature)) {}

  T t;
  T inverse;
  T logarithm;
};

template <real_scalar T>
[[nodiscard]] species_properties<T> evaluate_fit(const nasa9_range& range,
                                                 const temperature_terms<T>& terms) {
  const auto& [a1, a2, a3, a4, a5, a6, a7, b1, b2] = range.coefficients;
  const auto& [t, inverse, ln_t] = terms;
  constexpr double third = 1.0 / 3;
  return {(a1 * inverse + a2) * inverse + a3 + t * (a4 + t * (a5 + t * (a6 + t * a7))),
          (a2 * ln_t + b1 - a1 * inverse) * inverse + a3 +
              t * (a4 / 2 + t * (a5 * third + t * (a6 / 4 + t * (a7 * 0.2)))),
          a3 * ln_t + b2 - (a1 / 2 * inverse + a2) * inverse +
              t * (a4 + t * (a5 / 2 + t * (a6 * third + t * (a7 / 4))))};
}

/// Beyond its fits a species keeps the heat capacity of their end, which stays physical.
template <real_scalar T>
[[nodiscard]] species_properties<T> evaluate_fits(const std::vector<nasa9_range>& ranges,
                                                  const temperature_terms<T>& terms) {
  const auto t = static_cast<double>(value_of(terms.t));
  const nasa9_range* range = ranges.data();
  while (t > range->high && range != &ranges.back()) {
    ++range;
  }
  if (t >= range->low && t <= range->high) [[likely]] {
    return evaluate_fit(*range, terms);
  }
  const temperature_terms<double> end(std::clamp(t, range->low, range->high));
  const auto [cp, h, s] = evaluate_fit(*range, end);
  return {T(cp), cp + (h - cp) * end.t * terms.inverse, s + cp * (terms.logarithm - end.logarithm)};
}

[[nodiscard]] inline bool is_charged(const species& kind) { return kind.atoms.contains("E"); }

[[nodiscard]] const std::vector<species>& built_in_list();

/// The first of just this name, or else the one whose name differs only in case; or null.
[[nodiscard]] const species* species_named(const std::vector<species>& all, std::string_view name);

/// h at 298.15 K [J/mol], from the elements.
[[nodiscard]] double formation_enthalpy(const species& kind);

/// J/kg, of these amounts [mol/kg] at 0 K.
template <std::ranges::random_access_range Amounts>
[[nodiscard]] auto enthalpy_at_zero(const std::vector<species>& all, const Amounts& amounts) {
  std::ranges::range_value_t<Amounts> enthalpy(0.0);
  for (std::size_t j = 0; j < all.size(); ++j) {
    if (amounts[j] > 0.0) {
      enthalpy += amounts[j] * (formation_enthalpy(all[j]) - all[j].enthalpy_above_zero);
    }
  }
  return enthalpy;
}

}  // namespace detail

/// One of N2, O2, NO, N, O, Ar, He, H2, H, CO2, CO, C, H2O, OH, NO2, N2O and O3; of CH4, C2H2,
/// C2H4, C2H6, C3H8, CH3OH, C2H5OH, NH3, Ne, Kr, Xe and SF6; or of e-, N+, O+, NO+, N2+, O2+, Ar+,
/// He+, H+ and C+. The name may be in any case.
[[nodiscard]] species built_in_species(std::string_view name);

/// A perfect gas: one with a constant heat capacity ratio γ, and a molar mass [kg/mol].
[[nodiscard]] species perfect_species(double gamma, double molar_mass);

/// The properties at a temperature [K] and 1 bar. Beyond its fits, a species keeps the heat
/// capacity of their end.
template <real_scalar T>
[[nodiscard]] species_properties<T> standard_properties(const species& kind, const T& temperature) {
  detail::require_positive(temperature, "the temperature");
  detail::require(!kind.ranges.empty(), "the species '", kind.name, "' has no fit");
  return detail::evaluate_fits(kind.ranges, detail::temperature_terms<T>(temperature));
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/species.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
