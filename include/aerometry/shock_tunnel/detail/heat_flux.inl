#pragma once
// The bodies of shock_tunnel/heat_flux.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/heat_flux.hpp>

#include <array>
#include <cmath>
#include <string_view>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE double heat_flux_coefficient(const gas_mixture& mixture) {
  if (std::abs(mixture.initial_fraction("N2") - 0.78) < 0.025 &&
      std::abs(mixture.initial_fraction("O2") - 0.21) < 0.01 &&
      mixture.initial_fraction("He") + mixture.initial_fraction("H2") < 0.005) {
    return 0.1113;
  }
  constexpr std::array<std::pair<std::string_view, double>, 6> table{{{"N2", 0.1112},
                                                                      {"O2", 0.1201},
                                                                      {"Ar", 0.1495},
                                                                      {"He", 0.0797},
                                                                      {"H2", 0.0395},
                                                                      {"CO2", 0.1210}}};
  double mass = 0;
  double sum = 0;
  for (const auto& [name, coefficient] : table) {
    if (const auto j = mixture.find(name)) {
      const double fraction = mixture.initial_amounts()[*j] * mixture.all_species()[*j].molar_mass;
      mass += fraction;
      sum += fraction / square(coefficient);
    }
  }
  detail::require(mass > 0.95,
                  "the heat flux has coefficients only for N2, O2, Ar, He, H2 and CO2, "
                  "which are ",
                  detail::percentage(mass), " of this gas");
  return std::sqrt(mass / sum);
}

}  // namespace aerometry
