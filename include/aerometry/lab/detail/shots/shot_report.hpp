#pragma once
// The summary, plots and table of a shot or a campaign.

#include <aerometry/lab/detail/shots/shot_analysis.hpp>

#include <array>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// An empty table of results and their sensitivities. `lead` are the columns before them.
[[nodiscard]] table shot_table(const shot_analysis& analysis, std::vector<std::string> lead);

void add_shot_rows(table& rows, const analysed_shot& shot, const std::vector<cell>& lead);

/// A row for each shot, under its name: each result with its U95.
[[nodiscard]] table wide_table(const std::vector<analysed_shot>& shots,
                               const std::vector<cell>& names);

void show_comparison(const analysed_shot& shot, job_writer& out, const std::string& prefix = "");

void show_shot(const shot_analysis& analysis, const analysed_shot& shot, job_writer& out);

/// Each main result but γ over the shots, and for repeats their scatter as in Mee's Table A1.
void show_campaign(const shot_analysis& analysis, const std::vector<analysed_shot>& shots,
                   job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shot_report.inl>
#endif
