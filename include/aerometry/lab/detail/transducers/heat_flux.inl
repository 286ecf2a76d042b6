#pragma once
// The bodies of lab/heat_flux.hpp.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/heat_flux.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE measured<double> kelvins_for(const channel& column,
                                              const std::optional<measured<double>>& scale,
                                              const char* option) {
  if (column.unit.empty()) {
    require(column.source != unit_source::unknown, why_no_unit(column));
    return with_warnings(
        scale.value_or(1.0),
        warning("unit_assumed", "'", naming(column.name), "' gives no unit, and is taken as ",
                scale ? "the unit of the scale" : "kelvins", "."));
  }
  if (const auto volts = find_unit(column.unit); volts && volts->measures == dimension::voltage) {
    require(scale.has_value(), "'", naming(column.name), "' is a voltage; give its K/V as ",
            option_named(option));
    return scale.value_or(1.0) * volts->scale;
  }
  return scale.value_or(1.0) * parse_unit(column.unit, dimension::temperature).scale;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE heat_flux_result run_heat_flux(record data, const heat_flux_options& options,
                                                const job_context& context) {
  using namespace detail;
  job_writer out("Heat flux from " + short_name(data.source), context);
  take_record(data, out);
  const std::size_t k = chosen_channel(data, options.channel, "heat_flux_options::channel");
  out.warn(faults_in(data, k));
  const auto heating = out.during("integrating", [&] {
    return about_file(data.source, [&] {
      return surface_heating(
          row_of(data.samples, k), data.required_rate(),
          {options.thermal_product,
           kelvins_for(data.channels[k], options.scale, "heat_flux_options::scale"),
           options.substrate},
          data.start_time);
    });
  });
  const auto& flux = heating.flux();
  out.warn(warnings_of(flux));
  const auto times = times_of(data);
  const double end = times(times.size() - 1);
  const auto window = options.window.value_or(
      interval{std::min(heating.onset() + 1 / data.required_rate(), end), end});
  const auto mean = about_file(data.source, [&] { return heating.mean_over(window); });
  std::vector<named_quantity> results{{"mean_heat_flux", mean, "W/m2"},
                                      {"window_start", window.low, "s"},
                                      {"window_end", window.high, "s"},
                                      {"onset_time", heating.onset(), "s"},
                                      {"temperature_rise", heating.rise_until(end), "K"},
                                      {"noise", heating.noise(), "W/m2"}};
  if (options.substrate) {
    results.push_back({"penetration_time", options.substrate->penetration_time(), "s"});
  }
  out.show_results(results);
  if (!options.substrate) {
    out.say(out.worded(message("The penetration time is not checked; for that give ",
                               option_named("slab::thickness"), " and ",
                               option_named("slab::diffusivity"), ".")));
  }
  out.say(
      "After a sudden start the first samples overshoot, by 27, 5 and 3 %. That is the method, and "
      "no peak of the flow.");
  out.name_model("a semi-infinite solid of constant properties, by Cook and Felderman's sum");
  const auto band = flux.expanded_uncertainties();
  if (out.wants_plots()) {
    out.page()
        .add(plot("Heat flux", {"Time [s]"}, {"Heat flux [W/m²]"})
                 .line_with_band("heat flux", times, flux.values(), band)
                 .line("mean", {window.low, window.high}, {mean.value(), mean.value()}))
        .add(plot("Record", {"Time [s]"}, axis_of(data.channels[k]))
                 .line("recorded", times, row_of(data.samples, k))
                 .marks("onset", {heating.onset()}));
  }
  stated_units units;
  for (const auto& row : budget(options.thermal_product).rows) {
    units.by_label[row.label] = {"J/(m² K s^½)"};
  }
  out.use_units(std::move(units));
  out.show("Budget of the mean heat flux", budget(mean), "W/m2");
  set_trace_and_band(data, {"heat_flux", "W/m2"}, flux.values(), band);
  return {out.finish(results), std::move(data), flux};
}

}  // namespace aerometry::lab
