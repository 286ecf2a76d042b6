#pragma once
// The job that removes a rig's pressure lines from a record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/correct_options.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <optional>
#include <vector>

namespace aerometry::lab {

/// What run_correct finds.
struct correct_result : job_result {
  aerometry::record record;  ///< the chosen channels, corrected; streamed if the input is
  std::vector<channel_summary> channels;  ///< each mean and RMS includes the transducer's errors
  /// If asked for, the 95 % interval of each channel's RMS; none for one that passes through.
  std::vector<std::optional<interval>> monte_carlo;
};

/// Corrects each channel for its line. Move the record in to save a copy. With
/// correct_options::response, the rig may be empty.
[[nodiscard]] correct_result run_correct(const rig& setup, record data,
                                         const correct_options& options = {},
                                         const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/correct.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
