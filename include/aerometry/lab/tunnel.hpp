#pragma once
// The jobs that give the test conditions of a tunnel, for one shot or a campaign.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/setting.hpp>

namespace aerometry::lab {

/// The conditions of one shot, with their sensitivities and the linearity check.
[[nodiscard]] tunnel_result run_tunnel(const setting& setup, const shot_options& options = {},
                                       const job_context& context = {});

/// The same for each row of a table whose columns the settings name: see load_campaign. A shot that
/// fails is left out with a warning; the job fails only if all do.
[[nodiscard]] campaign_result run_campaign(const setting& setup, const record& campaign,
                                           const shot_options& options = {},
                                           const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/tunnel.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
