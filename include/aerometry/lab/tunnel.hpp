#pragma once
// The jobs that give the test conditions of a tunnel, for one shot or a campaign.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/shots/shot_jobs.hpp>
#include <aerometry/lab/detail/shots/tunnel_analysis.hpp>

namespace aerometry::lab {

/// The conditions of one shot, with their sensitivities and the linearity check.
[[nodiscard]] inline tunnel_result run_tunnel(const setting& setup,
                                              const shot_options& options = {},
                                              const job_context& context = {}) {
  job_writer out("Test conditions of " + detail::short_name(setup.source()), context,
                 setup.as_given());
  return detail::run_one_shot(setup, detail::tunnel_analysis(setup, nullptr, options, out), out);
}

/// The same for each row of a table whose columns the settings name: see load_campaign. A shot that
/// fails is left out with a warning; the job fails only if all do.
[[nodiscard]] inline campaign_result run_campaign(const setting& setup, const record& campaign,
                                                  const shot_options& options = {},
                                                  const job_context& context = {}) {
  job_writer out("Test conditions of " + detail::short_name(campaign.source), context,
                 setup.as_given());
  detail::take_record(campaign, out);
  return detail::run_each_shot(setup, campaign,
                               detail::tunnel_analysis(setup, &campaign, options, out),
                               context.threads, out);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
