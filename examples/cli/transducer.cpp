// aerometry step, sine and compensate: a transducer's dynamics, and the file that carries them.

#include "files.hpp"
#include "quantities.hpp"
#include "response_plots.hpp"

#include <aerometry/shock_tube/compensation.hpp>
#include <aerometry/shock_tube/transient_pressure.hpp>

namespace cli {
namespace {

using am::dimension;

std::vector<am::named_quantity> named(const am::measured_dynamics& system) {
  return {{"natural_frequency", system.natural_frequency, "Hz"},
          {"damping_ratio", system.damping_ratio},
          {"gain", system.gain}};
}

void save_dynamics(const std::string& path, const am::measured_dynamics& system,
                   const common_arguments& common, output& out) {
  if (path.empty()) {
    return;
  }
  auto& file = out.stage(path).stream();
  file << "# " << am::single_line(common.command_line) << "\n\n";
  for (const auto& each : named(system)) {
    file << each.name << " = { correlated = " << toml_string(each.name) << " }\n";
  }
  file << '\n' << correlated_toml(named(system));
}

/// The part of a record between two times [s].
std::pair<std::size_t, std::size_t> samples_between(const am::record& data, double from,
                                                    double to) {
  const auto index = [&](double time) {
    return static_cast<std::size_t>(std::clamp((time - data.start_time) * data.required_rate(), 0.0,
                                               static_cast<double>(data.length() - 1)));
  };
  return {index(from), index(to) - index(from) + 1};
}

void list_arrivals(const am::record& data, std::size_t k, output& out) {
  const auto samples = am::row_of(data.samples, k);
  const auto times = about_file(data.source, [&] {
    return am::arrival_times(samples, data.required_rate(), {.start_time = data.start_time});
  });
  std::vector<am::named_quantity> results;
  std::vector<double> levels;
  for (const auto& time : times) {
    results.push_back({text("arrival_time_", results.size() + 1), time, "s"});
    levels.push_back(samples[samples_between(data, time.value(), time.value()).first]);
  }
  out.show(readable_table(results));
  if (out.wants_report()) {
    out.page().add(am::plot("Arrivals", {"Time [s]"},
                            {with_unit(data.channels[k].name, data.channels[k].unit)})
                       .line("recorded", times_of(data, 0, data.length()), samples)
                       .line("arrivals", am::values_of(times), levels, am::stroke::points));
  }
  out.finish(quantity_table(results));
}

am::transient_budget read_budget(const setting& given, const quantity_reader& read) {
  given.allow({"sensitivity", "overshoots", "overshoot_rule", "acceleration", "flash", "others"});
  am::transient_budget parts{read.optional(given, "sensitivity", dimension::pressure_per_volt, 1)};
  if (given.has("overshoots")) {
    for (const auto& overshoot : given["overshoots"].items()) {
      parts.overshoots.push_back(overshoot.in_si(dimension::none));
    }
  }
  parts.rule = given.choose<am::overshoot_rule>(
      "overshoot_rule", {{"largest_as_limit", am::overshoot_rule::largest_as_limit},
                         {"correct_for_mean", am::overshoot_rule::correct_for_mean}});
  parts.acceleration = given.has("acceleration") ? given["acceleration"].in_si(dimension::none) : 0;
  parts.flash = given.has("flash") ? given["flash"].in_si(dimension::none) : 0;
  if (given.has("others")) {
    for (const auto& other : given["others"].items(setting::kind::table)) {
      parts.others.push_back(other.guard(
          [&] { return am::relative_error(other.key(), other.in_si(dimension::none)); }));
    }
  }
  return parts;
}

am::named_quantity peak_pressure(const setting& given, const quantity_reader& read,
                                 am::measured<double> peak, const std::string& unit, output& out) {
  const auto parts = read_budget(given, read);
  if (given.has("sensitivity") && unit.empty()) {
    out.warn({"The record gives no unit, and is taken as volts."});
  } else if (given.has("sensitivity")) {
    peak *=
        given["sensitivity"].guard([&] { return am::parse_unit(unit, dimension::voltage).scale; });
  }
  return {"peak_pressure", given.guard([&] { return am::transient_pressure(peak, parts); }),
          given.has("sensitivity") ? "Pa" : unit};
}

void add_compensation_plots(const am::record& data, std::size_t k,
                            const am::compensated_record& result,
                            const am::measured_dynamics& system, const am::array_1d& band,
                            const std::string& unit, am::report& page) {
  const double period = 1 / system.natural_frequency.value();
  const auto add = [&](const char* title, std::pair<std::size_t, std::size_t> range) {
    const auto part = [&](const double* values) {
      return std::span(values + range.first, range.second);
    };
    const auto times = times_of(data, range.first, range.second);
    page.add(am::plot(title, {"Time [s]"}, {with_unit(data.channels[k].name, unit)})
                 .line(system.gain == 1 ? "recorded" : "recorded, over the gain", times,
                       scaled(part(am::row_of(data.samples, k).data()), 1 / system.gain.value()))
                 .line_with_band("compensated", times, part(result.trace.values().data()),
                                 part(band.data())));
  };
  add("Whole record", {0, data.length()});
  add("Around the peak",
      samples_between(data, result.peak_time - 4 * period, result.peak_time + 12 * period));
}

}  // namespace

void run_step(const common_arguments& common, const step_arguments& arguments) {
  output out(common,
             (arguments.arrivals ? "Shock arrivals in " : "Step response in ") + common.record);
  const auto data = load_record(common.record, common.reading, out);
  const std::size_t k = chosen_channel(data, arguments.channel);
  if (arguments.arrivals) {
    return list_arrivals(data, k, out);
  }
  am::step_options options{.start_time = data.start_time};
  if (!arguments.window.empty()) {
    options.window = {arguments.window.at(0), arguments.window.at(1)};
  }
  const auto samples = am::row_of(data.samples, k);
  const auto step = about_file(
      data.source, [&] { return am::analyse_step(samples, data.required_rate(), options); });
  out.warn(step.warnings);
  const auto& unit = data.channels[k].unit;
  const std::vector<am::named_quantity> results{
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
  if (out.wants_report()) {
    const double arrival = step.arrival_time.value();
    const double length =
        std::min(step.window.high - arrival, 20 / step.dynamics.natural_frequency.value());
    const auto [first, count] = samples_between(data, arrival - length / 5, arrival + length);
    const auto times = times_of(data, first, count);
    const am::axis level{with_unit(data.channels[k].name, unit)};
    out.page()
        .add(am::plot("The step and its fit", {"Time [s]"}, level)
                 .line("recorded", times, samples.subspan(first, count))
                 .line("second-order fit", times,
                       am::tabulate(count, [&](std::size_t i) { return step.fitted(times(i)); }),
                       am::stroke::dashed))
        .add(am::plot("Whole record", {"Time [s]"}, level)
                 .line("recorded", times_of(data, 0, data.length()), samples)
                 .line("ends of the window", {step.window.low, step.window.high},
                       {step.baseline.value(), step.fitted(step.window.high)}, am::stroke::points));
  }
  save_dynamics(arguments.save, step.dynamics, common, out);
  out.finish(quantity_table(results));
}

void run_sine(const common_arguments& common, const std::string& save) {
  output out(common, "Second-order fit of " + common.record);
  const auto calibration = load_response(common.record, common.reading, out);
  const auto fit = about_file(common.record, [&] { return am::fit_second_order(calibration); });
  out.warn(fit.warnings);
  auto results = named(fit.dynamics);
  results.push_back({"residual", fit.residual});
  out.show(readable_table(results));
  response_plots()
      .with_band("fitted", am::response_of(fit.dynamics)
                               .evaluate(am::evenly_spaced(
                                   0, calibration.frequencies(calibration.size() - 1), 400)))
      .plain("measured", calibration, am::stroke::points)
      .add_to(out.page());
  save_dynamics(save, fit.dynamics, common, out);
  out.finish(quantity_table(results));
}

void run_compensate(const common_arguments& common, const compensate_arguments& arguments) {
  check_record_name(arguments.out);
  output out(common, "Compensation of " + common.record);
  const auto root = setting::load(common.settings, out);
  root.allow(quantity_reader::root_keys({"natural_frequency", "damping_ratio", "gain", "budget"}));
  const quantity_reader read(root);
  const am::measured_dynamics system{
      root.has("gain") ? read.positive(root["gain"], "gain", dimension::none) : 1.0,
      read.positive(root["natural_frequency"], "natural_frequency", dimension::frequency),
      read.positive(root["damping_ratio"], "damping_ratio", dimension::none)};
  auto data = load_record(common.record, common.reading, out);
  const std::size_t k = chosen_channel(data, arguments.channel);
  const auto result = about_file(data.source, [&] {
    return am::compensate(am::row_of(data.samples, k), data.required_rate(), system,
                          {data.start_time, arguments.cutoff, arguments.noise});
  });
  out.warn(result.warnings);

  // A gain other than 1 brings the trace into the unit of the calibration's input, which is not
  // known here.
  const auto unit = system.gain == 1 ? data.channels[k].unit : "";
  std::vector<am::named_quantity> results{
      {"baseline", result.baseline, unit},
      {"peak_time", result.peak_time, "s"},
      {"cutoff", result.cutoff, "Hz"},
      {"edge_samples", static_cast<double>(result.edge_samples)},
      {"peak", result.peak, unit}};
  if (const auto* budget = root.find("budget")) {
    if (budget->has("sensitivity") && system.gain != 1) {
      (*budget)["sensitivity"].fail("the gain already converts the output; give one or the other");
    }
    results.push_back(peak_pressure(*budget, read, result.peak, unit, out));
  }
  out.show(readable_table(results));
  const auto band = result.trace.limits().expanded;
  if (out.wants_report()) {
    add_compensation_plots(data, k, result, system, band, unit, out.page());
  }
  out.show(with_unit("Budget of the " + results.back().name, results.back().unit),
           am::budget(results.back().quantity));

  const auto name = data.channels[k].name;
  data.channels = {{name, unit}, {name + "_u95", unit}};
  data.samples = am::detail::unset_array(2, band.size());
  std::copy(
      band.begin(), band.end(),
      std::copy(result.trace.values().begin(), result.trace.values().end(), data.samples.data()));
  save_record(arguments.out, data, out);
  out.finish(quantity_table(results));
}

}  // namespace cli
