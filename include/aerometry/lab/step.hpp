#pragma once
// The job that finds a transducer's dynamics from a recorded step.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response.hpp>
#include <aerometry/shock_tube/step_analysis.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// What run_step looks at.
struct step_job_options {
  std::string channel{};             ///< its name or number, if the record has several
  std::optional<interval> window{};  ///< s; see step_options::window
};

/// What run_step finds.
struct step_result : job_result {
  /// Its `dynamics` are for save_dynamics or run_compensate. There is none if no model fits the
  /// trace.
  std::optional<step_analysis> step;
  trace_fronts fronts;

  /// The transducer's dynamics, or an error if the trace shows none.
  [[nodiscard]] measured_dynamics dynamics() const;
};

/// Gives each front's arrival and level, and fits a second-order step to the first large one: see
/// find_fronts and analyse_step.
[[nodiscard]] step_result run_step(const record& data, const step_job_options& options = {},
                                   const job_context& context = {});

/// The gauge's frequency response from the same step, with no model, as a table that load_response
/// reads: see response_from_step.
[[nodiscard]] response_result run_step_response(const record& data,
                                                const step_job_options& options = {},
                                                const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/step.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
