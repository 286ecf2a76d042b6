#pragma once
// The bodies of lab/correct.hpp.

#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/correct.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/lines/channel_filters.hpp>
#include <aerometry/lab/detail/lines/rms_simulation.hpp>
#include <aerometry/lab/detail/report/channel_plots.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <span>
#include <string>
#include <utility>

namespace aerometry::lab::detail {

[[nodiscard]] inline channel_summary pass_channel(std::span<const double> input,
                                                  std::span<double> output, double rate,
                                                  const std::string& name) {
  std::ranges::copy(input, output.begin());
  const auto level = level_of(input);
  return {level,
          level.rms,
          rate / 2,
          0,
          {},
          input.size() > 1 ? from_record(name, input, {.rate = rate})
                           : record_statistics{level.mean, 0.0, 1, 1}};
}

/// Filters the record's channels into a new array.
[[nodiscard]] inline filtered_record run_plans(const record& data,
                                               const std::vector<channel_plan>& plans,
                                               const run_options& options) {
  filtered_record result{unset_array(plans.size(), data.length()),
                         std::vector<channel_summary>(plans.size())};
  const auto run_one = [&](std::size_t k) {
    const auto& name = data.channels[k].name;
    const auto input = row_of(data.samples, k);
    const auto output = row_of(result.samples, k);
    const auto& filter = plans[k].filter;
    result.channels[k] = about_file(text(data.source, ", channel '", name, "'"), [&] {
      return filter ? filter_channel(*filter, input, output, name)
                    : pass_channel(input, output, data.required_rate(), name);
    });
  };
  parallel_for(plans.size(), options.threads, run_one, options.progress);
  return result;
}

inline void add_transducer_errors(channel_summary& summary, const rig& setup,
                                  const channel_plan& plan, job_writer& out) {
  const auto factor = conversion("Pa", plan.unit);
  const auto gain = setup.transducer_gain * plan.gain;
  if (!factor && setup.transducer_offset.standard_uncertainty() > 0) {
    out.warn(warning(
        "unit_assumed", about("the transducer's offset"),
        "The record gives no pressure unit, so the transducer's offset is added to it as Pa."));
  }
  summary.rms *= gain;
  summary.statistics.rms *= gain;
  summary.statistics.mean =
      summary.statistics.mean * gain + factor.value_or(1) * setup.transducer_offset;
}

/// A short record has few degrees of freedom, so its limits are Student's where K = 2 falls short.
[[nodiscard]] inline std::vector<cell> summary_row(const std::string& name,
                                                   const channel_summary& summary,
                                                   const channel_plan& plan) {
  const auto limit = [](const measured<double>& x) {
    return student_limit(x).value_or(x.expanded_uncertainty());
  };
  return {name,
          summary.statistics.mean.value(),
          summary.input.rms,
          summary.rms.value(),
          summary.rms.expanded_uncertainty(),
          summary.cutoff,
          static_cast<double>(summary.edge_samples),
          plan.unit,
          limit(summary.statistics.mean),
          limit(summary.statistics.rms - summary.rms),
          summary.variance_lost,
          plan.filter ? "filtered" : "passed through"};
}

/// Shows the intervals, and adds them to the row of each channel as rms_mc_low and rms_mc_high.
[[nodiscard]] inline std::vector<std::optional<interval>> simulate_channels(
    const rig& setup, const std::vector<channel_plan>& plans, const filtered_record& result,
    const monte_carlo_options& options, table& rows, job_writer& out) {
  std::vector<std::optional<interval>> intervals(plans.size());
  table shown{{"channel", "RMS ± U95", "Monte Carlo, 95 %", "unit"}};
  rows.columns.insert(rows.columns.end(), {"rms_mc_low", "rms_mc_high"});
  for (std::size_t k = 0; k < plans.size(); ++k) {
    if (plans[k].filter) {
      auto run = options;
      run.progress = partial_progress(options.progress, k, 1, plans.size());
      const auto drawn = simulate_rms(plans[k], row_of(result.samples, k), result.channels[k].rms,
                                      setup.transducer_gain * plans[k].gain, run);
      out.warn(drawn.warnings);
      intervals[k] = drawn.symmetric;
      shown.add_row({rows.rows[k][0], to_string(result.channels[k].rms),
                     interval_text(drawn.symmetric), plans[k].unit});
      rows.rows[k].insert(rows.rows[k].end(), {drawn.symmetric.low, drawn.symmetric.high});
    }
    rows.rows[k].resize(rows.columns.size());
  }
  out.show(shown);
  return intervals;
}

inline void plot_channels(const record& data, const std::vector<channel_plan>& plans,
                          const std::string& after, job_writer& out) {
  constexpr std::size_t most_plotted = 8;
  const auto progress = out.progress("plotting");
  std::size_t filtered = 0;
  for (std::size_t k = 0; k < plans.size(); ++k) {
    if (const auto& filter = plans[k].filter; filter && ++filtered <= most_plotted) {
      progress(static_cast<double>(filtered - 1) /
               static_cast<double>(std::min(plans.size(), most_plotted)));
      add_channel_plots(data, k, *filter, {after, plans[k].unit}, out.page());
    }
  }
  progress(1);
  if (filtered > most_plotted) {
    out.note(
        out.worded(message("The first ", most_plotted, " channels are plotted; choose others with ",
                           option_named("correct_options::channels"), ".")));
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE correct_result run_correct(const rig& setup, record data,
                                            const correct_options& options,
                                            const job_context& context) {
  job_writer out(
      (options.predict ? "Prediction from " : "Correction of ") + detail::short_name(data.source),
      context, setup.inputs);
  out.use_units(setup.units);
  const auto simulation = out.monte_carlo(options.trials, options.seed);
  detail::take_record(data, out);
  auto line_of = detail::named_lines(setup, data);
  if (!options.channels.empty()) {
    std::vector<const rig_line*> chosen;
    chosen.reserve(options.channels.size());
    for (const auto& name : options.channels) {
      chosen.push_back(line_of[data.index_of(name)]);
    }
    line_of = std::move(chosen);
    data = select_channels(std::move(data), options.channels);
  }
  detail::screen_all(data, context.threads, out);
  detail::channel_planner planner(setup, options, data.required_rate(), out);
  std::vector<detail::channel_plan> plans;
  const auto designing = out.progress("designing filters");
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    designing(static_cast<double>(k) / static_cast<double>(data.channels.size()));
    const auto samples = row_of(data.samples, k);
    plans.push_back(planner.plan(data.channels[k], samples, line_of[k]));
    if (const auto& filter = plans[k].filter) {
      out.warn(filter->warnings());
      if (const double factor = options.predict ? plans[k].reads : 1 / plans[k].reads;
          factor != 1) {
        std::ranges::for_each(samples, [factor](double& x) { x *= factor; });
      }
      if (options.remove_mean) {
        std::ranges::for_each(samples, [mean = level_of(samples).mean](double& x) { x -= mean; });
      }
    }
  }
  designing(1);
  const auto correcting = out.progress("correcting");
  correcting(0);
  auto result = detail::run_plans(data, plans, {context.threads, correcting});

  table rows{{"channel", "mean", "rms_in", "rms_out", "rms_u95", "cutoff_hz", "edge_samples",
              "unit", "mean_u95", "rms_sampling_u95", "variance_lost", "status"}};
  std::optional<std::size_t> first_filtered;
  repeated_warnings of_channels("Channel");
  for (std::size_t k = 0; k < plans.size(); ++k) {
    auto& summary = result.channels[k];
    if (plans[k].filter) {
      first_filtered = first_filtered.value_or(k);
      detail::add_transducer_errors(summary, setup, plans[k], out);
      auto warnings = summary.warnings;
      for (auto& each : summary.statistics.warnings.diagnostics()) {
        each.subject.clear();  // it is the channel
        warnings.add(std::move(each));
      }
      of_channels.add(data.channels[k].name, warnings);
    }
    rows.add_row(detail::summary_row(data.channels[k].name, summary, plans[k]));
  }
  out.warn_once(of_channels);
  out.say(detail::text(data.length(), " samples at ", data.required_rate(),
                       " Hz. The first and last edge_samples of a channel depend on what the "
                       "record does not hold."));
  out.show(rows);
  auto intervals = simulation
                       ? detail::simulate_channels(setup, plans, result, *simulation, rows, out)
                       : std::vector<std::optional<interval>>();
  if (first_filtered) {
    out.show("Budget of the RMS of " + data.channels[*first_filtered].name,
             budget(result.channels[*first_filtered].rms), plans[*first_filtered].unit);
  }
  if (out.wants_plots()) {
    detail::plot_channels(data, plans, options.predict ? "predicted" : "corrected", out);
  }
  for (std::size_t k = 0; k < plans.size(); ++k) {
    if (auto& column = data.channels[k]; column.unit != plans[k].unit) {
      // A name such as "p_V" holds the old unit.
      const bool suffix = !column.unit.empty() && column.name == column.heading &&
                          column.name.size() > column.unit.size() + 1 &&
                          column.name.ends_with(column.unit);
      column = {column.name.substr(0, column.name.size() - (suffix ? column.unit.size() + 1 : 0)),
                plans[k].unit};
    }
  }
  data.samples = std::move(result.samples);
  return {out.finish(streamed_table(std::move(rows))), std::move(data), std::move(result.channels),
          std::move(intervals)};
}

}  // namespace aerometry::lab
