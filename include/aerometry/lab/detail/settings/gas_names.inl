#pragma once

#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::pair<std::string, gas>> gas_names() {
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
