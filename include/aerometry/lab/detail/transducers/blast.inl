#pragma once
// The bodies of lab/blast.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/blast.hpp>
#include <aerometry/lab/compensate.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// `scale` brings the record's readings into `unit`.
[[nodiscard]] inline std::vector<named_quantity> blast_quantities(const blast_wave& wave,
                                                                  const measured<double>& scale,
                                                                  const std::string& unit) {
  const auto of_impulse = unit.empty() ? "s" : unit + " s";
  std::vector<named_quantity> results{{"arrival_time", wave.arrival_time, "s"}};
  const auto add = [&](const char* name, const std::optional<measured<double>>& x,
                       const std::string& own_unit, const measured<double>& factor = 1.0) {
    if (x) {
      results.push_back({name, *x * factor, own_unit});
    }
  };
  add("recorded_peak", wave.recorded_peak, unit, scale);
  add("fitted_peak", wave.fitted.peak, unit, scale);
  add("positive_duration", wave.positive_duration, "s");
  add("positive_impulse", wave.positive_impulse, of_impulse, scale);
  add("decay_number", wave.fitted.decay, "");
  if (const auto& negative = wave.negative) {
    add("negative_peak", negative->peak, unit, scale);
    add("negative_duration", negative->duration, "s");
    add("negative_impulse", negative->impulse, of_impulse, scale);
  }
  if (wave.second) {
    add("second_shock_time", wave.second->arrival_time, "s");
    add("second_shock_height", wave.second->height, unit, scale);
  }
  add("baseline", wave.baseline, unit, scale.value());
  add("window_start", wave.window.low, "s");
  add("window_end", wave.window.high, "s");
  return results;
}

/// Zhang's budget. Its overshoot belongs to a peak that is read from the trace, and all else to
/// both.
[[nodiscard]] inline std::vector<named_quantity> through_budget(const transducer& gauge,
                                                                const blast_wave& wave,
                                                                const measured<double>& scale,
                                                                const std::string& unit,
                                                                job_writer& out) {
  auto common = gauge;
  auto& parts = common.budget.emplace(gauge.budget.value_or(transient_budget()));
  const auto overshoots = std::exchange(parts.overshoots, {});
  const auto [name, factor, own_unit] = peak_pressure(common, scale, unit, out);
  std::vector<named_quantity> results{{name, factor * wave.fitted.peak, own_unit},
                                      {"impulse", factor * wave.positive_impulse, own_unit + " s"}};
  if (wave.recorded_peak) {
    results.push_back({"recorded_peak_pressure",
                       factor * *wave.recorded_peak *
                           (overshoots.empty() ? 1.0 : overshoot_factor(overshoots, parts.rule)),
                       own_unit});
  }
  return results;
}

