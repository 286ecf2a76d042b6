#pragma once
// Carries out a test's survey_items.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>

#include <vector>

namespace aerometry::lab::detail {

struct survey_findings {
  std::vector<named_quantity> quantities;  ///< those with one value for each sweep
  std::vector<shown_quantity> at_points;   ///< those that differ from point to point
  std::vector<named_quantity> budgeted;    ///< the quantities but for slopes
};

/// Each point gets all of them as its comparisons.
[[nodiscard]] survey_findings run_survey(const test_plan& plan, const shown_quantity& swept,
                                         point_lookup& lookup, std::vector<test_point>& points);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/survey.inl>
#endif
