#pragma once
// The job that chooses the free dimensions of a rig's line.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/tubing/design.hpp>

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>

namespace aerometry::lab {

/// What a front may add to the settings of a design.
struct design_job_options {
  std::optional<design_goal> goal{};    ///< in place of the settings'
  std::optional<std::size_t> trials{};  ///< of the flatness under the tolerances; by default 10,000
  std::uint64_t seed = 1;               ///< of those draws; the search has none
};

/// What run_design finds. Its quantities are the chosen dimensions, as "length_2", and the quality;
/// then the same for any robust design, as "robust_length_2".
struct design_result : job_result {
  lab::rig rig;          ///< with the chosen sizes, for run_tube or run_correct
  setting rig_settings;  ///< the same in the units of the design's settings; see write_rig
  line_design design;
  std::optional<line_design> robust;  ///< beside the flattest, if there are tolerances
};

/// Designs the line of a rig whose settings have a table `[design]`: see design_line. With no free
/// dimension, it judges the line as it is.
[[nodiscard]] design_result run_design(const setting& setup, const design_job_options& options = {},
                                       const job_context& context = {});

/// Writes the designed line as an ordinary rig, with each quantity as the settings wrote it.
void write_rig(std::ostream& out, const design_result& result, const std::string& comment = "");

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/design.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
