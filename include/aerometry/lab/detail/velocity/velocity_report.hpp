#pragma once
// The summary, plots and table of a velocity reduction.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/velocity/velocity_log.hpp>

#include <vector>

namespace aerometry::lab::detail {

void name_velocity_model(const velocity_inputs& inputs, const velocity_model& model,
                         job_writer& out);

void add_time_plot(const record& log, const measured_array& velocity, report& page);

/// u(V) and its budget against speed, from at most 400 rows spread over the speeds.
void add_speed_plots(const measured_array& velocity, report& page);

/// For a single reading: the same set-up at dynamic pressures from 1/400 of its own up to it.
[[nodiscard]] measured_array sweep_below(velocity_inputs inputs, const velocity_model& model,
                                         const std::vector<error_source>& sources);

void show_velocities(const velocity_inputs& inputs, const velocity_log& result,
                     const std::vector<interval>& drawn, job_writer& out);

[[nodiscard]] streamed_table velocity_table(const velocity_log& log,
                                            const std::vector<interval>& drawn);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/velocity/velocity_report.inl>
#endif
