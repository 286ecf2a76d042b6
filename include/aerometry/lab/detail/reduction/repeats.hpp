#pragma once
// A test's true precision is the scatter between its repeated points and runs (AIAA S-071A). What
// the points' own precision does not explain of it becomes a further error of every point.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>
#include <aerometry/lab/detail/reduction/point_reducer.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Adds that error to the results and to their `figures`, and reports the repeatability.
void pool_repeats(const setting& root, const test_plan& plan, const std::string& swept,
                  const point_lookup& lookup, std::vector<test_point>& points,
                  std::vector<result_figures>& figures);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/repeats.inl>
#endif
