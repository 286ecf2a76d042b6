#pragma once
// The bodies of lab/step.hpp.

#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/lab/step.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/step_spectrum.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace aerometry::lab {

AEROMETRY_INLINE measured_dynamics step_result::dynamics() const {
  detail::require(step.has_value(),
                  "the trace does not show the transducer's dynamics, so there is no calibration");
  return step.value_or(step_analysis()).dynamics;
}

}  // namespace aerometry::lab

namespace aerometry::lab::detail {

/// The first 20 periods with their fit.
inline void add_fit_plot(const record& data, std::size_t k, const step_analysis& step,
                         report& page) {
  const double arrival = step.arrival_time.value();
  const double length =
      std::min(step.window.high - arrival, 20 / step.dynamics.natural_frequency.value());
  const auto range = samples_between(data, arrival - length / 5, arrival + length);
  const auto times = times_of(data, range);
  page.add(plot("The step and its fit", {"Time [s]"}, axis_of(data.channels[k]))
               .line("recorded", times, row_of(data.samples, k).subspan(range.first, range.count))
               .line("second-order fit", times,
                     tabulate(range.count, [&](std::size_t i) { return step.fitted(times(i)); }),
                     stroke::dashed));
}

/// Over the whole window of the fit.
inline void add_step_residuals(const record& data, std::size_t k, const step_analysis& step,
                               report& page) {
  const auto range = samples_between(data, step.window.low, step.window.high);
  const auto times = times_of(data, range);
  const auto recorded = row_of(data.samples, k).subspan(range.first);
  page.add(residual_plot(
      "Residuals of the fit", {"Time [s]"}, axis_of(data.channels[k]), times,
      tabulate(range.count, [&](std::size_t i) { return recorded[i] - step.fitted(times(i)); })));
}

/// The whole record, with the level behind each front and the window of the fit.
inline void add_fronts_plot(const record& data, std::size_t k, const trace_fronts& found,
                            const std::optional<step_analysis>& step, report& page) {
  std::vector<double> times;
  std::vector<double> levels;
  for (const auto& each : found.fronts) {
    times.insert(times.end(),
                 {each.arrival_time.value(), each.arrival_time.value(), each.plateau.high});
    levels.insert(levels.end(),
                  {(each.level - each.jump).value(), each.level.value(), each.level.value()});
  }
  plot whole("Whole record", {"Time [s]"}, axis_of(data.channels[k]));
  whole.line("recorded", times_of(data), row_of(data.samples, k))
      .line("fronts", times, levels, stroke::dashed);
  if (step) {
    whole.line("ends of the window", {step->window.low, step->window.high},
               {step->baseline.value(), step->fitted(step->window.high)}, stroke::points);
  }
  page.add(whole);
}

/// A shock that arrives in the ringing of another is not found as a front, but it ends the fit,
/// and moves the level away from the fit's.
inline void warn_of_hidden_front(const trace_fronts& found, const step_analysis& step,
                                 job_writer& out) {
  for (std::size_t j = 0; j < found.fronts.size(); ++j) {
    const auto& each = found.fronts[j];
    const double excess = std::abs((each.level - step.baseline - step.plateau).value());
    if (each.plateau.low < step.window.high && each.plateau.high > step.window.high &&
        excess > std::max(0.05 * std::abs(step.plateau.value()),
                          2 * step.plateau.expanded_uncertainty())) {
      out.warn(warning("fronts_merged", "The level behind front ", j + 1,
                       " is not that of the fit, which ends at ", step.window.high,
                       " s. Another front may arrive there, and be merged into that level."));
    }
  }
}

[[nodiscard]] inline step_options part_of(const record& data, const step_job_options& options,
                                          job_writer& out) {
  step_options part{data.start_time, options.window};
  if (part.window && part.window->low >= 0 && part.window->high < data.start_time) {
    out.warn(warning("window_shifted", "The window ends before the record starts, at ",
                     data.start_time, " s, so it is counted from there."));
    part.window = {data.start_time + part.window->low, data.start_time + part.window->high};
  }
  return part;
}

[[nodiscard]] inline std::vector<named_quantity> step_quantities(
    const trace_fronts& found, const std::optional<step_analysis>& step, const std::string& unit) {
  const auto& first = found.fronts[0];
  std::vector<named_quantity> results{{"arrival_time", first.arrival_time, "s"},
                                      {"plateau", first.jump, unit},
                                      {"baseline", found.baseline, unit}};
  if (step) {
    results = {{"arrival_time", step->arrival_time, "s"},
               {"plateau", step->plateau, unit},
               {"overshoot", step->overshoot},
               {"rise_time", step->rise_time, "s"},
               {"natural_frequency", step->dynamics.natural_frequency, "Hz"},
               {"damping_ratio", step->dynamics.damping_ratio},
               {"ringing_frequency", step->ringing_frequency, "Hz"},
               {"baseline", step->baseline, unit},
               {"peak", step->peak, unit},
               {"noise", step->noise, unit},
               {"residual", step->residual},
               {"window_start", step->window.low, "s"},
               {"window_end", step->window.high, "s"}};
  }
  for (std::size_t j = 0; j < found.fronts.size(); ++j) {
    const auto& each = found.fronts[j];
    results.insert(results.end(), {{text("front_", j + 1, "_arrival_time"), each.arrival_time, "s"},
                                   {text("front_", j + 1, "_level"), each.level, unit},
                                   {text("front_", j + 1, "_jump"), each.jump, unit}});
  }
  return results;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE step_result run_step(const record& data, const step_job_options& options,
                                      const job_context& context) {
  job_writer out("Step response in " + detail::short_name(data.source), context);
  detail::take_record(data, out);
  const std::size_t k = detail::chosen_channel(data, options.channel, "step_job_options::channel");
  out.warn(detail::faults_in(data, k));
  const auto samples = row_of(data.samples, k);
  const auto part = detail::part_of(data, options, out);
  trace_fronts fronts;
  std::optional<step_analysis> step;
  detail::about_file(data.source, [&] {
    fronts = out.during("finding fronts",
                        [&] { return find_fronts(samples, data.required_rate(), part); });
    try {
      step =
          out.during("fitting", [&] { return analyse_step(samples, data.required_rate(), part); });
      out.warn(step->warnings);
    } catch (const unresolved_step_error& error) {
      out.warn(
          detail::warning("no_dynamics", "Only arrivals and levels are given, since ", error, "."));
    }
  });
  if (step) {
    detail::warn_of_hidden_front(fronts, *step, out);
  }
  const auto results = detail::step_quantities(fronts, step, data.channels[k].unit);
  out.show_results(results);
  out.name_model(step ? "the step response of a second-order system" : "levels between fronts");
  if (out.wants_plots()) {
    if (step) {
      detail::add_fit_plot(data, k, *step, out.page());
      detail::add_step_residuals(data, k, *step, out.page(report_part::details));
    }
    detail::add_fronts_plot(data, k, fronts, step, out.page());
  }
  return {out.finish(results), std::move(step), std::move(fronts)};
}

AEROMETRY_INLINE response_result run_step_response(const record& data,
                                                   const step_job_options& options,
                                                   const job_context& context) {
  using namespace detail;
  job_writer out("Response from the step in " + short_name(data.source), context);
  take_record(data, out);
  const std::size_t k = chosen_channel(data, options.channel, "step_job_options::channel");
  out.warn(faults_in(data, k));
  auto response = about_file(data.source, [&] {
    return response_from_step(row_of(data.samples, k), data.required_rate(),
                              part_of(data, options, out));
  });
  out.warn(response.warnings);
  out.say(text("The response has ", response.size(), " rows, up to ",
               format_number(response.frequencies(response.size() - 1), 3), " Hz."));
  out.name_model("a linear gauge, and a pressure that rises at once");
  if (out.wants_plots()) {
    response_plots().with_band("from the step", response).add_to(out.page());
  }
  return {finish_response_table(response, {}, out), {response, data.source}, {}, 0};
}

}  // namespace aerometry::lab
