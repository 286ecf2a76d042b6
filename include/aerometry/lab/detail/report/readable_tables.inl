#pragma once

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/output/prefix.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/quantity_table.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <tuple>

namespace aerometry::lab::detail {

/// The unit, such as psi or ft/s, in which the user gives every quantity of this kind.
[[nodiscard]] inline std::optional<written_unit> customary_unit(const std::string& si,
                                                                const stated_units& units) {
  // Not temperatures, since a result may be a difference; nor times, which take a prefix.
  if (!is_one_of(si, {"Pa", "m", "m2", "m3", "m/s", "kg", "kg/m3", "N", "N m"})) {
    return std::nullopt;
  }
  const auto measures = parse_compound_unit(si).measures;
  std::optional<written_unit> common;
  for (const auto& [label, each] : units.by_label) {
    const auto meanings = meanings_of(each.spelling);
    const auto stated = std::ranges::find(meanings, each.meaning.scale,
                                          [](const auto& one) { return one.conversion.scale; });
    if (stated == meanings.end() || !stated->measures.matches(measures)) {
      continue;
    }
    // A result need not count from the zero of a gauge, so a gauge's unit would mislead.
    if (stated->zero == unit_zero::gauge || each.meaning.offset != 0 ||
        (common && common->meaning.scale != each.meaning.scale)) {
      return std::nullopt;
    }
    common = each;
  }
  const bool is_decimal =
      common && std::abs(std::remainder(std::log10(common->meaning.scale), 1)) < 1e-9;
  return is_decimal ? std::nullopt : common;
}

AEROMETRY_INLINE std::string cell_of(const measured<double>& x) {
  const auto limit = student_limit(x);
  return x.standard_uncertainty() > 0
             ? to_string(x) +
                   (limit ? " (Student ± " + format_number(round_to_digits(*limit, 2)) + ")" : "")
             : format_number(x.value());
}

AEROMETRY_INLINE measured<double> by_label(const measured<double>& x) {
  std::map<std::string, gradient> parts;
  for (const auto& [origin, slope] : x.gradient().terms()) {
    if (slope != 0) {
      parts[std::string_view(origin->group).empty() ? origin->label : origin->group].add(origin,
                                                                                         slope);
    }
  }
  measured<double> whole = x.value();
  for (const auto& [label, part] : parts) {
    whole += part.terms().size() == 1 ? measured<double>(0, part) : as_input(label, {0, part});
  }
  return whole;
}

AEROMETRY_INLINE written_unit unit_for_reading(const std::string& unit, double size,
                                               const stated_units& units) {
  const auto [spelling, scale] =
      unit == "rad" ? prefixed_unit{"deg", pi / 180} : with_prefix(unit, size);
  return customary_unit(unit, units).value_or(written_unit{spelling, {.scale = scale}});
}

AEROMETRY_INLINE uncertainty_budget in_unit(uncertainty_budget account, const written_unit& unit) {
  const double scale = unit.meaning.scale;
  account.result /= scale;
  account.correlated_bias /= scale;
  account.correlated_precision /= scale;
  for (auto& row : account.rows) {
    for (double* part : {&row.sensitivity, &row.bias, &row.precision, &row.contribution}) {
      *part /= scale;
    }
  }
  return account;
}

AEROMETRY_INLINE std::string interval_text(const interval& range, double scale) {
  const double ratio = std::abs(range.high + range.low) / (range.high - range.low);
  const int digits = 3 + static_cast<int>(std::log10(ratio > 1 ? std::min(ratio, 1e9) : 1));
  const auto end = [&](double x) { return format_number(round_to_digits(scale * x, digits), 12); };
  return ratio < 1e12 ? text(end(range.low), " to ", end(range.high))
                      : format_number(scale * range.low);
}

AEROMETRY_INLINE void add_intervals(table& data, const std::vector<interval>& drawn) {
  if (drawn.empty()) {
    return;
  }
  data.columns.emplace_back("Monte Carlo, 95 %");
  for (std::size_t k = 0; k < data.rows.size(); ++k) {
    data.rows[k].emplace_back(k < drawn.size() ? interval_text(drawn[k]) : "");
  }
}

[[nodiscard]] inline written_unit unit_of_row(const budget_row& row,
                                              const written_unit& result_unit,
                                              const stated_units& units) {
  // Such as a group of inputs, which shows as a correction to the result.
  if (row.value == 0 && row.sensitivity == 1) {
    return result_unit;
  }
  const auto found = units.by_label.find(row.label);
  return found != units.by_label.end() ? found->second : written_unit();
}

AEROMETRY_INLINE table budget_in_units(uncertainty_budget account, const written_unit& result_unit,
                                       const stated_units& units, int digits) {
  std::vector<cell> spellings;
  for (auto& row : account.rows) {
    const auto [spelling, meaning] = unit_of_row(row, result_unit, units);
    spellings.emplace_back(spelling);
    row.value = round_to_digits((row.value - meaning.offset) / meaning.scale, 15);
    row.expanded_uncertainty /= meaning.scale;
    row.sensitivity *= meaning.scale;
  }
  auto data = budget_numbers(in_unit(std::move(account), result_unit), digits);
  const auto& of_result = result_unit.spelling;
  spellings.resize(data.rows.size());
  spellings.back() = of_result;
  for (auto& name : data.columns) {
    if (name == "sensitivity") {
      name += text(" [", of_result.empty() ? "1" : of_result, " per unit]");
    } else if (is_one_of(name, {"bias", "precision", "contribution"})) {
      name = with_unit(name, of_result);
    }
  }
  constexpr std::ptrdiff_t after_u95 = 3;
  data.columns.insert(data.columns.begin() + after_u95, "unit");
  for (std::size_t i = 0; i < data.rows.size(); ++i) {
    data.rows[i].insert(data.rows[i].begin() + after_u95, spellings[i]);
  }
  return data;
}

AEROMETRY_INLINE table inputs_for_reading(const table& inputs, const stated_units& units) {
  if (inputs.columns.size() < 5) {
    return inputs;
  }
  table data{{inputs.columns.begin() + 2, inputs.columns.end()}};
  for (const auto& row : inputs.rows) {
    const auto key = cell_text(row[0]);
    // The values of [correlated] show where they are used.
    if (key != "version" && !key.starts_with("correlated.")) {
      const auto known = units.values.find(key);
      data.add_row({row[2], known != units.values.end() ? known->second : row[3], row[4]});
    }
  }
  return data;
}

}  // namespace aerometry::lab::detail
