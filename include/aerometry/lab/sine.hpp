#pragma once
// The job that finds a transducer's dynamics from a sine calibration.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/lab/transducer_file.hpp>

namespace aerometry::lab {

/// What run_sine finds.
struct sine_result : job_result {
  sine_fit fit;  ///< its `dynamics` are for save_dynamics or run_compensate
};

/// Fits a second-order system to a measured response: see fit_second_order.
[[nodiscard]] sine_result run_sine(const named_response& calibration,
                                   const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/sine.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
