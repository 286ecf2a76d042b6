#pragma once
// The bodies of lab/correct.hpp.

#include <aerometry/io/detail/record/sample_store.hpp>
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

[[nodiscard]] inline channel_summary pass_channel(const sample_source& input,
                                                  const sample_target& output, double rate,
                                                  const std::string& name) {
  record_accumulator statistics(name, {.rate = rate});
  statistics.expect(input.size());
  peak_search peaks;
  input.for_each_block([&](std::size_t first, std::span<const double> samples) {
    output.put(first, samples);
    statistics.push(samples);
    peaks.take(first, samples);
  });
  const auto level = level_over(input);
  return {level,
          level.rms,
          rate / 2,
          0,
          {},
          input.size() > 1 ? statistics.result() : record_statistics{level.mean, 0.0, 1, 1},
          0,
          peaks.range.high,
          peaks.range.low};
}

/// A channel as its filter takes it: divided by what the sensor reads, and perhaps less its mean.
[[nodiscard]] inline sample_source prepared(const sample_source& recorded, const channel_plan& plan,
                                            const correct_options& options) {
  if (!plan.filter || (plan.reads == 1 && !options.remove_mean)) {
    return recorded;
  }
  const double factor = options.predict ? plan.reads : 1 / plan.reads;
  const double mean = options.remove_mean ? level_over(recorded).mean : 0;
  return sample_source(recorded.size(), [=](std::size_t first, std::span<double> out) {
    std::vector<double> buffer;
    std::ranges::transform(recorded.part(first, out.size(), buffer), out.begin(),
                           [=](double x) { return (x - mean) * factor; });
  });
}

/// One channel, into its row of the store. `limits` takes each sample's U95, if that is wanted.
[[nodiscard]] inline channel_summary run_plan(const channel_plan& plan, const sample_source& input,
                                              sample_store& store, std::size_t row,
                                              const sample_target* limits,
                                              const std::string& name) {
  if (plan.slow) {
    return plan.slow->run(input, store.target(row), limits, name);
  }
  const auto& filter =
      plan.filter.value();  // NOLINT(bugprone-unchecked-optional-access): it throws
  auto summary = filter_channel(filter, input, store.target(row), name);
  if (limits != nullptr) {
    write_sample_limits(filter, input, plan.sensor, *limits, summary.end_shift);
  }
  if (plan.theory != nullptr && plan.pascals) {
    line_records sides{store.source(row), input, filter.rate(), *plan.pascals, plan.zero};
    if (filter.kernel().options.action == filter_action::apply) {
      std::swap(sides.tap, sides.transducer);
    }
    summary.warnings.merge(linear_range_warnings(*plan.theory, sides, summary));
    finish_summary(summary, input.size());
  }
  for (auto* level : {&summary.statistics.mean, &summary.highest, &summary.lowest}) {
    *level = *level * plan.sensor.gain + plan.sensor.offset;
  }
  summary.rms *= plan.sensor.gain;
  summary.statistics.rms *= plan.sensor.gain;
  return summary;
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
    const std::vector<channel_plan>& plans, const sample_store& store,
    const std::vector<channel_summary>& channels, const monte_carlo_options& options, table& rows,
    job_writer& out) {
  std::vector<std::optional<interval>> intervals(plans.size());
  table shown{{"channel", "RMS ± U95", "Monte Carlo, 95 %", "unit"}};
  rows.columns.insert(rows.columns.end(), {"rms_mc_low", "rms_mc_high"});
  for (std::size_t k = 0; k < plans.size(); ++k) {
    if (plans[k].filter) {
      auto run = options;
      run.progress = partial_progress(options.progress, k, 1, plans.size());
      const auto drawn =
          simulate_rms(plans[k], store.source(k), channels[k].rms, plans[k].sensor.gain, run);
      out.warn(drawn.warnings);
      intervals[k] = drawn.symmetric;
      shown.add_row({rows.rows[k][0], to_string(channels[k].rms), interval_text(drawn.symmetric),
                     plans[k].unit});
      rows.rows[k].insert(rows.rows[k].end(), {drawn.symmetric.low, drawn.symmetric.high});
    }
    rows.rows[k].resize(rows.columns.size());
  }
  out.show(shown);
  return intervals;
}

/// Shows the main results, and adds the extreme samples to the row of each channel.
inline void add_peaks(const std::vector<channel_plan>& plans,
                      const std::vector<channel_summary>& channels, table& rows, job_writer& out) {
  table shown{{"channel", "mean ± U95", "RMS as recorded", "RMS ± U95", "highest ± U95",
               "lowest ± U95", "unit"}};
  rows.columns.insert(rows.columns.end(), {"max", "max_u95", "min", "min_u95"});
  for (std::size_t k = 0; k < plans.size(); ++k) {
    for (const auto& peak : {channels[k].highest, channels[k].lowest}) {
      rows.rows[k].insert(rows.rows[k].end(), {peak.value(), peak.expanded_uncertainty()});
    }
    const auto& each = channels[k];
    shown.add_row({rows.rows[k][0], cell_of(each.statistics.mean),
                   round_to_digits(each.input.rms, 4), cell_of(each.rms), cell_of(each.highest),
                   cell_of(each.lowest), plans[k].unit});
  }
  out.show(shown);
}

