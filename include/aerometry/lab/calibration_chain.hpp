#pragma once
// The job that goes from each shot's traces and fill to a gauge's dynamic sensitivity (Zhang et
// al., §3.1).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/calibrate.hpp>
#include <aerometry/lab/setting.hpp>

namespace aerometry::lab {

/// Takes the settings of run_shock with a table `gauge`, and a row of `campaign` for each shot, or
/// null for one shot. The errors that the shots share are kept.
[[nodiscard]] calibrate_result run_calibration_chain(const setting& setup, const record* campaign,
                                                     const shot_options& options = {},
                                                     const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/calibration_chain.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
