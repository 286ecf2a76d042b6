#pragma once
// The bodies of lab/compensate.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/compensate.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE named_quantity peak_pressure(const transducer& sensor, measured<double> peak,
                                              const std::string& unit, job_writer& out) {
  if (sensor.sensitivity_in_volts && unit.empty()) {
    out.warn(warning("unit_assumed", about("the record"),
                     "The record gives no unit, and is taken as volts."));
  } else if (sensor.sensitivity_in_volts) {
    peak *= about_file(sensor.source + ", budget.sensitivity",
                       [&] { return parse_unit(unit, dimension::voltage).scale; });
  }
  return {"peak_pressure", transient_pressure(peak, sensor.budget.value()),
          sensor.sensitivity_in_volts ? "Pa" : unit};
}

inline void add_compensation_plots(const record& data, std::size_t k,
                                   const compensated_record& result,
                                   const measured_dynamics& system, const array_1d& band,
                                   const std::string& unit, report& page) {
  const double period = 1 / system.natural_frequency.value();
  const auto add = [&](const char* title, sample_range range) {
    const auto part = [&](const double* values) {
      return std::span(values + range.first, range.count);
    };
    const auto times = times_of(data, range);
    page.add(plot(title, {"Time [s]"}, {with_unit(data.channels[k].name, unit)})
                 .line(system.gain == 1 ? "recorded" : "recorded, over the gain", times,
                       scaled(part(row_of(data.samples, k).data()), 1 / system.gain.value()))
                 .line_with_band("compensated", times, part(result.trace.values().data()),
                                 part(band.data())));
  };
  add("Whole record", {0, data.length()});
  add("Around the peak",
      samples_between(data, result.peak_time - 4 * period, result.peak_time + 12 * period));
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE compensate_result run_compensate(const transducer& sensor, record data,
                                                  const compensate_options& options,
                                                  const job_context& context) {
  job_writer out("Compensation of " + detail::short_name(data.source), context, sensor.inputs);
  detail::take_record(data, out);
  const auto& system = sensor.dynamics;
  const std::size_t k =
      detail::chosen_channel(data, options.channel, "compensate_options::channel");
  out.warn(detail::faults_in(data, k));
  auto result = out.during("compensating", [&] {
    return detail::about_file(data.source, [&] {
      return compensate(row_of(data.samples, k), data.required_rate(), system,
                        {data.start_time, options.cutoff, options.noise});
    });
  });
  out.warn(result.warnings);

  // A gain other than 1 brings the trace into the unit of the calibration's input, which is not
  // known here.
  const auto unit = system.gain == 1 ? data.channels[k].unit : "";
  auto units = sensor.units;
  units.by_label["baseline"] = {data.channels[k].unit};
  out.use_units(std::move(units));
  std::vector<named_quantity> results{{"baseline", result.baseline, unit},
                                      {"peak_time", result.peak_time, "s"},
                                      {"cutoff", result.cutoff, "Hz"},
                                      {"edge_samples", static_cast<double>(result.edge_samples)},
                                      {"peak", result.peak, unit}};
  if (sensor.budget) {
    results.push_back(detail::peak_pressure(sensor, result.peak, unit, out));
  }
  out.show_results(results);
  out.name_model("the inverse of a second-order system, with a Gaussian low-pass");
  const auto band = result.trace.limits().expanded;
  if (out.wants_plots()) {
    detail::add_compensation_plots(data, k, result, system, band, unit, out.page());
  }
  out.show("Budget of the " + detail::replaced(results.back().name, "_", " "),
           budget(results.back().quantity), results.back().unit);

  detail::set_trace_and_band(data, {data.channels[k].name, unit}, result.trace.values(), band);
  return {out.finish(results), std::move(data), std::move(result)};
}

}  // namespace aerometry::lab
