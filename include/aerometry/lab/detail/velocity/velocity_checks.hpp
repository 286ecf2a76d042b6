#pragma once
// Whether first order holds for the velocities of a log: the linearity check and Monte Carlo.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/velocity/velocity_log.hpp>

#include <vector>

namespace aerometry::lab::detail {

/// The linearity check, at the slowest row that is not already marked as doubtful.
void check_first_order(const velocity_inputs& inputs, const velocity_model& model,
                       const velocity_log& result, job_writer& out);

/// The 95 % interval of each row.
[[nodiscard]] std::vector<interval> simulate_rows(velocity_inputs inputs,
                                                  const velocity_model& model,
                                                  const velocity_log& result,
                                                  const monte_carlo_options& options,
                                                  job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/velocity/velocity_checks.inl>
#endif
