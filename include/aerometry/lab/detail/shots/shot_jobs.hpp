#pragma once
// Runs an analysis for one shot, or for each row of a campaign.

#include <aerometry/lab/detail/shots/shot_analysis.hpp>

namespace aerometry::lab::detail {

[[nodiscard]] tunnel_result run_one_shot(const setting& setup, const shot_analysis& analysis,
                                         job_writer& out);

struct analysed_campaign {
  std::vector<analysed_shot> shots{};
  std::vector<cell> names{};  ///< of each
};

/// Analyses each row that it can, and tells of them.
[[nodiscard]] analysed_campaign analyse_each_shot(const setting& setup, const record& campaign,
                                                  const shot_analysis& analysis,
                                                  std::size_t threads, job_writer& out);

[[nodiscard]] campaign_result run_each_shot(const setting& setup, const record& campaign,
                                            const shot_analysis& analysis, std::size_t threads,
                                            job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shot_jobs.inl>
#endif
