#pragma once
// The table `[goal]`: how good each input must be.

#include <aerometry/lab/detail/reduction/reduction_plan.hpp>
#include <aerometry/lab/test_point.hpp>

namespace aerometry::lab::detail {

/// For each input that matters: the U95 that would reach the goal if that input alone were changed,
/// and the one that would if all took an equal share.
void show_goal(const setting& given, const test_point& point, const test_plan& plan,
               job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/goal_section.inl>
#endif
