#pragma once
// The filled cells of a sheet, in little more memory than their numbers.

#include <aerometry/io/detail/record/growing_column.hpp>
#include <aerometry/lab/detail/formats/xlsx/cell_range.hpp>

#include <cstdint>
#include <deque>
#include <vector>

namespace aerometry::lab::detail {

/// From `numeric_text` on, a cell's value is the index of its text.
enum class sheet_cell : std::uint8_t {
  number,
  percentage,
  date,
  date_and_time,
  zero_formula,  ///< whose saved value is 0, which may mean that it was never worked out
  unsaved_formula,
  numeric_text,
  error,
  text
};

/// Neighbours in a row, all of one kind.
struct cell_run {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  std::uint32_t count = 0;
  sheet_cell kind = sheet_cell::number;

  [[nodiscard]] cell_range range() const { return {row, column, row, column + count - 1}; }
};

struct sheet_grid {
  std::deque<cell_run> runs;  ///< in the order of reading
  growing_column values;      ///< of all the runs
  block_pool pool;            ///< whose large slabs go back to the system when freed
  std::vector<cell_range> merged;
  std::vector<std::uint32_t> hidden_rows;
  bool has_worked_formula = false;

  /// Returns false unless the cell comes after the last.
  [[nodiscard]] bool add(cell_place at, sheet_cell kind, double value);
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/sheet_grid.inl>
#endif
