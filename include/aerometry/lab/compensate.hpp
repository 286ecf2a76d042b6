#pragma once
// The job that removes a transducer's dynamics from a transient record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/transducer_file.hpp>
#include <aerometry/shock_tube/compensation.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// What run_compensate looks at. compensation_options tells the defaults.
struct compensate_options {
  std::string channel{};           ///< its name or number, if the record has several
  std::optional<double> cutoff{};  ///< Hz, of the Gaussian low-pass
  std::optional<double> noise{};   ///< standard deviation, in the record's unit
};

/// What run_compensate finds. Its quantities include "peak", and "peak_pressure" if the transducer
/// has a budget.
struct compensate_result : job_result {
  aerometry::record record;  ///< the compensated channel and its U95
  compensated_record compensated;
};

namespace detail {

/// The peak through the transducer's budget, which it must have. `unit` is that of the peak.
[[nodiscard]] named_quantity peak_pressure(const transducer& sensor, measured<double> peak,
                                           const std::string& unit, job_writer& out);

}  // namespace detail

/// Compensates one channel, and gives its peak with the budget.
[[nodiscard]] compensate_result run_compensate(const transducer& sensor, record data,
                                               const compensate_options& options = {},
                                               const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/compensate.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
