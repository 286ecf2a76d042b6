#pragma once
// The jobs that give the states of a shock tube with no nozzle, or the run for a wanted state.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/setting.hpp>

namespace aerometry::lab {

/// The states behind the incident and the reflected shock, with their sensitivities.
[[nodiscard]] tunnel_result run_shock(const setting& setup, const shot_options& options = {},
                                      const job_context& context = {});

/// The same for each row of a table, as in run_campaign.
[[nodiscard]] campaign_result run_shock_campaign(const setting& setup, const record& campaign,
                                                 const shot_options& options = {},
                                                 const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shock.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
