#pragma once
// Rough estimates from each species' critical point, for warnings about what the models leave out.

#include <aerometry/gas/mixture.hpp>

#include <array>
#include <span>
#include <string_view>

namespace aerometry::detail {

struct critical_point {
  std::string_view name;
  double temperature;  ///< K
  double pressure;     ///< Pa
  double acentric;     ///< Pitzer's factor; taken as 0 for the quantum gases
};

inline constexpr std::array<critical_point, 7> critical_points{{{"N2", 126.19, 3.396e6, 0.037},
                                                                {"O2", 154.6, 5.046e6, 0.022},
                                                                {"Ar", 150.69, 4.863e6, 0},
                                                                {"He", 5.195, 0.228e6, 0},
                                                                {"H2", 33.14, 1.296e6, 0},
                                                                {"CO2", 304.13, 7.377e6, 0.224},
                                                                {"H2O", 647.1, 22.064e6, 0.344}}};

/// The second virial coefficient times the amount [m³/kg], by Abbott's form of Pitzer's correlation
/// at the mixture's mean critical point. Other species count as N₂.
[[nodiscard]] inline double virial_volume(const gas_mixture& mixture,
                                          std::span<const double> amounts, double temperature) {
  critical_point sum{"", 0, 0, 0};
  double moles = 0;
  for (std::size_t j = 0; j < amounts.size(); ++j) {
    if (amounts[j] == 0) {
      continue;
    }
    critical_point own = critical_points[0];
    for (const auto& each : critical_points) {
      own = each.name == mixture.all_species()[j].name ? each : own;
    }
    moles += amounts[j];
    sum.temperature += amounts[j] * own.temperature;
    sum.pressure += amounts[j] * own.pressure;
    sum.acentric += amounts[j] * own.acentric;
  }
  const double reduced = temperature * moles / sum.temperature;
  return molar_gas_constant * sum.temperature / sum.pressure *
         (moles * (0.083 - 0.422 / std::pow(reduced, 1.6)) +
          sum.acentric * (0.139 - 0.172 / std::pow(reduced, 4.2)));
}

/// The vapour pressure [Pa] by Wilson's equation, which runs high far below the critical point.
[[nodiscard]] inline double vapour_pressure(const critical_point& point, double temperature) {
  return point.pressure *
         std::exp(5.373 * (1 + point.acentric) * (1 - point.temperature / temperature));
}

}  // namespace aerometry::detail
