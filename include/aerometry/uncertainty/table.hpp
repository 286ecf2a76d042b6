#pragma once
// The one shape that every result takes on its way to text, Markdown, CSV, LaTeX or HTML.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>

#include <ostream>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace aerometry {

/// Text, or a number. Empty text is an empty cell.
using cell = std::variant<std::string, double>;

/// Named columns and rows of cells. `<<` prints it aligned; write_csv and its kin give other
/// formats.
struct table {
  std::vector<std::string> columns;
  std::vector<std::vector<cell>> rows{};

  /// Appends a row. Throws input_error unless it has a cell for each column.
  void add_row(std::vector<cell> row) {
    detail::require(row.size() == columns.size(), "a row of ", row.size(),
                    " cells does not fit a table of ", columns.size(), " columns");
    rows.push_back(std::move(row));
  }
};

/// Text with its control characters made spaces, so that it cannot break a line or drive a
/// terminal.
[[nodiscard]] std::string single_line(std::string_view text);

namespace detail {

/// A cell for reading, with numbers to six digits and counts in full.
[[nodiscard]] std::string cell_text(const cell& content);

[[nodiscard]] bool is_numeric_column(const table& data, std::size_t column);

/// The number of characters in UTF-8 text.
[[nodiscard]] std::size_t display_width(std::string_view text);

}  // namespace detail

/// Plain text in aligned columns.
std::ostream& operator<<(std::ostream& out, const table& data);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/text/table.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
