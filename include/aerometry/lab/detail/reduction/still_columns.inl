#pragma once

#include <aerometry/lab/detail/reduction/still_columns.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <set>
#include <vector>

namespace aerometry::lab::detail {

/// The first rows of a point.
struct first_rows {
  static constexpr std::size_t most = 16;
  static constexpr std::size_t fewest = 4;

  std::set<double> levels;
  std::size_t count;
  std::size_t turns = 0;

  first_rows(const log_column& column, const row_range& range)
      : count(std::min(range.count, most)) {
    double direction = 0;
    for (std::size_t row = range.first; row < range.first + count; ++row) {
      const double x = column.cell(range.log, row);
      const double change = row > range.first ? x - column.cell(range.log, row - 1) : 0;
      turns += change * direction < 0 ? 1U : 0U;
      direction = change != 0 ? change : direction;
      levels.insert(std::isnan(x) ? HUGE_VAL : x);
    }
  }

  [[nodiscard]] bool is_noisy() const { return 4 * levels.size() > 3 * count && turns > 0; }
};

AEROMETRY_INLINE void column_stillness::take(const log_column& column, const test_points& points,
                                             std::size_t first) {
  for (std::size_t k = first; k < points.list.size(); ++k) {
    const auto& range = points.list[k].range;
    if (range.count < first_rows::fewest || points.list[k].wind_off) {
      continue;
    }
    const first_rows rows(column, range);
    noisy_ += rows.is_noisy() ? 1U : 0U;
    const double low = *rows.levels.begin();
    const double span = *rows.levels.rbegin() - low;
    if (span == 0 && column.cell(range.log, range.first + range.count - 1) == low) {
      still_.push_back(text(k + 1));
    } else if (step_ == 0 && rows.count == first_rows::most && rows.levels.size() == 2 &&
               rows.turns > 0 && std::isfinite(span) &&
               column.reading_of(low).standard_uncertainty() < span / 4) {
      step_ = span;
    }
  }
}

AEROMETRY_INLINE diagnostic_list column_stillness::doubts(const log_column& column) const {
  if (!still_.empty() && noisy_ > 0) {
    return warning("stuck", "'", naming(column.label()), "' is noisy at ", noisy_,
                   " point(s), but does not move at all at point ", listed(still_, 8),
                   ". Unless the wind was off there, it is stuck, clipped or dead.");
  }
  return step_ > 0 && noisy_ == 0
             ? warning(
                   "coarse_steps", "'", naming(column.label()), "' hops between steps of ",
                   format_number(step_, 3),
                   " (in SI), whose rounding does not average out. Give that as its 'resolution'.")
             : diagnostic_list();
}

}  // namespace aerometry::lab::detail
