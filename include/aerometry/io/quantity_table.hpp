#pragma once
// Named results as tables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/budget.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// "label [unit]", or the label alone if there is no unit.
[[nodiscard]] inline std::string with_unit(const std::string& label, const std::string& unit) {
  return unit.empty() ? label : label + " [" + unit + "]";
}

/// The columns quantity, value, unit and u95, with every digit. A bare number has no u95.
[[nodiscard]] inline table quantity_table(const std::vector<named_quantity>& quantities) {
  table result{{"quantity", "value", "unit", "u95"}};
  for (const auto& [name, x, unit] : quantities) {
    const bool bare = x.gradient().terms().empty();
    result.add_row({name, x.value(), unit, bare ? cell() : x.expanded_uncertainty()});
  }
  return result;
}

/// The same as "value ± U95", rounded for reading.
[[nodiscard]] inline table readable_table(const std::vector<named_quantity>& quantities) {
  table result{{"quantity", "value ± U95", "unit"}};
  for (const auto& [name, x, unit] : quantities) {
    result.add_row(
        {name, x.standard_uncertainty() > 0 ? to_string(x) : format_number(x.value()), unit});
  }
  return result;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
