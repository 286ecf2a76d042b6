#pragma once
// Sampling errors of series that were recorded together. Each stretch of the record is one source,
// so series that fluctuate alike get errors that are correlated alike.

#include <aerometry/uncertainty/measured.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

namespace aerometry::detail {

/// How a result's deviations fall on some stretches of the data.
using scatter_pattern = std::array<double, 16>;

[[nodiscard]] inline scatter_pattern pattern_of(std::span<const double> rows, double mean) {
  scatter_pattern sums{};
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const auto start_of = [&](std::size_t part) {
      return (part * rows.size() + sums.size() - 1) / sums.size();
    };
    for (const double x : rows.subspan(start_of(k), start_of(k + 1) - start_of(k))) {
      sums.at(k) += x - mean;
    }
  }
  return sums;
}

/// An error of this standard size, from a source for each stretch. Their identities start at
/// `first`, and `label` is static text.
[[nodiscard]] inline measured<double> error_along(const scatter_pattern& pattern, double size,
                                                  const traits_ptr& traits, identity first,
                                                  const char* label) {
  root_sum_square length;
  std::ranges::for_each(pattern, [&](double sum) { length.add(sum); });
  std::vector<component> components;
  for (std::size_t k = 0; k < pattern.size(); ++k) {
    const double share = length.value() > 0 ? pattern.at(k) / length.value() : k == 0 ? 1 : 0;
    components.push_back({traits, first + k, size * share});
  }
  return quantity_of(
      make_input(std::string(label), 0, std::move(components), true, new_identities(), label));
}

}  // namespace aerometry::detail
