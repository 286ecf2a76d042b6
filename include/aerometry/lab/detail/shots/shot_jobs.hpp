#pragma once
// Runs an analysis for one shot, or for each row of a campaign.

#include <aerometry/lab/detail/shots/shot_report.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// A campaign's report shows the traces of its first so many shots.
inline constexpr std::size_t max_plotted_shots = 100;

/// How a shot's inputs were found. It outlives the traces, which are large.
struct trace_account {
  std::vector<std::string> notes;
  std::vector<plot> plots;
};

/// Also passes on the shot's warnings. All is headed by `prefix`.
[[nodiscard]] inline trace_account account_of(const analysed_shot& shot, const shot_traces& traces,
                                              const std::string& prefix, bool plotted,
                                              job_writer& out) {
  out.warn(traces.warnings, prefix);
  out.warn(shot.warnings, prefix);
  out.warn(warnings_of(shot.results), prefix);
  trace_account account{{},
                        plotted && out.wants_plots() ? traces.plots(prefix) : std::vector<plot>{}};
  merge_warnings(account.notes, traces.notes, prefix);
  return account;
}

/// The message of whatever error stops one shot, be it in a file or in a stage.
[[nodiscard]] inline std::optional<std::string> shot_refusal(const std::function<void()>& action) {
  try {
    return refusal_of(action);
  } catch (const file_error& error) {
    return error.what();
  } catch (const domain_error& error) {
    return error.what();
  }
}

[[nodiscard]] inline tunnel_result run_one_shot(const setting& setup, const shot_analysis& analysis,
                                                job_writer& out) {
  auto so_far = analysis.start(0);
  analysed_shot shot;
  try {
    shot = setup.guard([&] { return analysis.analyse(so_far); });
  } catch (const file_error&) {
    out.warn(so_far.traces.warnings);  // they may tell why
    throw;
  }
  const auto account = account_of(shot, so_far.traces, "", true, out);
  std::ranges::for_each(account.notes, [&](const auto& note) { out.say(note); });
  std::ranges::for_each(account.plots, [&](const auto& figure) { out.page().add(figure); });
  show_shot(analysis, shot, out);
  auto rows = shot_table(analysis, {});
  add_shot_rows(rows, shot, {});
  return {out.finish(streamed_table(std::move(rows)), shot.results), std::move(shot)};
}

[[nodiscard]] inline campaign_result run_each_shot(const setting& setup, const record& campaign,
                                                   const shot_analysis& analysis, job_writer& out) {
  if (!analysis.varies()) {
    setup.fail("no input names a column of " + campaign.source +
               "; write, for example, shock_speed = { column = \"Us\" }");
  }
  auto rows = shot_table(analysis, {"shot"});
  const auto number_column = campaign.find("shot");
  const auto progress = out.progress("shots");
  std::vector<analysed_shot> shots;
  std::vector<trace_account> accounts;
  warning_list failures;
  for (std::size_t row = 0; row < campaign.length(); ++row) {
    const double given = number_column ? campaign.samples(*number_column, row) : std::nan("");
    const double number = std::isnan(given) ? static_cast<double>(row + 1) : given;
    if (number_column && std::isnan(given)) {
      out.warn(
          {text("Row ", row + 1, " has no shot number, and is listed as shot ", row + 1, ".")});
    }
    const auto name = "Shot " + format_exact(number);
    auto so_far = analysis.start(row);
    if (const auto refusal = shot_refusal([&] { shots.push_back(analysis.analyse(so_far)); })) {
      out.warn(so_far.traces.warnings, name + ": ");
      out.warn({failures.emplace_back(text(name, " is left out: ", *refusal))});
    } else {
      shots.back().number = number;
      add_shot_rows(rows, shots.back(), {number});
      accounts.push_back(account_of(shots.back(), so_far.traces, name + ": ",
                                    shots.size() <= max_plotted_shots, out));
    }
    progress(static_cast<double>(row + 1) / static_cast<double>(campaign.length()));
  }
  if (shots.empty()) {
    fail<file_error>(campaign.source, ": no shot could be analysed. ", failures.at(0));
  }
  out.say(text(shots.size(), " of ", campaign.length(), " shots were analysed."));
  show_campaign(analysis, shots, out);
  for (std::size_t i = 0; i < shots.size(); ++i) {
    std::ranges::for_each(accounts[i].notes, [&](const auto& note) { out.note(note); });
    std::ranges::for_each(accounts[i].plots, [&](const auto& figure) { out.page().add(figure); });
    if (analysis.compares_models) {
      show_comparison(shots[i], out, text("Shot ", format_exact(shots[i].number), ". "));
    }
  }
  if (shots.size() > max_plotted_shots && !accounts[0].plots.empty()) {
    out.note(text("Only the traces of the first ", max_plotted_shots, " shots are shown."));
  }
  return {out.finish(streamed_table(std::move(rows))), std::move(shots)};
}

}  // namespace aerometry::lab::detail
