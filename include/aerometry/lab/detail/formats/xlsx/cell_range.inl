#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/formats/xlsx/cell_range.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::optional<cell_place> cell_place::parse(std::string_view reference) {
  cell_place found;
  for (const char c : reference) {
    const auto letter = static_cast<std::uint32_t>((c | 0x20) - 'a');
    if (is_digit(c)) {
      found.row = 10 * found.row + static_cast<std::uint32_t>(c - '0');
    } else if (letter < 26 && found.row == 0) {
      found.column = 26 * found.column + letter + 1;
    } else if (c != '$' && c != ' ') {
      return std::nullopt;
    }
    if (found.row > sheet_rows || found.column > sheet_columns) {
      return std::nullopt;
    }
  }
  return found.row + found.column > 0 ? std::optional(found) : std::nullopt;
}

AEROMETRY_INLINE std::string cell_place::name() const {
  std::string letters;
  for (auto rest = column; rest > 0; rest = (rest - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  }
  return row > 0 ? letters + std::to_string(row) : letters;
}

AEROMETRY_INLINE std::optional<cell_range> cell_range::parse(std::string_view written) {
  const auto colon = written.find(':');
  const auto first = cell_place::parse(written.substr(0, colon));
  const auto last =
      cell_place::parse(colon == std::string_view::npos ? "" : written.substr(colon + 1));
  if (!first || !last) {
    return std::nullopt;
  }
  const cell_range found{std::max(first->row, 1U), std::max(first->column, 1U),
                         last->row > 0 ? last->row : sheet_rows,
                         last->column > 0 ? last->column : sheet_columns};
  return found.top <= found.bottom && found.left <= found.right ? std::optional(found)
                                                                : std::nullopt;
}

AEROMETRY_INLINE cell_range cell_range::joined(const cell_range& other) const {
  return {std::min(top, other.top), std::min(left, other.left), std::max(bottom, other.bottom),
          std::max(right, other.right)};
}

AEROMETRY_INLINE cell_range cell_range::within(const cell_range& other) const {
  return {std::max(top, other.top), std::max(left, other.left), std::min(bottom, other.bottom),
          std::min(right, other.right)};
}

}  // namespace aerometry::lab::detail
