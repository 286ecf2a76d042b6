#pragma once
// The job that finds a transducer's dynamics from a recorded step.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/channels.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/shock_tube/step_analysis.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// What run_step looks at.
struct step_job_options {
  std::string channel{};             ///< its name or number, if the record has several
  std::optional<interval> window{};  ///< s; see step_options::window
};

/// What run_step finds.
struct step_result : job_result {
  step_analysis step;  ///< its `dynamics` are for save_dynamics or run_compensate
};

namespace detail {

/// The first 20 periods with their fit, and the whole record with the window.
inline void add_step_plots(const record& data, std::size_t k, const step_analysis& step,
                           report& page) {
  const double arrival = step.arrival_time.value();
  const double length =
      std::min(step.window.high - arrival, 20 / step.dynamics.natural_frequency.value());
  const auto range = samples_between(data, arrival - length / 5, arrival + length);
  const auto times = times_of(data, range);
  const auto samples = row_of(data.samples, k);
  const auto level = axis_of(data.channels[k]);
  page.add(plot("The step and its fit", {"Time [s]"}, level)
               .line("recorded", times, samples.subspan(range.first, range.count))
               .line("second-order fit", times,
                     tabulate(range.count, [&](std::size_t i) { return step.fitted(times(i)); }),
                     stroke::dashed))
      .add(plot("Whole record", {"Time [s]"}, level)
               .line("recorded", times_of(data), samples)
               .line("ends of the window", {step.window.low, step.window.high},
                     {step.baseline.value(), step.fitted(step.window.high)}, stroke::points));
}

}  // namespace detail

/// Fits a second-order step to the first large front: see analyse_step.
[[nodiscard]] inline step_result run_step(const record& data, const step_job_options& options = {},
                                          const job_context& context = {}) {
  job_writer out("Step response in " + data.source, context);
  detail::take_record(data, out);
  const std::size_t k = detail::chosen_channel(data, options.channel, "step_job_options::channel");
  auto step = detail::about_file(data.source, [&] {
    return analyse_step(row_of(data.samples, k), data.required_rate(),
                        {data.start_time, options.window});
  });
  out.warn(step.warnings);
  const auto& unit = data.channels[k].unit;
  const std::vector<named_quantity> results{
      {"arrival_time", step.arrival_time, "s"},
      {"plateau", step.plateau, unit},
      {"overshoot", step.overshoot},
      {"rise_time", step.rise_time, "s"},
      {"natural_frequency", step.dynamics.natural_frequency, "Hz"},
      {"damping_ratio", step.dynamics.damping_ratio},
      {"ringing_frequency", step.ringing_frequency, "Hz"},
      {"baseline", step.baseline, unit},
      {"peak", step.peak, unit},
      {"noise", step.noise, unit},
      {"residual", step.residual},
      {"window_start", step.window.low, "s"},
      {"window_end", step.window.high, "s"}};
  out.show(readable_table(results));
  if (out.wants_plots()) {
    detail::add_step_plots(data, k, step, out.page());
  }
  return {out.finish(results), std::move(step)};
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
