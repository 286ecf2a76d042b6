// aerometry calibrate

#include "files.hpp"

#include <aerometry/shock_tube/dynamic_sensitivity.hpp>

namespace cli {

void run_calibrate(const common_arguments& common, const calibrate_arguments& arguments) {
  output out(common, "Dynamic sensitivity from " + common.record);
  const auto shots = load_table(common.record, common.reading, out);
  const auto column = [&](const std::string& name, am::dimension expected, std::string unit,
                          const char* si, const char* flag) {
    if (unit.empty() && shots.channels[shots.index_of(name)].unit.empty()) {
      out.warn({text("The column '", name, "' gives no unit and is taken as ", si, "; see ", flag,
                     ".")});
      unit = si;
    }
    return shots.in_si(name, expected, unit);
  };
  const auto pressures = column(arguments.pressure_column, am::dimension::pressure,
                                arguments.pressure_unit, "Pa", "--pressure-unit");
  const bool charge =
      arguments.output_unit == "pC" ||
      (arguments.output_unit.empty() &&
       am::detail::contains(shots.channels[shots.index_of(arguments.output_column)].name, "pC"));
  const std::string unit = charge ? "pC" : "V";
  const auto outputs = charge ? am::to_array(shots[arguments.output_column])
                              : column(arguments.output_column, am::dimension::voltage,
                                       arguments.output_unit, "V", "--output-unit");
  const auto result = about_file(common.record, [&] {
    return am::calibrate_sensitivity(am::exact(pressures), am::exact(outputs));
  });
  out.warn(result.warnings);

  const double sensitivity = result.single_use.value();
  const std::vector<am::named_quantity> results{
      {"sensitivity", result.single_use, "Pa/" + unit},
      {"sensitivity_sd", result.standard_deviation, "Pa/" + unit},
      {"sensitivity_relative_u95",
       result.single_use.expanded_uncertainty() / std::abs(sensitivity)},
      {"mean_sensitivity", result.mean, "Pa/" + unit},
      {"fitted_sensitivity", result.fitted, "Pa/" + unit},
      {"shots", static_cast<double>(pressures.size())}};
  out.show(readable_table(results));
  out.say(
      "The uncertainty of sensitivity is that of one use; mean_sensitivity has that of the mean.");
  const auto numbers =
      am::evenly_spaced(1, static_cast<double>(pressures.size()), pressures.size());
  const auto level = [&](double value) { return std::vector(pressures.size(), value); };
  out.page()
      .add(am::plot("Shots", {with_unit("Output", unit)}, {"Pressure [Pa]"})
               .line("fit through the origin", outputs, scaled(outputs, result.fitted.value()))
               .line("shots", outputs, pressures, am::stroke::points))
      .add(am::plot("Ratio of each shot", {"Shot"}, {with_unit("Sensitivity", "Pa/" + unit)})
               .line_with_band("mean, with the band of one use", numbers, level(sensitivity),
                               level(result.single_use.expanded_uncertainty()))
               .line("shots", numbers, result.ratios, am::stroke::points));
  out.finish(quantity_table(results));
}

}  // namespace cli
