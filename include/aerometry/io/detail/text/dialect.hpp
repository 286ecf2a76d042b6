#pragma once
// How a delimited file separates its cells and writes its numbers, judged from its first lines.

#include <aerometry/io/detail/text/number_text.hpp>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

struct text_line {
  std::string text;
  std::size_t number = 0;
};

struct dialect {
  char delimiter = ',';
  char decimal = '.';
  bool grouping = false;  ///< whether the other mark is known to group thousands

  [[nodiscard]] std::optional<double> number(std::string_view cell) const {
    return parse_number(cell, decimal, grouping);
  }
};

using cell_list = std::vector<std::string>;

/// The trimmed, unquoted cells of a line. A space as delimiter stands for any run of blanks.
[[nodiscard]] cell_list split_cells(std::string_view line, char delimiter);

/// The text after a comment marker, if the line is a comment. #N/A is a missing cell, not one.
[[nodiscard]] std::optional<std::string_view> comment_of(std::string_view line);

/// Whether a line holds nothing but separators, or is a ruled line.
[[nodiscard]] bool is_blank(std::string_view line);

/// The later half of the lines that are neither blank nor comments, which is data in any usual
/// file.
[[nodiscard]] std::vector<const text_line*> likely_data(std::span<const text_line> lines);

[[nodiscard]] inline bool is_any_number(std::string_view cell) {
  return parse_number(cell, '.', true) || parse_number(cell, ',', true);
}

/// Sets the decimal mark from the numbers that can be read only one way.
void detect_decimal(dialect& form, const std::string& source, std::span<const text_line> data);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/dialect.inl>
#endif
