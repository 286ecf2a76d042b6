#pragma once
// The bodies of lab/shock.hpp.

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/shots/shot_jobs.hpp>
#include <aerometry/lab/detail/shots/tube_analysis.hpp>
#include <aerometry/lab/shock.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE tunnel_result run_shock(const setting& setup, const shot_options& options,
                                         const job_context& context) {
  job_writer out("Shock states of " + detail::short_name(setup.source()), context,
                 setup.as_given());
  return detail::run_one_shot(setup, detail::tube_analysis(setup, nullptr, options, out), out);
}

AEROMETRY_INLINE campaign_result run_shock_campaign(const setting& setup, const record& campaign,
                                                    const shot_options& options,
                                                    const job_context& context) {
  job_writer out("Shock states of " + detail::short_name(campaign.source), context,
                 setup.as_given());
  detail::take_record(campaign, out);
  return detail::run_each_shot(
      setup, campaign, detail::tube_analysis(setup, &campaign, options, out), context.threads, out);
}

}  // namespace aerometry::lab
