#pragma once
// The bodies of lab/calibrate.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/calibrate.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <utility>
#include <vector>

namespace aerometry::lab {

AEROMETRY_INLINE calibrate_result run_calibrate(const record& shots,
                                                const calibrate_options& options,
                                                const job_context& context) {
  job_writer out("Dynamic sensitivity from " + detail::short_name(shots.source), context);
  for (const auto& [name, option] :
       {std::pair{options.pressure_column, "calibrate_options::pressure_column"},
        {options.output_column, "calibrate_options::output_column"}}) {
    detail::require(!name.empty(), detail::option_named(option), " is required");
  }
  detail::take_record(shots, out);
  for (const auto& name : {options.pressure_column, options.output_column}) {
    detail::require_whole(shots, shots.index_of(name));
    out.warn(detail::faults_in(shots, shots.index_of(name), detail::rows_are::separate));
  }
  const auto column = [&](const std::string& name, dimension expected, std::string unit,
                          const char* si, const char* option) {
    const auto& header = shots.channels[shots.index_of(name)];
    out.warn(detail::overruled_unit(header, unit));
    if (unit.empty() && header.unit.empty() && header.source != unit_source::unknown) {
      out.warn(detail::warning("unit_assumed", "The column '", detail::naming(name),
                               "' gives no unit and is taken as ", si, "; see ",
                               detail::option_named(option), "."));
      unit = si;
    }
    return shots.in_si(name, expected, unit);
  };
  const auto pressures = column(options.pressure_column, dimension::pressure_difference,
                                options.pressure_unit, "Pa", "calibrate_options::pressure_unit");
  const auto& output = shots.channels[shots.index_of(options.output_column)];
  const bool charge = options.output_unit.empty()
                          ? output.unit == "pC" || detail::contains(output.name, "pC")
                          : options.output_unit == "pC";
  const std::string unit = charge ? "pC" : "V";
  auto outputs = charge ? to_array(shots[options.output_column])
                        : column(options.output_column, dimension::voltage, options.output_unit,
                                 "V", "calibrate_options::output_unit");
  measured<double> offset;
  auto result = out.during("fitting", [&] {
    return detail::about_file(shots.source, [&] {
      offset = options.fit_offset ? output_offset(exact(pressures), exact(outputs)) : 0.0;
      auto net = exact(outputs);
      std::ranges::for_each(net, [&](auto& each) { each -= offset; });
      outputs = to_array(values_of(net));
      return calibrate_sensitivity(exact(pressures), net);
    });
  });
  const auto results =
      detail::show_calibration(result, pressures, outputs, unit,
                               options.fit_offset ? std::optional(offset) : std::nullopt, out);
  return {out.finish(results), std::move(result)};
}

AEROMETRY_INLINE std::vector<named_quantity> detail::show_calibration(
    const dynamic_sensitivity& result, const numbers& pressures, const numbers& outputs,
    const std::string& unit, const std::optional<measured<double>>& offset, job_writer& out) {
  out.warn(result.warnings);
  const double sensitivity = result.single_use.value();
  std::vector<named_quantity> results{
      {"sensitivity", result.single_use, "Pa/" + unit},
      {"sensitivity_sd", result.standard_deviation, "Pa/" + unit},
      {"sensitivity_relative_u95",
       result.single_use.expanded_uncertainty() / std::abs(sensitivity)},
      {"mean_sensitivity", result.mean, "Pa/" + unit},
      {"fitted_sensitivity", result.fitted, "Pa/" + unit},
      {"shots", static_cast<double>(pressures.size())}};
  if (offset) {
    results.push_back({"offset", *offset, unit});
  }
  out.show_results(results);
  out.say(
      "The uncertainty of sensitivity is that of one use; mean_sensitivity has that of the mean.");
  out.name_model(detail::text("a pressure in proportion to the output",
                              offset ? " less its offset" : "",
                              ", with the mean of the shots' ratios"));
  if (out.wants_plots()) {
    const auto places = evenly_spaced(1, static_cast<double>(pressures.size()), pressures.size());
    const auto level = [&](double value) { return std::vector(pressures.size(), value); };
    out.page()
        .add(plot("Shots", {with_unit("Output", unit)}, {"Pressure [Pa]"})
                 .line("fit through the origin", outputs,
                       detail::scaled(outputs, result.fitted.value()))
                 .line("shots", outputs, pressures, stroke::points))
        .add(detail::residual_plot(
            "Residuals of the fit", {with_unit("Output", unit)}, {"Pressure [Pa]"}, outputs,
            tabulate(
                outputs.size(),
                [&](std::size_t i) { return pressures[i] - result.fitted.value() * outputs[i]; })))
        .add(plot("Ratio of each shot", {"Shot"}, {with_unit("Sensitivity", "Pa/" + unit)})
                 .line_with_band("mean, with the band of one use", places, level(sensitivity),
                                 level(result.single_use.expanded_uncertainty()))
                 .line("shots", places, result.ratios, stroke::points));
  }
  return results;
}

}  // namespace aerometry::lab