inline void add_blast_plots(const record& data, std::size_t k, const blast_wave& wave,
                            report& page) {
  const double arrival = wave.arrival_time.value();
  const double duration = wave.fitted.duration.value();
  const friedlander<double> fitted{wave.fitted.peak.value(), duration, wave.fitted.decay.value()};
  const auto samples_in = [&](sample_range range) {
    return row_of(data.samples, k).subspan(range.first, range.count);
  };
  const auto curve = [&](double time) {
    return wave.baseline.value() + fitted.pressure(time - arrival);
  };
  const auto shown =
      samples_between(data, arrival - duration / 5, arrival + 1.3 * wave.positive_duration.value());
  const auto times = evenly_spaced(arrival, arrival + duration, 200);
  const auto up = axis_of(data.channels[k]);
  page.add(plot("The positive phase and its fit", {"Time [s]"}, up)
               .line("recorded", times_of(data, shown), samples_in(shown))
               .line("Friedlander's wave", times,
                     tabulate(times.size(), [&](std::size_t i) { return curve(times(i)); }),
                     stroke::dashed)
               .marks("window of the fit", {wave.window.low, wave.window.high}));
  const auto window = samples_between(data, wave.window.low, wave.window.high);
  const auto within = times_of(data, window);
  page.add(residual_plot("Residuals of the fit", {"Time [s]"}, up, within,
                         tabulate(window.count, [&](std::size_t i) {
                           return samples_in(window)[i] - curve(within(i));
                         })));
  plot whole("Whole record", {"Time [s]"}, up);
  whole.line("recorded", times_of(data), row_of(data.samples, k));
  page.add(whole.marks("shocks", wave.second
                                     ? std::vector{arrival, wave.second->arrival_time.value()}
                                     : std::vector{arrival}));
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE blast_result run_blast(const record& data, const blast_job_options& options,
                                        const job_context& context) {
  using namespace detail;
  const auto& gauge = options.gauge;
  job_writer out("Blast wave in " + short_name(data.source), context,
                 gauge ? gauge->inputs : table());
  take_record(data, out);
  require(options.gain != 0, option_named("blast_job_options::gain"), " is 0");
  const std::size_t k = chosen_channel(data, options.channel, "blast_job_options::channel");
  out.warn(faults_in(data, k));
  const auto samples = row_of(data.samples, k);
  blast_options own{data.start_time, options.window, {}, options.time_constant};
  if (gauge) {
    own.gauge = {1, gauge->dynamics.natural_frequency.value(),
                 gauge->dynamics.damping_ratio.value()};
    out.use_units(gauge->units);
  }
  auto wave = out.during("fitting", [&] {
    return about_file(data.source,
                      [&] { return analyse_blast(samples, data.required_rate(), own); });
  });
  out.warn(wave.warnings);

  // A gauge's gain brings the trace into the unit of its calibration's input, which is not known
  // here.
  const auto unit = gauge && gauge->dynamics.gain != 1 ? "" : data.channels[k].unit;
  const auto scale = 1 / (options.gain * (gauge ? gauge->dynamics.gain : 1.0));
  auto results = blast_quantities(wave, scale, unit);
  auto peak = *std::ranges::find(results, "fitted_peak", &named_quantity::name);
  if (gauge && wave.recorded_peak) {
    const auto compensated = about_file(data.source, [&] {
      return compensate(samples, data.required_rate(), gauge->dynamics, {data.start_time});
    });
    out.warn(compensated.warnings);
    results.push_back({"compensated_peak", compensated.peak / options.gain, unit});
  }
  if (gauge && gauge->budget) {
    const auto pressures = through_budget(*gauge, wave, scale, unit, out);
    results.insert(results.end(), pressures.begin(), pressures.end());
    peak = pressures[0];
  } else if (scale.standard_uncertainty() == 0) {
    out.say(out.worded(
        message("The uncertainties hold no error of the gauge's sensitivity; for that give ",
                option_named("blast_job_options::gain"), " or ",
                option_named("blast_job_options::gauge"), ".")));
  }
  out.show_results(results);
  out.say(
      "The recorded peak holds any ringing of the gauge, and is short of the wave's if the gauge "
      "is slow. The pressures are side-on or reflected, as the gauge faced.");
  out.name_model("Friedlander's wave for the peak, and the record itself for the impulses");
  if (out.wants_plots()) {
    add_blast_plots(data, k, wave, out.page());
  }
  auto units = gauge ? gauge->units : stated_units();
  units.by_label["fit of the peak"] = {data.channels[k].unit};
  for (const auto* time : {"fit of the duration", "zero crossing"}) {
    units.by_label[time] = {"ms", {.scale = 1e-3}};
  }
  for (const auto* time : {"rise of the front", "place of the front"}) {
    units.by_label[time] = {"µs", {.scale = 1e-6}};
  }
  out.use_units(std::move(units));
  out.show("Budget of the " + replaced(peak.name, "_", " "), budget(peak.quantity), peak.unit);
  return {out.finish(results), std::move(wave)};
}

}  // namespace aerometry::lab
