#pragma once
// The bodies of gas/species.hpp.

#include <aerometry/gas/species.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cctype>

namespace aerometry::detail {

/// The atoms of a formula such as CO2, NO+ or e-.
[[nodiscard]] inline std::map<std::string, double> atoms_of(std::string_view formula) {
  if (formula == "e-") {
    return {{"E", 1}};
  }
  std::map<std::string, double> atoms;
  if (formula.ends_with('+')) {
    atoms["E"] = -1;
    formula.remove_suffix(1);
  }
  for (std::size_t i = 0; i < formula.size();) {
    std::string symbol(1, formula[i++]);
    if (i < formula.size() && formula[i] >= 'a') {
      symbol += formula[i++];
    }
    atoms[symbol] += i < formula.size() && formula[i] <= '9' ? formula[i++] - '0' : 1;
  }
  return atoms;
}

AEROMETRY_INLINE const std::vector<species>& built_in_list() {
  static const auto all = [] {
    std::vector<species> list;
    list.reserve(species_records.size());
    for (const auto& record : species_records) {
      list.push_back({std::string(record.name),
                      record.molar_mass / 1000,
                      atoms_of(record.name),
                      record.enthalpy_above_zero,
                      {record.ranges.data(), record.ranges.data() + record.range_count}});
    }
    return list;
  }();
  return all;
}

AEROMETRY_INLINE const species* species_named(const std::vector<species>& all,
                                              std::string_view name) {
  if (const auto exact = std::ranges::find(all, name, &species::name); exact != all.end()) {
    return &*exact;
  }
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  const species* found = nullptr;
  for (const auto& kind : all) {
    if (std::ranges::equal(kind.name, name, {}, lower, lower)) {
      if (found != nullptr && found->name != kind.name) {
        fail("'", name, "' may be ", found->name, " or ", kind.name, "; write it in its own case");
      }
      found = found != nullptr ? found : &kind;
    }
  }
  return found;
}

AEROMETRY_INLINE double formation_enthalpy(const species& kind) {
  constexpr double reference = 298.15;
  return molar_gas_constant * reference *
         evaluate_fits(kind.ranges, temperature_terms<double>(reference)).enthalpy;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE species built_in_species(std::string_view name) {
  if (const auto* found = detail::species_named(detail::built_in_list(), name)) {
    return *found;
  }
  std::string known;
  for (const auto& record : detail::species_records) {
    known += detail::text(known.empty() ? "" : ", ", record.name);
  }
  detail::fail("the species '", name, "' is not built in; those that are: ", known);
}

AEROMETRY_INLINE species perfect_species(double gamma, double molar_mass) {
  detail::require(gamma > 1 && gamma < 1.7, "the heat capacity ratio is ", gamma,
                  "; it must be above 1 and at most 5/3");
  detail::require(molar_mass > 0 && molar_mass < 1, "the molar mass is ", molar_mass,
                  "; it must be in kg/mol");
  const double cp = gamma / (gamma - 1);
  constexpr double reference = 298.15;               // K, at which its enthalpy is 0
  constexpr double true_gas_constant = 8.314462618;  // which the molar mass is scaled to give
  return {"gas",
          molar_mass * molar_gas_constant / true_gas_constant,
          {{"gas", 1}},
          molar_gas_constant * cp * reference,
          {{1, 1e5, {0, 0, cp, 0, 0, 0, 0, -cp * reference, 0}}}};
}

}  // namespace aerometry
