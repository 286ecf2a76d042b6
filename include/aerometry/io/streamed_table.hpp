#pragma once
// A table that may be too long to hold as cells.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/write_table.hpp>
#include <aerometry/numeric/array.hpp>

#include <functional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace aerometry {

/// A column of numbers under its heading.
struct named_column {
  std::string name;
  array_1d values;
};

/// A table whose rows are made one at a time, when it is written. It is cheap to copy.
class streamed_table {
 public:
  /// Is given one row, which lasts only for the call.
  using row_visitor = std::function<void(const std::vector<cell>&)>;

  streamed_table() : streamed_table(table()) {}
  /// `rows` calls its argument for each row, and must own what it reads.
  streamed_table(std::vector<std::string> columns, std::function<void(const row_visitor&)> rows)
      : columns_(std::move(columns)), rows_(std::move(rows)) {}
  explicit streamed_table(table data);

  /// The table of equally long columns.
  [[nodiscard]] static streamed_table of_columns(std::vector<named_column> columns);

  /// The headings.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  /// Makes the rows in order, and gives each to `visit`.
  void for_each_row(const row_visitor& visit) const { rows_(visit); }

 private:
  std::vector<std::string> columns_;
  std::function<void(const row_visitor&)> rows_;
};

/// All the rows at once, to read cells or to write another format.
[[nodiscard]] table to_table(const streamed_table& data);

/// Writes CSV with every digit, in memory that does not grow with the rows.
void write_csv(std::ostream& out, const streamed_table& data,
               const std::vector<std::string>& comments = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/streamed_table.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
