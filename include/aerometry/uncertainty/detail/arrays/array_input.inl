#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/arrays/array_input.hpp>
#include <aerometry/uncertainty/detail/records/dither.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace aerometry::detail {

/// Rows with one reading share its error of rounding, as far as no noise dithers them. That part is
/// moved to the error of the first such row.
inline void join_rounding(const input_column& column, std::vector<component>& parts) {
  double squares = 0;  // of the changes, which a sweep hardly raises
  for (std::size_t i = 1; i < column.rows(); ++i) {
    squares += square(column.reading(i) - column.reading(i - 1)) / 2;
  }
  const double noise = std::sqrt(squares / static_cast<double>(column.rows()));
  std::map<std::pair<std::size_t, double>, identity> first_with;
  for (std::size_t k = 0, count = parts.size(); k < count; ++k) {
    if (!column.owns(parts[k].source) || !is_rounding(*parts[k].traits)) {
      continue;
    }
    const auto [row, place] = column.place_of(parts[k].source);
    const double share = undithered_share(column.part(row, place - 1), noise);
    if (share == 0) {
      continue;
    }
    if (const auto [first, is_new] =
            first_with.try_emplace({place, column.reading(row)}, parts[k].source);
        !is_new) {
      parts.push_back({parts[k].traits, first->second, share * parts[k].size});
      parts[k].size *= std::sqrt(1 - square(share));
    }
  }
}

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
  if (std::ranges::any_of(std::span(parts).first(std::min(parts.size(), sources.size())),
                          [](const auto& part) { return is_rounding(*part.traits); })) {
    join_rounding(*this, parts);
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
  std::map<identity, std::size_t>
      places;  // not by address, as a column may have been unpacked twice
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const std::size_t place =
        inputs[k].common ? groups.size()
                         : places.try_emplace(inputs[k].column->first, groups.size()).first->second;
    groups.resize(std::max(groups.size(), place + 1));
    groups[place].push_back(k);
  }
  return groups;
}

}  // namespace aerometry::detail
