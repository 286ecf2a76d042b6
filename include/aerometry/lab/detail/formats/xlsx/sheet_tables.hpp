#pragma once
// Finds the tables on a sheet: blocks of cells that empty rows and columns set apart.

#include <aerometry/lab/detail/formats/xlsx/sheet_grid.hpp>

#include <span>
#include <vector>

namespace aerometry::lab::detail {

/// Cells that are all text, or all not.
struct sheet_patch {
  cell_range range;
  bool is_text = false;
};

struct sheet_block {
  cell_range range;
  std::size_t numeric_rows = 0;
  std::size_t numeric_columns = 0;  ///< in the last row that has numbers
  bool labelled = false;            ///< whether that row starts with text
  bool headed = false;              ///< whether text stands above its numbers

  explicit sheet_block(std::span<sheet_patch> patches);

  /// A short list of names and values.
  [[nodiscard]] bool is_settings() const {
    return labelled && numeric_columns == 1 && numeric_rows <= 20;
  }
  /// Anything less is a note or a summary, if the workbook has a table besides.
  [[nodiscard]] bool is_table() const {
    return numeric_rows > (headed ? 1U : 3U) && !is_settings();
  }
};

/// The blocks that hold numbers, each with its header, from the top.
[[nodiscard]] std::vector<sheet_block> numeric_blocks(const sheet_grid& grid);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/sheet_tables.inl>
#endif
