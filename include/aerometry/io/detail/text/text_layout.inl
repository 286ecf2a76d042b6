#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/text_layout.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE cell_kind kind_of(std::string_view cell) {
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

AEROMETRY_INLINE bool text_layout::is_read(std::size_t column) const {
  return kinds[column] == cell_kind::number || kinds[column] == cell_kind::quantity ||
         kinds[column] == cell_kind::clock;
}

AEROMETRY_INLINE std::size_t text_layout::width() const {
  std::size_t count = kinds.size();
  while (count > 0 && !is_read(count - 1)) {
    --count;
  }
  return count;
}

AEROMETRY_INLINE const std::string& cell_at(const cell_list& cells, std::size_t column) {
  static const std::string none;
  return column < cells.size() ? cells[column] : none;
}

AEROMETRY_INLINE std::vector<cell_kind> column_kinds(const std::vector<const text_line*>& lines,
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

AEROMETRY_INLINE row_match::row_match(const cell_list& cells, const text_layout& layout) {
  for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
    if (layout.is_read(j)) {
      const auto kind = kind_of(cell_at(cells, j));
      const bool fits = kind == layout.kinds[j] ||
                        (kind == cell_kind::number && layout.kinds[j] == cell_kind::quantity);
      ++(fits ? numbers : kind == cell_kind::empty ? gaps : words);
    }
  }
}

}  // namespace aerometry::detail
