#pragma once
// Cells of a spreadsheet, as in B3:F40.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace aerometry::lab::detail {

inline constexpr std::uint32_t sheet_rows = 1'048'576;
inline constexpr std::uint32_t sheet_columns = 16'384;

/// From 1; a part that a reference such as B or 12 lacks is 0.
struct cell_place {
  std::uint32_t row = 0;
  std::uint32_t column = 0;

  /// None if the reference is malformed, or off the sheet.
  [[nodiscard]] static std::optional<cell_place> parse(std::string_view reference) {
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

  [[nodiscard]] std::string name() const {
    std::string letters;
    for (auto rest = column; rest > 0; rest = (rest - 1) / 26) {
      letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
    }
    return row > 0 ? letters + std::to_string(row) : letters;
  }
};

/// Its edges are part of it.
struct cell_range {
  std::uint32_t top = 1;
  std::uint32_t left = 1;
  std::uint32_t bottom = sheet_rows;
  std::uint32_t right = sheet_columns;

  /// B3:F40, B:F, 3:40 or B3:F.
  [[nodiscard]] static std::optional<cell_range> parse(std::string_view written) {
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

  [[nodiscard]] std::string name() const {
    return text(cell_place{top, left}.name(), ':', cell_place{bottom, right}.name());
  }
  [[nodiscard]] bool shares_columns(const cell_range& other) const {
    return left <= other.right && other.left <= right;
  }
  [[nodiscard]] bool overlaps(const cell_range& other) const {
    return shares_columns(other) && top <= other.bottom && other.top <= bottom;
  }
  [[nodiscard]] cell_range joined(const cell_range& other) const {
    return {std::min(top, other.top), std::min(left, other.left), std::max(bottom, other.bottom),
            std::max(right, other.right)};
  }
  /// The two must overlap.
  [[nodiscard]] cell_range within(const cell_range& other) const {
    return {std::max(top, other.top), std::max(left, other.left), std::min(bottom, other.bottom),
            std::min(right, other.right)};
  }
};

}  // namespace aerometry::lab::detail
