#pragma once
// The bodies of gas/vibration.hpp.

#include <aerometry/gas/vibration.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <cmath>
#include <string_view>

namespace aerometry::detail {

AEROMETRY_INLINE double rigid_heat_capacity(const species& kind) {
  double atoms = 0;
  for (const auto& [element, count] : kind.atoms) {
    atoms += element == "E" ? 0 : count;
  }
  return atoms <= 1 ? 2.5 : atoms == 2 || kind.name == "CO2" || kind.name == "N2O" ? 3.5 : 4;
}

struct relaxation_record {
  std::string_view name;
  double vibration;  ///< K, the characteristic temperature
  /// Park's a and b, with each of the kinetic species. They come from a public transcription.
  std::array<std::array<double, 2>, kinetic_species.size()> park;
};

// clang-format off
inline constexpr std::array<relaxation_record, 3> relaxation_records{{
  {"N2", 3393.44, {{{221, 0.0290}, {229, 0.0295}, {225, 0.0293}, {180, 0.0262}, {72.4, 0.0150}}}},
  {"O2", 2273.53, {{{134, 0.0295}, {138, 0.0300}, {136, 0.0298}, {72.4, 0.0150}, {47.7, 0.0590}}}},
  {"NO", 2739.70, {{{49.5, 0.042}, {49.5, 0.042}, {49.5, 0.042}, {49.5, 0.042}, {49.5, 0.042}}}},
}};

AEROMETRY_INLINE vibration_model::vibration_model(const gas_mixture& mixture, relaxation_set set) {
    const auto& all = mixture.all_species();
    for (const auto& kind : all) {
      rigid_.push_back(rigid_heat_capacity(kind));
    }
    for (const auto& record : relaxation_records) {
      const bool park = set == relaxation_set::park1993_with_no ||
                        (set == relaxation_set::park1993 && record.name != "NO");
      const auto own = mixture.find(record.name);
      for (std::size_t j = 0; own && j < all.size(); ++j) {
        const double mass = 1000 / (1 / all[*own].molar_mass + 1 / all[j].molar_mass);  // g/mol
        const std::size_t place = kinetic_place(all[j]);
        const auto [a, b] =
            park && place < kinetic_species.size()
                ? record.park[place]
                : std::array{1.16e-3 * std::sqrt(mass) * std::pow(record.vibration, 4.0 / 3),
                             0.015 * std::pow(mass, 0.25)};
        if (!is_charged(all[j])) {
          collisions_.push_back({*own, j, a, b});
        }
      }
    }
  }

}  // namespace aerometry::detail
