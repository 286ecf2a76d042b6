#pragma once

#include <aerometry/lab/detail/reduction/row_scatter.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>
#include <aerometry/uncertainty/detail/records/row_function.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <algorithm>
#include <array>

namespace aerometry::lab::detail {

/// Whether a straight line through the values rises by more than this chance explains.
[[nodiscard]] inline bool surely_drifts(std::vector<double> values, double mean, double chance) {
  const double rise = rise_over(values);
  const auto count = static_cast<double>(values.size());
  double squares = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    squares += square(values[k] -= mean + rise * (static_cast<double>(k) / (count - 1) - 0.5));
  }
  const double error =
      std::sqrt(12 * squares / (count * (count - 2))) * correlation_widening(values);
  return count > 2 && is_beyond_chance(rise / error, count - 2, chance);
}

/// Whether the values are so correlated, beyond this chance, that even Student's factor falls
/// short.
[[nodiscard]] inline bool is_worth_few(std::span<const double> values, double mean, double chance) {
  constexpr double fewest = 5;  // independent readings
  const auto count = static_cast<double>(values.size());
  const double r = serial_correlation(values, mean);
  return r * std::sqrt(count) > normal_quantile(chance) && count * (1 - r) / (1 + r) < fewest;
}

AEROMETRY_INLINE row_scatter::row_scatter(const std::vector<column_reading>& readings,
                                          const char* label, std::size_t records)
    : label_(label),
      chance_(false_alarms / static_cast<double>(std::max<std::size_t>(records, 1))) {
  for (const auto& each : readings) {
    if (each.rms > 0) {
      auto& added =
          columns_.emplace_back(column{sole_term(each.mean).origin->id, each.rows, each.scale});
      if (each.rows.size() > most_uncondensed) {
        added.rows = added.held =
            condensed(each.rows.size(), by_rows([rows = each.rows, centre = each.centre](
                                                    std::size_t i) { return rows[i] - centre; }));
      }
    }
  }
  by_input_ = order_by(columns_, [](const column& each) { return each.input; });
  first_source_ = columns_.empty() ? 0 : new_identities(scatter_pattern().size());
}

AEROMETRY_INLINE double row_scatter::add_to(measured<double>& result, const std::string& name,
                                            diagnostic_list& warnings) const {
  const auto changes = record_of(result);
  if (changes.empty()) {
    return 0;
  }
  const auto found = from_record(name, changes);
  // Where K = 2 would fall short, Student's factor is spent here, so that every limit holds.
  const double size = student_limit(found.mean).value_or(found.mean.expanded_uncertainty()) /
                      default_coverage_factor;
  // A drift is always told, as the point is then not what it is taken for.
  const double mean = found.mean.value();
  if (found.warnings.has(drift_code) && surely_drifts(changes, mean, chance_)) {
    warnings.merge(found.warnings);
  } else if ((found.warnings.has(short_record_code) || found.warnings.has(drift_code)) &&
             3 * size > result.standard_uncertainty() && is_worth_few(changes, mean, chance_)) {
    warnings.merge(warning(short_record_code,
                           "The rows are worth too few independent readings, so the "
                           "precision from their scatter is rough."));
  }
  result += error_along(pattern_of(changes, mean), size, traits_, first_source_, label_);
  return size;
}

AEROMETRY_INLINE std::vector<std::size_t> row_scatter::columns_in(
    const measured<double>& result) const {
  std::vector<std::size_t> found;
  for (const auto& each : result.gradient().terms()) {
    const identity input = each.origin->id;
    for (auto at = std::ranges::lower_bound(by_input_, column_place(input, 0));
         at != by_input_.end() && at->first == input; ++at) {
      found.push_back(at->second);
    }
  }
  std::ranges::sort(found);
  return found;
}

AEROMETRY_INLINE std::vector<double> row_scatter::record_of(const measured<double>& result) const {
  std::vector<double> changes;
  for (const std::size_t place :
       columns_.empty() ? std::vector<std::size_t>() : columns_in(result)) {
    const auto& [input, rows, scale, held] = columns_[place];
    const double slope = scale * result.gradient().sensitivity_to(input);
    changes.resize(slope != 0 ? rows.size() : changes.size());
    for (std::size_t k = 0; k < rows.size() && slope != 0; ++k) {
      changes[k] += slope * (rows[k] - rows[0]);
    }
  }
  return changes;
}

}  // namespace aerometry::lab::detail
