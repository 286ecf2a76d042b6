#pragma once
// How evenly a column of times advances.

#include <aerometry/io/detail/record/growing_column.hpp>
#include <aerometry/numeric/error.hpp>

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
[[nodiscard]] spacing spacing_of(const growing_column& times);

/// Whether the values climb, apart from a few resets.
[[nodiscard]] bool mostly_rises(const growing_column& values);

/// Whether clock times [s] are those of test points, taken when each was ready: seconds apart, by
/// steps that differ by more than a clock's rounding, and with no step that most of them share.
[[nodiscard]] bool are_test_points(const growing_column& times);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/spacing.inl>
#endif
