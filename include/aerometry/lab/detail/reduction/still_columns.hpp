#pragma once
// What the points of a test show of a column, beyond what the screen sees in its rows alone.

#include <aerometry/lab/detail/reduction/points_section.hpp>

namespace aerometry::lab::detail {

/// A warning if the column is still at some points though noisy at others, as a dead or railed
/// channel is; or if it hops between two steps that its stated errors do not hold.
[[nodiscard]] diagnostic_list doubts_of_stillness(const log_column& column,
                                                  const test_points& points);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/still_columns.inl>
#endif