/// Both sides of the line, and the correction by itself, at up to some thousand samples.
inline void add_slow_plots(const record& data, std::size_t k, const sample_source& input,
                           const sample_source& output, report& page) {
  constexpr std::size_t most_points = 4000;
  const std::size_t stride = input.size() / most_points + 1;
  const auto thinned = [&](const auto& at) {
    return tabulate((input.size() - 1) / stride + 1, [&](std::size_t i) { return at(i * stride); });
  };
  const auto times = thinned([&](std::size_t i) {
    return data.start_time + static_cast<double>(i) / data.required_rate();
  });
  const auto up = axis_of(data.channels[k]);
  page.heading(data.channels[k].name);
  page.add(plot("Trace", {"Time [s]"}, up)
               .line("recorded", times, thinned([&](std::size_t i) { return input.at(i); }))
               .line("corrected", times, thinned([&](std::size_t i) { return output.at(i); })));
  page.add(plot("Correction", {"Time [s]"}, up)
               .line("corrected less recorded", times,
                     thinned([&](std::size_t i) { return output.at(i) - input.at(i); })));
}

inline void warn_of_unused_options(const rig& setup, const correct_options& options,
                                   job_writer& out) {
  if (options.order != correct_options().order &&
      (options.shape == roll_off::steep || options.shape == roll_off::gaussian)) {
    out.warn(warning("option_unused", option_named("correct_options::order"),
                     " is not used, since a steep or Gaussian low-pass has no order."));
  }
  const auto has_table = [](const rig_line& each) { return !each.response_file.empty(); };
  const auto has_options = [](const rig_line& each) {
    return each.response_options != response_table_options();
  };
  if (!options.response && std::ranges::none_of(setup.lines, has_table) &&
      std::ranges::any_of(setup.lines, has_options)) {
    out.warn(warning("option_unused",
                     "The options of a response table are not used, since there is none."));
  }
}

inline void plot_channels(const record& data, const std::vector<channel_plan>& plans,
                          const sample_store& store, const correct_options& options,
                          job_writer& out) {
  constexpr std::size_t most_plotted = 8;
  const auto progress = out.progress("plotting");
  std::size_t filtered = 0;
  for (std::size_t k = 0; k < plans.size(); ++k) {
    if (const auto& filter = plans[k].filter; filter && ++filtered <= most_plotted) {
      progress(static_cast<double>(filtered - 1) /
               static_cast<double>(std::min(plans.size(), most_plotted)));
      const auto input = prepared(data.source_of(k), plans[k], options);
      plans[k].slow ? add_slow_plots(data, k, input, store.source(k), out.page())
                    : add_channel_plots(
                          data, k, input, *filter,
                          {options.predict ? "predicted" : "corrected", plans[k].unit}, out.page());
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
  detail::take_record(data, out, true);
  detail::warn_of_unused_options(setup, options, out);
  auto line_of = detail::named_lines(setup, data, out);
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
  std::vector<std::size_t> limited;  // the channels that get one of their U95
  const auto designing = out.progress("designing filters");
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    designing(static_cast<double>(k) / static_cast<double>(data.channels.size()));
    std::vector<double> buffer;
    plans.push_back(planner.plan(data.channels[k],
                                 data.source_of(k).part(0, sample_source::usual_block, buffer),
                                 line_of[k]));
    if (const auto& filter = plans[k].filter) {
      out.warn(filter->warnings());
      limited.insert(limited.end(), options.sample_u95 ? 1 : 0, k);
    }
  }
  designing(1);

  const auto correcting = out.progress("correcting");
  correcting(0);
  detail::sample_store store(plans.size() + limited.size(), data, options.npy_file);
  std::vector<channel_summary> channels(plans.size());
  const auto run_one = [&](std::size_t k) {
    const auto& name = data.channels[k].name;
    const auto input = detail::prepared(data.source_of(k), plans[k], options);
    const auto place = std::ranges::find(limited, k);
    const auto limits =
        place == limited.end()
            ? sample_target()
            : store.target(plans.size() + static_cast<std::size_t>(place - limited.begin()));
    channels[k] = detail::about_file(detail::text(data.source, ", channel '", name, "'"), [&] {
      return plans[k].filter
                 ? detail::run_plan(plans[k], input, store, k,
                                    place == limited.end() ? nullptr : &limits, name)
                 : detail::pass_channel(input, store.target(k), data.required_rate(), name);
    });
  };
  detail::parallel_for(plans.size(), context.threads, run_one, correcting);

  table rows{{"channel", "mean", "rms_in", "rms_out", "rms_u95", "cutoff_hz", "edge_samples",
              "unit", "mean_u95", "rms_sampling_u95", "variance_lost", "status"}};
  std::optional<std::size_t> first_filtered;
  repeated_warnings of_channels("Channel");
  for (std::size_t k = 0; k < plans.size(); ++k) {
    const auto& summary = channels[k];
    if (plans[k].filter) {
      first_filtered = first_filtered.value_or(k);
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
                       "record does not hold."),
          report_part::tables);
  out.show(rows, report_part::tables);
  auto intervals = simulation
                       ? detail::simulate_channels(plans, store, channels, *simulation, rows, out)
                       : std::vector<std::optional<interval>>();
  detail::add_peaks(plans, channels, rows, out);
  if (first_filtered) {
    out.show("Budget of the RMS of " + data.channels[*first_filtered].name,
             budget(channels[*first_filtered].rms), plans[*first_filtered].unit);
  }
  if (out.wants_plots()) {
    detail::plot_channels(data, plans, store, options, out);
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
  for (const std::size_t k : limited) {
    data.channels.push_back({data.channels[k].name + "_u95", data.channels[k].unit});
  }
  store.move_into(data);
  return {out.finish(streamed_table(std::move(rows))), std::move(data), std::move(channels),
          std::move(intervals)};
}

}  // namespace aerometry::lab
