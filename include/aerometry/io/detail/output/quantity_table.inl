#pragma once
// The bodies of io/quantity_table.hpp.

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <set>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE void add_with_student(table& rows, std::vector<cell> row,
                                       const measured<double>& x) {
  if (const auto limit = student_limit(x)) {
    if (rows.columns.size() == row.size()) {
      rows.columns.insert(rows.columns.end(), {"dof", "student_u95"});
      std::ranges::for_each(rows.rows, [&](auto& earlier) { earlier.resize(rows.columns.size()); });
    }
    row.insert(row.end(), {x.dof(), *limit});
  }
  row.resize(rows.columns.size());
  rows.add_row(std::move(row));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE std::string with_unit(const std::string& label, const std::string& unit) {
  return unit.empty() ? label : label + " [" + unit + "]";
}

AEROMETRY_INLINE table quantity_table(const std::vector<named_quantity>& quantities) {
  table result{{"quantity", "value", "unit", "u95"}};
  for (const auto& [name, x, unit] : quantities) {
    const bool bare = x.gradient().terms().empty();
    detail::add_with_student(result,
                             {name, x.value(), unit, bare ? cell() : x.expanded_uncertainty()}, x);
  }
  return result;
}

AEROMETRY_INLINE table readable_table(const std::vector<named_quantity>& quantities) {
  constexpr double rounding = 1e-14;  // of doubles, which is no uncertainty
  table result{{"quantity", "value ± U95", "unit"}};
  if (std::any_of(quantities.begin(), quantities.end(),
                  [](const auto& each) { return student_limit(each.quantity).has_value(); })) {
    result.columns.emplace_back("Student's 95 %");
  }
  for (const auto& [name, x, unit] : quantities) {
    std::vector<cell> row{name,
                          x.standard_uncertainty() > rounding * std::abs(x.value())
                              ? to_string(x)
                              : format_number(x.value()),
                          unit, detail::student_text(x)};
    row.resize(result.columns.size());
    result.add_row(std::move(row));
  }
  return result;
}

AEROMETRY_INLINE diagnostic_list warnings_of(const std::vector<named_quantity>& quantities) {
  diagnostic_list all;
  std::set<std::string> seen;  // each row of a campaign may bring its own
  for (const auto& each : quantities) {
    for (auto& warning : warnings_of(each.quantity).diagnostics()) {
      if (seen.insert(warning.text()).second) {
        all.add(std::move(warning));
      }
    }
  }
  return all;
}

}  // namespace aerometry
