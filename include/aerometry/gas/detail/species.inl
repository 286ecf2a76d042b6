#pragma once
// The bodies of gas/species.hpp.

#include <aerometry/gas/species.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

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

AEROMETRY_INLINE double formation_enthalpy(const species& kind) {
  constexpr double reference = 298.15;
  return molar_gas_constant * reference *
         evaluate_fits(kind.ranges, temperature_terms<double>(reference)).enthalpy;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE species built_in_species(std::string_view name) {
  std::string known;
  for (const auto& record : detail::species_records) {
    if (record.name == name) {
      return {std::string(name),
              record.molar_mass / 1000,
              detail::atoms_of(name),
              record.enthalpy_above_zero,
              {record.ranges.data(), record.ranges.data() + record.range_count}};
    }
    known += detail::text(known.empty() ? "" : ", ", record.name);
  }
  detail::fail("the species '", name, "' is not built in; those that are: ", known);
}

}  // namespace aerometry
