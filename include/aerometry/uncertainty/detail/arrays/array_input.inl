#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/arrays/array_input.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace aerometry::detail {

AEROMETRY_INLINE term input_column::weighted(std::span<const double> weights) const {
  double net = 0;
  double gross = 0;
  for (const double weight : weights) {
    net += weight;
    gross += std::abs(weight);
  }
  const double sensitivity = std::copysign(gross, net);
  double average = 0;
  std::vector<component> parts;
  std::vector<hidden_term> behind;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] == 0) {
      continue;
    }
    const double weight = weights[i] / sensitivity;
    average += std::abs(weight) * reading(i);
    for (std::size_t s = 0; s < sources.size(); ++s) {
      if (!behind.empty() && sources[s].is_shared()) {
        parts[s].size += weight * sources[s].standard_at(reading(i), label);
      } else {
        parts.push_back(part(i, s));
        parts.back().size *= weight;
      }
    }
    behind.push_back({row_identity(i), weight});
  }
  return {make_composite(label, average, std::move(parts), std::move(behind)), sensitivity};
}

AEROMETRY_INLINE term array_input::at(std::size_t element) const {
  if (running) {
    return column->weighted(std::span(*running).first(row(element) + 1));
  }
  return {common ? common : column->row_input(row(element)), 1};
}

AEROMETRY_INLINE std::vector<std::vector<std::size_t>> group_by_column(
    const std::vector<array_input>& inputs) {
  std::vector<std::vector<std::size_t>> groups;
  std::map<const input_column*, std::size_t> places;
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const std::size_t place =
        inputs[k].common ? groups.size()
                         : places.try_emplace(inputs[k].column.get(), groups.size()).first->second;
    groups.resize(std::max(groups.size(), place + 1));
    groups[place].push_back(k);
  }
  return groups;
}

}  // namespace aerometry::detail
