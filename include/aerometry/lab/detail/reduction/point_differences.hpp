#pragma once
// The table `[differences]`. What two points share of their errors cancels by itself.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Each point less the baseline's that agrees with it in the other keys and in the swept quantity.
void add_difference(const setting& given, const test_plan& plan, const std::string& swept,
                    point_lookup& lookup, std::vector<test_point>& points,
                    repeated_warnings& warnings);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/point_differences.inl>
#endif
