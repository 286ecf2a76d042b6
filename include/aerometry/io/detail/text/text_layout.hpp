#pragma once
// What the columns of a delimited file hold.

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/detail/text/heading.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// What a cell looks like. `empty` includes marks for a missing value; `quantity` is a number
/// with a unit, and `clock` a time of day. `settings` is only for a column, which holds them beside
/// the data.
enum class cell_kind { empty, number, quantity, clock, date, text, settings };

[[nodiscard]] inline cell_kind kind_of(std::string_view cell) {
  if (is_any_number(cell)) {
    return cell_kind::number;
  }
  if (is_missing(cell)) {
    return cell_kind::empty;
  }
  return is_quantity(cell)         ? cell_kind::quantity
         : parse_time_of_day(cell) ? cell_kind::clock
         : is_date(cell)           ? cell_kind::date
                                   : cell_kind::text;
}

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
  [[nodiscard]] bool is_read(std::size_t column) const {
    return kinds[column] == cell_kind::number || kinds[column] == cell_kind::quantity ||
           kinds[column] == cell_kind::clock;
  }

  /// The columns up to the last that is read.
  [[nodiscard]] std::size_t width() const {
    std::size_t count = kinds.size();
    while (count > 0 && !is_read(count - 1)) {
      --count;
    }
    return count;
  }
};

/// The cell, or an empty one if the line is too short.
[[nodiscard]] inline const std::string& cell_at(const cell_list& cells, std::size_t column) {
  static const std::string none;
  return column < cells.size() ? cells[column] : none;
}

/// The commonest kind in each column, not counting empty cells. A column that fewer than half of
/// the lines reach counts as empty.
[[nodiscard]] inline std::vector<cell_kind> column_kinds(const std::vector<const text_line*>& lines,
                                                         char delimiter) {
  std::vector<std::array<std::size_t, 6>> counts;
  for (const auto* line : lines) {
    const auto cells = split_cells(line->text, delimiter);
    counts.resize(std::max(counts.size(), cells.size()));
    for (std::size_t j = 0; j < cells.size(); ++j) {
      // Accountants write -2.5 as (2.5) or 2.5-. Such cells count as numbers here, so that the
      // reader later refuses them by name, instead of dropping the whole column as text.
      const auto bare =
          unbracketed(cells[j]).value_or(cells[j].substr(0, cells[j].find_last_not_of('-') + 1));
      ++counts[j][static_cast<std::size_t>(kind_of(bare))];
    }
  }
  std::vector<cell_kind> kinds;
  for (auto& count : counts) {
    auto& quantities = count[static_cast<std::size_t>(cell_kind::quantity)];
    auto& numbers = count[static_cast<std::size_t>(cell_kind::number)];
    if (quantities >= numbers) {  // a 0 often comes without its unit
      quantities += std::exchange(numbers, 0);
    }
    const auto* const most = std::max_element(count.begin() + 1, count.end());
    const bool reached =
        2 * std::accumulate(count.begin(), count.end(), std::size_t{0}) >= lines.size();
    kinds.push_back(*most > 0 && reached ? static_cast<cell_kind>(most - count.begin())
                                         : cell_kind::empty);
  }
  return kinds;
}

/// Counts what a line holds in the columns that are read: the expected kind (`numbers`), nothing
/// (`gaps`) or something else (`words`). Data have only numbers, and a header mostly words.
struct row_match {
  std::size_t numbers = 0;
  std::size_t gaps = 0;
  std::size_t words = 0;

  row_match(const cell_list& cells, const text_layout& layout) {
    for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
      if (layout.is_read(j)) {
        const auto kind = kind_of(cell_at(cells, j));
        const bool fits = kind == layout.kinds[j] ||
                          (kind == cell_kind::number && layout.kinds[j] == cell_kind::quantity);
        ++(fits ? numbers : kind == cell_kind::empty ? gaps : words);
      }
    }
  }
};

}  // namespace aerometry::detail
