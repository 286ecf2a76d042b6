#pragma once
// What the columns of a delimited file hold.

#include <aerometry/io/detail/text/dialect.hpp>

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

/// What a cell looks like. `empty` includes marks for a missing value; `quantity` is a number
/// with a unit, and `clock` a time of day. `settings` is only for a column, which holds them beside
/// the data.
enum class cell_kind { empty, number, quantity, clock, date, text, settings };

[[nodiscard]] cell_kind kind_of(std::string_view cell);

/// All that is learnt from the head of a file, and that the rest is then read by.
struct text_layout {
  dialect form;
  std::size_t first_data = 0;    ///< index into the lines
  std::vector<cell_kind> kinds;  ///< of each column
  cell_list names;               ///< empty if there is no header
  cell_list units;
  std::set<std::size_t> unit_columns;  ///< those that hold, row by row, the unit of the one before
  std::set<std::size_t> used_lines;    ///< those that gave names or units
  bool has_row_names = false;          ///< in quotes, for which R writes no heading
  std::vector<std::size_t>
      labelled_lines;  ///< of numbers after a word or a gap, taken as part of the header

  /// Whether the column goes into the record. Text, dates and empty columns do not.
  [[nodiscard]] bool is_read(std::size_t column) const;

  /// The columns up to the last that is read.
  [[nodiscard]] std::size_t width() const;
};

/// The cell, or an empty one if the line is too short.
[[nodiscard]] const std::string& cell_at(const cell_list& cells, std::size_t column);

/// The commonest kind in each column, not counting empty cells. A column that fewer than half of
/// the lines reach counts as empty.
[[nodiscard]] std::vector<cell_kind> column_kinds(const std::vector<const text_line*>& lines,
                                                  char delimiter);

/// Counts what a line holds in the columns that are read: the expected kind (`numbers`), nothing
/// (`gaps`) or something else (`words`). Data have only numbers, and a header mostly words.
struct row_match {
  std::size_t numbers = 0;
  std::size_t gaps = 0;
  std::size_t words = 0;

  row_match(const cell_list& cells, const text_layout& layout);
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/text_layout.inl>
#endif
