#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/shots/shot_jobs.hpp>
#include <aerometry/lab/detail/shots/shot_report.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// A campaign's report shows the traces of its first so many shots.
inline constexpr std::size_t max_plotted_shots = 100;

/// A stage's progress, which any thread may tell again. A front stops a run when it is told.
class shared_progress {
 public:
  explicit shared_progress(progress_callback tell) : tell_(std::move(tell)) {}

  void tell(std::optional<double> done = {}) {
    const std::scoped_lock lock(telling_);
    done_ = done.value_or(done_);
    if (tell_) {
      tell_(done_);
    }
  }

 private:
  progress_callback tell_;
  std::mutex telling_;
  double done_ = 0;
};

/// How a shot's inputs were found. It outlives the traces, which are large.
struct trace_account {
  std::vector<std::string> notes;
  std::vector<plot> plots;
};

/// All is headed by `prefix`.
[[nodiscard]] inline trace_account account_of(const shot_traces& traces, const analysed_shot& shot,
                                              const std::string& prefix, bool plotted) {
  trace_account account{
      {},
      plotted ? traces.plots(prefix, find_result(shot.results, "stagnation_heat_flux"))
              : std::vector<plot>{}};
  merge_warnings(account.notes, traces.notes, prefix);
  return account;
}

[[nodiscard]] inline diagnostic_list all_warnings(diagnostic_list of_traces,
                                                  const analysed_shot& shot) {
  of_traces.merge(shot.warnings);
  of_traces.merge(aerometry::warnings_of(shot.results));
  return of_traces;
}

/// The cause of whatever error stops one shot, be it in a file or in a stage.
[[nodiscard]] inline std::optional<diagnostic> shot_refusal(const std::function<void()>& action) {
  try {
    return refusal_of(action);
  } catch (const file_error& error) {
    return stated_cause(error);
  } catch (const domain_error& error) {
    return stated_cause(error);
  }
}

AEROMETRY_INLINE tunnel_result run_one_shot(const setting& setup, const shot_analysis& analysis,
                                            job_writer& out) {
  auto so_far = analysis.start(0);
  analysed_shot shot;
  try {
    shot = out.during("analysing",
                      [&] { return setup.guard([&] { return analysis.analyse(so_far); }); });
  } catch (const file_error&) {
    out.warn(so_far.traces.warnings);  // they may tell why
    throw;
  }
  out.warn(so_far.traces.warnings);
  if (analysis.simulation) {
    auto options = *analysis.simulation;
    shared_progress progress(options.progress);
    options.progress = [&](double done) { progress.tell(done); };
    setup.guard([&] { analysis.simulate_shot(shot, options, [&] { progress.tell(); }); });
  }
  out.use_units(analysis.units());
  out.warn(all_warnings({}, shot));
  const auto account = account_of(so_far.traces, shot, "", out.wants_plots());
  std::ranges::for_each(account.notes, [&](const auto& note) { out.say(note); });
  show_shot(analysis, shot, out);
  std::ranges::for_each(account.plots, [&](const auto& figure) { out.page().add(figure); });
  if (const auto waves = out.wants_plots() ? analysis.wave_diagram(shot) : std::nullopt) {
    out.page().add(*waves);
  }
  auto rows = shot_table(analysis, {});
  add_shot_rows(rows, shot, {});
  return {out.finish(streamed_table(std::move(rows)), shot.results), std::move(shot)};
}

/// What becomes of one row of a campaign.
struct shot_outcome {
  analysed_shot shot;
  bool lacks_number = false;
  std::optional<diagnostic> refusal;
  diagnostic_list trace_warnings;
  trace_account account;
};

/// Tells the job nothing, so that it can run on any thread.
[[nodiscard]] inline shot_outcome try_shot(const record& campaign, std::size_t row,
                                           const shot_analysis& analysis, bool plotted,
                                           shared_progress& progress) {
  const auto number_column =
      campaign.find_text("shot") == nullptr ? campaign.find("shot") : std::nullopt;
  const double given = number_column ? campaign.samples(*number_column, row) : std::nan("");
  shot_outcome found;
  auto so_far = analysis.start(row);
  found.refusal = shot_refusal([&] {
    found.shot = analysis.analyse(so_far);
    if (const auto& run = analysis.simulation) {
      analysis.simulate_shot(found.shot, {.trials = run->trials, .seed = run->seed, .threads = 1},
                             [&] { progress.tell(); });
    }
  });
  found.shot.number = std::isnan(given) ? static_cast<double>(row + 1) : given;
  found.lacks_number = number_column && std::isnan(given);
  found.trace_warnings = so_far.traces.warnings;
  if (!found.refusal) {
    found.account = account_of(so_far.traces, found.shot,
                               text("Shot ", format_exact(found.shot.number), ": "), plotted);
  }
  return found;
}

