#pragma once
// The bodies of lab/tunnel.hpp.

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/shots/shot_jobs.hpp>
#include <aerometry/lab/detail/shots/tunnel_analysis.hpp>
#include <aerometry/lab/tunnel.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE tunnel_result run_tunnel(const setting& setup, const shot_options& options,
                                          const job_context& context) {
  job_writer out("Test conditions of " + detail::short_name(setup.source()), context,
                 setup.as_given());
  return detail::run_one_shot(setup, detail::tunnel_analysis(setup, nullptr, options, out), out);
}

AEROMETRY_INLINE campaign_result run_campaign(const setting& setup, const record& campaign,
                                              const shot_options& options,
                                              const job_context& context) {
  job_writer out("Test conditions of " + detail::short_name(campaign.source), context,
                 setup.as_given());
  detail::take_record(campaign, out);
  return detail::run_each_shot(setup, campaign,
                               detail::tunnel_analysis(setup, &campaign, options, out),
                               context.threads, out);
}

}  // namespace aerometry::lab
