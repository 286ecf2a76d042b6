#pragma once
// How evenly a column of times advances.

#include <aerometry/io/detail/record/growing_column.hpp>
#include <aerometry/numeric/error.hpp>

#include <array>
#include <cmath>
#include <optional>

namespace aerometry::detail {

/// Twelve digits drop the rounding of the division, so that 2500 Hz is exact.
[[nodiscard]] inline double rate_from_step(double step) { return round_to_digits(1 / step, 12); }

struct spacing {
  double step = 0;
  double jitter = 0;                 ///< the largest departure from an even grid, in steps
  std::optional<std::size_t> fault;  ///< the row that most breaks the regularity
};

/// Times count as regular if rounding can explain their departures. The limit is 0.3 of a step, by
/// choice: one missing row makes some step at least a third too long, while times printed with few
/// digits should pass.
template <class Times>
  requires requires(const Times& times) { times[times.size()]; }
[[nodiscard]] spacing spacing_of(const Times& times) {
  const std::size_t n = times.size();
  spacing found{(times[n - 1] - times[0]) / static_cast<double>(n - 1), 0, {}};
  std::array<double, 2> worst{-1, -1};  // of a step, and of a position
  std::array<std::size_t, 2> rows{1, 1};
  for (std::size_t i = 1; i < n; ++i) {
    const std::array misses{std::abs(times[i] - times[i - 1] - found.step),
                            std::abs(times[i] - times[0] - static_cast<double>(i) * found.step)};
    for (std::size_t k = 0; k < 2; ++k) {
      if (misses[k] > worst[k]) {
        worst[k] = misses[k];
        rows[k] = i;
      }
    }
  }
  found.jitter = worst[1] / found.step;
  if (!(found.step > 0 && std::isnormal(1 / found.step)) || worst[0] > 0.3 * found.step) {
    found.fault = rows[0];
  } else if (found.jitter > 0.3) {
    found.fault = rows[1];
  }
  return found;
}

/// Whether the values climb, apart from a few resets.
[[nodiscard]] bool mostly_rises(const growing_column& values);

/// Whether clock times [s] are those of test points, taken when each was ready: seconds apart, by
/// steps that differ by more than a clock's rounding, and with no step that most of them share.
[[nodiscard]] bool are_test_points(const growing_column& times);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/spacing.inl>
#endif
