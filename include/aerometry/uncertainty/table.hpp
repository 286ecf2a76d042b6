#pragma once
// The one shape that every result takes on its way to text, Markdown, CSV, LaTeX or HTML.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>

#include <algorithm>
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
[[nodiscard]] inline std::string single_line(std::string_view text) {
  std::string line(text);
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return line;
}

namespace detail {

/// A cell for reading, with numbers to six digits and counts in full.
[[nodiscard]] inline std::string cell_text(const cell& content) {
  const auto* number = std::get_if<double>(&content);
  if (number == nullptr) {
    return std::get<std::string>(content);
  }
  return format_number(*number,
                       std::abs(*number) < 1e10 && *number == std::trunc(*number) ? 10 : 6);
}

[[nodiscard]] inline bool is_numeric_column(const table& data, std::size_t column) {
  return std::any_of(data.rows.begin(), data.rows.end(), [column](const auto& row) {
    return std::holds_alternative<double>(row.at(column));
  });
}

/// The number of characters in UTF-8 text.
[[nodiscard]] inline std::size_t display_width(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](unsigned char c) { return (c & 0xC0U) != 0x80; }));
}

}  // namespace detail

/// Plain text in aligned columns.
inline std::ostream& operator<<(std::ostream& out, const table& data) {
  std::vector<std::string> lines(data.rows.size() + 1);
  for (std::size_t column = 0; column < data.columns.size(); ++column) {
    std::vector<std::string> texts{single_line(data.columns[column])};
    std::size_t width = detail::display_width(texts[0]);
    for (const auto& row : data.rows) {
      texts.push_back(single_line(detail::cell_text(row.at(column))));
      width = std::max(width, detail::display_width(texts.back()));
    }
    const bool to_the_right = detail::is_numeric_column(data, column);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::string padding(width - detail::display_width(texts[i]), ' ');
      lines[i] += (to_the_right ? padding + texts[i] : texts[i] + padding) + "  ";
    }
  }
  for (auto& line : lines) {
    out << line.erase(line.find_last_not_of(' ') + 1) << '\n';
  }
  return out;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
