#pragma once
// Reduces all points of a test, batch by batch of its logs.

#include <aerometry/lab/detail/reduction/point_reducer.hpp>

#include <optional>
#include <vector>

namespace aerometry::lab::detail {

struct reduced_points {
  std::vector<test_point> points{};
  std::vector<result_figures> figures{};  ///< of each one's results
  std::size_t chosen = 0;  ///< the index of the point for the budgets, whose log is still held
};

/// Reduces every point that it can. The chosen one has the number `wanted`, or else is in the
/// middle.
[[nodiscard]] reduced_points reduce_points(test_plan& plan, const point_reducer& reducer,
                                           const std::optional<std::size_t>& wanted);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduced_points.inl>
#endif
