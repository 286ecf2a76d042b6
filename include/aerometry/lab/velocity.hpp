#pragma once
// The job that gives air velocity by the pneumometric method.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/velocity/velocity_log.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace aerometry::lab {

/// The choices of run_velocity.
struct velocity_options {
  std::optional<std::size_t> trials{};  ///< adds Monte Carlo intervals, from so many in each row
  std::uint64_t seed = 1;
};

/// What run_velocity finds.
struct velocity_result : job_result {
  velocity_inputs inputs;  ///< as read from the settings, with the calibrations worked out
  velocity_model model;
  velocity_log log;                   ///< one row for a single reading
  std::vector<interval> monte_carlo;  ///< if asked for, the 95 % interval of each row [m/s]
};

/// Reduces the single reading that the settings hold.
[[nodiscard]] velocity_result run_velocity(const setting& setup,
                                           const velocity_options& options = {},
                                           const job_context& context = {});

/// Reduces each row of a log whose columns the settings name: see load_table.
[[nodiscard]] velocity_result run_velocity(const setting& setup, const record& log,
                                           const velocity_options& options = {},
                                           const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/velocity/velocity.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
