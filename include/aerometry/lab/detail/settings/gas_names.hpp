#pragma once
// The gases as settings name them.

#include <aerometry/gas/gas_properties.hpp>

#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// The names of the gases in TOML, in the order of the enumeration, then their other names.
[[nodiscard]] inline std::vector<std::pair<std::string, gas>> gas_names() {
  using enum gas;
  return {{"air", air},
          {"nitrogen", nitrogen},
          {"argon", argon},
          {"helium", helium},
          {"carbon_dioxide", carbon_dioxide},
          {"N2", nitrogen},
          {"Ar", argon},
          {"He", helium},
          {"CO2", carbon_dioxide}};
}

}  // namespace aerometry::lab::detail