AEROMETRY_INLINE analysed_campaign analyse_each_shot(const setting& setup, const record& campaign,
                                                     const shot_analysis& analysis,
                                                     std::size_t threads, job_writer& out) {
  if (!analysis.varies()) {
    setup.fail("no input names a column of " + campaign.source +
               "; write, for example, shock_speed = { column = \"Us\" }");
  }
  out.use_units(analysis.units());
  for (const auto& name : columns_named_in(setup)) {
    if (const auto column = campaign.find(name)) {
      out.warn(faults_in(campaign, *column, rows_are::separate));
    }
  }
  shared_progress shared(out.progress("shots"));
  const progress_callback progress = [&](double done) { shared.tell(done); };
  analysed_campaign all;
  auto& shots = all.shots;
  std::vector<trace_account> accounts;
  repeated_warnings of_rows("Row");
  repeated_warnings warnings("Shot");
  repeated_warnings failures("Shot", "left out");
  const auto take = [&](std::size_t row, shot_outcome found) {
    if (found.lacks_number) {
      of_rows.add(static_cast<double>(row + 1),
                  warning("shot_number_missing", "It has no shot number, and is listed as shot ",
                          row + 1, "."));
    }
    if (found.refusal) {
      warnings.add(found.shot.number, found.trace_warnings);
      return failures.add(found.shot.number, *found.refusal);
    }
    warnings.add(found.shot.number, all_warnings(found.trace_warnings, found.shot));
    const auto* names = campaign.find_text("shot");
    all.names.push_back(names != nullptr ? cell(names->cells[row]) : cell(found.shot.number));
    if (shots.size() >= max_plotted_shots) {
      found.account.plots.clear();
    }
    shots.push_back(std::move(found.shot));
    accounts.push_back(std::move(found.account));
  };
  // A batch at a time, so that the plots of only a few shots are held.
  constexpr std::size_t batch = 64;
  progress(0);
  for (std::size_t first = 0; first < campaign.length(); first += batch) {
    std::vector<shot_outcome> outcomes(std::min(batch, campaign.length() - first));
    const bool plotted = out.wants_plots() && shots.size() < max_plotted_shots;
    parallel_for(
        outcomes.size(), threads,
        [&](std::size_t k) {
          outcomes[k] = try_shot(campaign, first + k, analysis, plotted, shared);
        },
        partial_progress(progress, first, outcomes.size(), campaign.length()));
    for (std::size_t k = 0; k < outcomes.size(); ++k) {
      take(first + k, std::move(outcomes[k]));
    }
  }
  out.warn_once(of_rows);
  out.warn_once(failures);
  out.warn_once(warnings);
  if (shots.empty()) {
    fail<file_error>(file_place(campaign.source), ": no shot could be analysed. ",
                     failures.list().diagnostics().at(0));
  }
  out.say(text(shots.size(), " of ", campaign.length(), " shots were analysed."));
  if (const auto* names = campaign.find_text("shot")) {
    constexpr std::size_t most_named = 60;
    out.say(text("Shots are numbered by their rows, which name them ",
                 listed(names->cells, most_named), "."));
  }
  show_campaign(analysis, shots, out);
  for (std::size_t i = 0; i < shots.size(); ++i) {
    std::ranges::for_each(accounts[i].notes,
                          [&](const auto& note) { out.note(note, report_part::details); });
    std::ranges::for_each(accounts[i].plots,
                          [&](const auto& figure) { out.page(report_part::details).add(figure); });
    if (analysis.compares_models) {
      show_comparison(shots[i], out, text("Shot ", format_exact(shots[i].number), ". "));
    }
  }
  if (shots.size() > max_plotted_shots && !accounts[0].plots.empty()) {
    out.note(text("Only the traces of the first ", max_plotted_shots, " shots are shown."),
             report_part::details);
  }
  if (const auto waves = out.wants_plots() ? analysis.wave_diagram(shots[0]) : std::nullopt) {
    out.note(text("The waves are those of shot ", format_exact(shots[0].number), "."));
    out.page().add(*waves);
  }
  return all;
}

AEROMETRY_INLINE campaign_result run_each_shot(const setting& setup, const record& campaign,
                                               const shot_analysis& analysis, std::size_t threads,
                                               job_writer& out) {
  auto [shots, names] = analyse_each_shot(setup, campaign, analysis, threads, out);
  auto rows = analysis.is_wide ? wide_table(shots, names) : shot_table(analysis, {"shot"});
  for (std::size_t i = 0; i < shots.size() && !analysis.is_wide; ++i) {
    add_shot_rows(rows, shots[i], {names[i]});
  }
  return {out.finish(streamed_table(std::move(rows))), std::move(shots)};
}

}  // namespace aerometry::lab::detail
