#pragma once

#include <aerometry/lab/detail/reduction/still_columns.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <map>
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

/// How many rows of a point have each value, in the order of the values. It is empty if there are
/// more values than a coarse recorder gives.
[[nodiscard]] inline std::vector<std::size_t> counts_by_level(const log_column& column,
                                                              const row_range& range) {
  constexpr std::size_t most_levels = 32;
  constexpr std::size_t ample_rows = 512;
  std::map<double, std::size_t> levels;
  for (std::size_t i = 0; i < std::min(range.count, ample_rows) && levels.size() <= most_levels;
       ++i) {
    if (const double x = column.cell(range.log, range.first + i); !std::isnan(x)) {
      ++levels[x];
    }
  }
  if (levels.size() > most_levels) {
    return {};
  }
  std::vector<std::size_t> counts(levels.size());
  std::ranges::transform(levels, counts.begin(), [](const auto& each) { return each.second; });
  return counts;
}

/// Whether noise has lost one tail: an extreme is by far the most frequent value. A tone piles up
/// at both ends.
[[nodiscard]] inline bool is_cut_off(std::vector<std::size_t> counts) {
  constexpr std::size_t fewest_levels = 4;
  constexpr std::size_t over_far_tail = 8;
  if (counts.size() < fewest_levels) {
    return false;
  }
  if (counts.back() > counts.front()) {
    std::ranges::reverse(counts);
  }
  const auto pile = static_cast<double>(counts.front());
  const auto next = static_cast<double>(std::ranges::max(std::span(counts).subspan(1)));
  return pile > next + 3 * std::sqrt(pile + next) &&
         counts.front() > over_far_tail * std::max(counts.back(), counts[counts.size() - 2]);
}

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
    if (span == 0 && column.cell(range.log, range.first + range.count - 1) == low &&
        counts_by_level(column, range).size() == 1) {
      still_.push_back(text(k + 1));
      longest_still_ = std::max(longest_still_, range.count);
      continue;
    }
    ++moving_;
    if (!rows.is_noisy() && rows.turns > 1) {
      const auto counts = counts_by_level(column, range);
      dithering_ += counts.size() > 2 ? 1U : 0U;
      piled_.insert(piled_.end(), is_cut_off(counts) ? 1 : 0, text(k + 1));
    }
    if (step_ == 0 && rows.count == first_rows::most && rows.levels.size() == 2 && rows.turns > 0 &&
        std::isfinite(span) && column.reading_of(low).standard_uncertainty() < span / 4) {
      step_ = span;
    }
  }
}

AEROMETRY_INLINE diagnostic_list column_stillness::doubts(const log_column& column) const {
  // Noise that spans three steps seldom stays on one for so many rows.
  constexpr std::size_t fewest_still_rows = 10;
  const bool dithers =
      2 * dithering_ > moving_ && dithering_ > 1 && longest_still_ >= fewest_still_rows;
  if (!piled_.empty()) {
    return warning("clipped", "The noise of '", naming(column.label()),
                   "' is cut off on one side at point ", listed(piled_, 8),
                   ", so the channel may be clipped there.");
  }
  if (!still_.empty() && (noisy_ > 0 || dithers)) {
    return warning("stuck", "'", naming(column.label()), "' is noisy at ", noisy_ + dithering_,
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
