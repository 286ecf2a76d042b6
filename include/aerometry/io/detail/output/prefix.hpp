#pragma once
// The prefix with which people read a quantity: 2.55 ms, not 0.00255 s.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

namespace aerometry::detail {

struct prefixed_unit {
  std::string spelling;
  double scale = 1;  ///< of the prefix
};

/// A unit for values of up to this size. One that takes no prefix in practice stays as it is.
[[nodiscard]] inline prefixed_unit with_prefix(std::string_view unit, double size) {
  struct usage {
    std::string_view unit;
    double lowest;  ///< power of 1000
    double highest;
  };
  constexpr std::array<usage, 10> usages{{{"s", -3, 0},
                                          {"m", -2, 0},
                                          {"V", -2, 0},
                                          {"N", -1, 1},
                                          {"Pa", 0, 2},
                                          {"Hz", 0, 2},
                                          {"J/kg", 0, 2},
                                          {"J/m2", 0, 2},
                                          {"W/m2", 0, 2},
                                          {"W/m²", 0, 2}}};
  constexpr std::array prefixes{"n", "µ", "m", "", "k", "M"};
  const auto* found = std::ranges::find(usages, unit, &usage::unit);
  const bool reads_well = size >= 0.1 && size < 1e4;
  if (found == usages.end() || reads_well || !std::isnormal(size)) {
    return {std::string(unit)};
  }
  const double power = std::clamp(std::floor(std::log10(size) / 3), found->lowest, found->highest);
  return {prefixes.at(static_cast<std::size_t>(power + 3)) + std::string(unit),
          std::pow(1000.0, power)};
}

}  // namespace aerometry::detail
