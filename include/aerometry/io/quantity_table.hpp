#pragma once
// Named results as tables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/budget.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// "label [unit]", or the label alone if there is no unit.
[[nodiscard]] std::string with_unit(const std::string& label, const std::string& unit);

/// The columns quantity, value, unit and u95, with every digit. A bare number has no u95.
[[nodiscard]] table quantity_table(const std::vector<named_quantity>& quantities);

/// The same as "value ± U95", rounded for reading. If K = 2 falls short for any of them, a last
/// column gives Student's interval.
[[nodiscard]] table readable_table(const std::vector<named_quantity>& quantities);

/// The warnings of all the quantities, each once.
[[nodiscard]] diagnostic_list warnings_of(const std::vector<named_quantity>& quantities);

namespace detail {

/// Adds a row about x. From the first x for which K = 2 falls short, the table ends with columns
/// for the degrees of freedom and Student's limit.
void add_with_student(table& rows, std::vector<cell> row, const measured<double>& x);

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/quantity_table.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
