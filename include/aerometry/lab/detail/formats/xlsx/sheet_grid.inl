#pragma once

#include <aerometry/lab/detail/formats/xlsx/sheet_grid.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE bool sheet_grid::add(cell_place at, sheet_cell kind, double value) {
  values.push_back(value, pool);
  auto* const last = runs.empty() || runs.back().row < at.row ? nullptr : &runs.back();
  if (last != nullptr && (last->row > at.row || at.column < last->column + last->count)) {
    return false;
  }
  if (last != nullptr && last->kind == kind && last->column + last->count == at.column) {
    ++last->count;
  } else {
    runs.push_back({at.row, at.column, 1, kind});
  }
  return true;
}

}  // namespace aerometry::lab::detail
