#pragma once
// The jobs that give the states of a shock tube with no nozzle, or the run for a wanted state.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/shots/shot_jobs.hpp>
#include <aerometry/lab/detail/shots/tube_analysis.hpp>

namespace aerometry::lab {

/// The states behind the incident and the reflected shock, with their sensitivities.
[[nodiscard]] inline tunnel_result run_shock(const setting& setup, const shot_options& options = {},
                                             const job_context& context = {}) {
  job_writer out("Shock states of " + detail::short_name(setup.source()), context,
                 setup.as_given());
  return detail::run_one_shot(setup, detail::tube_analysis(setup, nullptr, options, out), out);
}

/// The same for each row of a table, as in run_campaign.
[[nodiscard]] inline campaign_result run_shock_campaign(const setting& setup,
                                                        const record& campaign,
                                                        const shot_options& options = {},
                                                        const job_context& context = {}) {
  job_writer out("Shock states of " + detail::short_name(campaign.source), context,
                 setup.as_given());
  detail::take_record(campaign, out);
  return detail::run_each_shot(
      setup, campaign, detail::tube_analysis(setup, &campaign, options, out), context.threads, out);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
