#pragma once
// The job that lists the shocks of a timing channel.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/shock_tube/arrivals.hpp>

#include <string>

namespace aerometry::lab {

/// What run_arrivals looks at.
struct arrivals_job_options {
  std::string channel{};  ///< its name or number, if the record has several
};

/// What run_arrivals finds.
struct arrivals_result : job_result {
  measured_list times;  ///< s
};

/// Finds when each shock arrives: see arrival_times.
[[nodiscard]] arrivals_result run_arrivals(const record& data,
                                           const arrivals_job_options& options = {},
                                           const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/arrivals.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
