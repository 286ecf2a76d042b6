#pragma once
// Judges one line above the data: whether it holds names, units or a setting.

#include <aerometry/io/detail/record/timing_names.hpp>
#include <aerometry/io/detail/text/text_layout.hpp>

#include <string_view>

namespace aerometry::detail {

/// The cells of a header line. With spaces as delimiter, a name may itself hold spaces, which gives
/// too many cells. Then a bracketed unit is joined to the name before it ("p (Pa)"); failing that,
/// only two or more spaces part names. If neither fits the columns, there are no cells.
[[nodiscard]] cell_list header_cells(std::string_view line, const text_layout& layout);

/// Whether the cells name every column of numbers, except perhaps the first.
[[nodiscard]] bool names_all(const cell_list& cells, const text_layout& layout);

/// The share of known or bracketed units among the words above the numbers, or 0 if there is none.
/// Numbers do not count, as some files put the positions of their taps among the units.
[[nodiscard]] double share_of_units(const cell_list& cells, const text_layout& layout);

[[nodiscard]] inline bool is_units_row(const cell_list& cells, const text_layout& layout) {
  return share_of_units(cells, layout) >= 0.5;
}

/// Whether the first cell of a row says that the others are units.
[[nodiscard]] inline bool is_units_label(std::string_view cell) {
  return contains_any(folded(cell), {"unit", "einheit"});
}

/// One spelling for the keys that give the unit of the time, of the signals, or of every column.
[[nodiscard]] std::string usual_key(std::string key);

/// Whether it says that they are names.
[[nodiscard]] bool is_names_label(std::string_view cell);

/// The same for anything that is said of the channels or the run.
[[nodiscard]] bool is_setting_label(std::string_view cell);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/header_row.inl>
#endif
