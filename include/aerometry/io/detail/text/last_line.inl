#pragma once

#include <aerometry/io/detail/text/last_line.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace aerometry::detail {

AEROMETRY_INLINE last_line_state judge_last_line(std::string_view line,
                                                 std::span<const text_line> head,
                                                 const text_layout& layout, const raw_record& raw) {
  using enum last_line_state;
  // Among so many rows, one that is shorter than all is no chance; among fewer, only if they are
  // alike.
  constexpr std::size_t many_rows = 30;
  constexpr std::size_t few_rows = 4;
  const auto cells = split_cells(line, layout.form.delimiter);
  const auto& values = raw.columns.back().values;
  const std::size_t last = layout.width() - 1;
  if (values.size() == 0 || cells.size() > layout.width() || comment_of(line) || is_blank(line) ||
      (row_match(cells, layout).numbers == 0 && last > 0)) {
    return whole;
  }
  const auto& cell = cell_at(cells, last);
  const auto value = layout.form.number(cell);
  if (!value) {
    return cell.find_first_not_of("0123456789.,+-eE") == std::string::npos &&
                   layout.kinds[last] == cell_kind::number
               ? cut
               : whole;
  }
  const auto decimals = [&](const std::string& each) {
    return each.size() - std::min(each.find(layout.form.decimal), each.size());
  };
  std::multiset<std::size_t> lengths;
  for (const auto& row : head) {
    if (const auto each = cell_at(split_cells(row.text, layout.form.delimiter), last);
        layout.form.number(each) && !comment_of(row.text)) {
      lengths.insert(decimals(each));
    }
  }
  if (lengths.size() < few_rows) {
    const bool are_alike = lengths.size() > 1 && *lengths.begin() == *lengths.rbegin();
    return are_alike && decimals(cell) < *lengths.begin() ? doubtful : whole;
  }
  if (decimals(cell) < *lengths.begin()) {
    return lengths.size() >= many_rows || *lengths.begin() == *lengths.rbegin() ? cut : doubtful;
  }
  const auto digits = [](double x) { return std::floor(std::log10(std::max(std::abs(x), 1.0))); };
  bool shorter = decimals(cell) == 0;
  for (std::size_t i = values.size() - std::min(values.size(), many_rows); i < values.size(); ++i) {
    shorter = shorter && digits(*value) < digits(values[i]);
  }
  return !shorter ? whole : values.size() >= many_rows ? cut : doubtful;
}

}  // namespace aerometry::detail
