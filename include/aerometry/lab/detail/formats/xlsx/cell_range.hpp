#pragma once
// Cells of a spreadsheet, as in B3:F40.

#include <aerometry/lab/detail/job/errors.hpp>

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
  [[nodiscard]] static std::optional<cell_place> parse(std::string_view reference);

  [[nodiscard]] std::string name() const;
};

/// Its edges are part of it.
struct cell_range {
  std::uint32_t top = 1;
  std::uint32_t left = 1;
  std::uint32_t bottom = sheet_rows;
  std::uint32_t right = sheet_columns;

  /// B3:F40, B:F, 3:40 or B3:F.
  [[nodiscard]] static std::optional<cell_range> parse(std::string_view written);

  [[nodiscard]] std::string name() const {
    return text(cell_place{top, left}.name(), ':', cell_place{bottom, right}.name());
  }
  [[nodiscard]] bool shares_columns(const cell_range& other) const {
    return left <= other.right && other.left <= right;
  }
  [[nodiscard]] bool overlaps(const cell_range& other) const {
    return shares_columns(other) && top <= other.bottom && other.top <= bottom;
  }
  [[nodiscard]] cell_range joined(const cell_range& other) const;
  /// The two must overlap.
  [[nodiscard]] cell_range within(const cell_range& other) const;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/cell_range.inl>
#endif
