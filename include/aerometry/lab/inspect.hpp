#pragma once
// The job that shows what was read from a record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/results_file.hpp>
#include <aerometry/signal/statistics.hpp>

#include <vector>

namespace aerometry::lab {

/// What run_inspect finds.
struct inspect_result : job_result {
  std::vector<signal_level> levels;  ///< of each channel
};

/// Lists the channels with their units, rate, mean and RMS, and what was left out; plots the
/// first 16.
[[nodiscard]] inspect_result run_inspect(const record& data, const job_context& context = {});

/// Lists saved results with their uncertainties, and gives the budgets of the first 16.
[[nodiscard]] job_result run_inspect_results(const saved_results& saved,
                                             const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/inspect.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
