#pragma once
// A job's inputs and budgets in the user's own words and units.

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/stated_units.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// A file's name without its folders, for a title.
[[nodiscard]] inline std::string short_name(const std::string& source) {
  return source.substr(source.find_last_of("/\\") + 1);
}

/// What chooses a quantity's prefix.
[[nodiscard]] inline double size_of(const measured<double>& x) {
  return std::max(std::abs(x.value()), x.expanded_uncertainty());
}

/// "value ± U95" for a table's cell, with Student's limit behind it where K = 2 falls short.
[[nodiscard]] std::string cell_of(const measured<double>& x);

/// The quantity with one input for each label, in place of one for each point or shot.
[[nodiscard]] measured<double> by_label(const measured<double>& x);

/// See job_writer::unit_for.
[[nodiscard]] written_unit unit_for_reading(const std::string& unit, double size,
                                            const stated_units& units);

/// The budget of the same result in this unit, which has no offset.
[[nodiscard]] uncertainty_budget in_unit(uncertainty_budget account, const written_unit& unit);

/// "low to high", with enough digits to show the width.
[[nodiscard]] std::string interval_text(const interval& range, double scale = 1);

/// Adds a column of Monte Carlo intervals, if there are any.
void add_intervals(table& data, const std::vector<interval>& drawn);

/// The table of budget_numbers, with each input in its own unit and a column for that.
[[nodiscard]] table budget_in_units(uncertainty_budget account, const written_unit& result_unit,
                                    const stated_units& units, int digits);

/// From the table of setting::as_given. One that has only keys and texts stays as it is.
[[nodiscard]] table inputs_for_reading(const table& inputs, const stated_units& units);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/report/readable_tables.inl>
#endif
