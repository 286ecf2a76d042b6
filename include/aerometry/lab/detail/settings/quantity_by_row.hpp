#pragma once
// A quantity that each row of a table has anew, as each shot or each tap does.

#include <aerometry/lab/detail/settings/row_errors.hpp>
#include <aerometry/lab/quantity_reader.hpp>

namespace aerometry::lab::detail {

/// For a quantity that names a column: the function of a label and a row that gives it, with the
/// errors of that row and those that all rows share. The settings must outlive it.
[[nodiscard]] inline auto quantity_by_row(const setting& given, const quantity_kind& kind,
                                          const quantity_reader& read, const record* table) {
  auto column = quantity_reader::column(given, kind, table);  // which refuses a null table
  return [readings = std::move(column),
          common = read.common_sources(given, kind, unit_of(given, kind)),
          varying = row_errors(given, kind, unit_of_column(given, kind, *table), table)](
             const std::string& label, std::size_t row) {
    require(!std::isnan(readings(row)), coded("missing_cell"), "its ", naming(label),
            " is missing");
    auto sources = common;
    varying.add_to(sources, row);
    return measure(label, readings(row), sources);
  };
}

}  // namespace aerometry::lab::detail
