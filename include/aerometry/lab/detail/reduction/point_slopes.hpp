#pragma once
// The table `[slopes]`.

#include <aerometry/lab/detail/reduction/point_sweeps.hpp>

#include <vector>

namespace aerometry::lab::detail {

/// The slope of each sweep, between two limits.
[[nodiscard]] std::vector<named_quantity> add_slope(const setting& given, point_lookup& lookup,
                                                    std::vector<test_point>& points,
                                                    job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/point_slopes.inl>
#endif
