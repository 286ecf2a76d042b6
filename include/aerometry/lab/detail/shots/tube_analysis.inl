#pragma once

#include <aerometry/lab/detail/shots/model_settings.hpp>
#include <aerometry/lab/detail/shots/tube_analysis.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <string>
#include <string_view>

namespace aerometry::lab::detail {

AEROMETRY_INLINE tube_analysis::tube_analysis(const setting& root, const record* campaign,
                                              const shot_options& options, job_writer& out)
    : shot_analysis(root, campaign, options, out) {
  // A tunnel's file serves too, for its tube alone.
  auto allowed = tube_keys(nozzle_keys());
  allowed.insert(allowed.end(), {"wanted", "gauge"});
  root.allow(allowed);
  std::string unused;
  for (const auto key : nozzle_keys()) {
    unused += root.has(key) ? text(unused.empty() ? "" : ", ", key) : "";
  }
  if (!unused.empty()) {
    out.warn(warning("key_unused", "A shock tube has no nozzle, so these keys are not used: ",
                     naming(unused), "."));
  }
  out.name_model("one-dimensional, inviscid shocks in " + gas_in_words(root, tube.model));
  const auto* gauge = root.find("gauge");
  if (const auto* speed = root.find("shock_speed");
      speed != nullptr &&
      (speed->has("stations") || speed->has("positions") || speed->has("spacings")) &&
      !speed->has("end_wall") && !(gauge != nullptr && speed->has("attenuation"))) {
    out.warn(warning(
        "speed_not_at_end_wall",
        "The shock speed is the mean between the stations. A shock slows, so the states at the "
        "end wall "
        "are likely below their intervals; give end_wall, its position, for the speed there."));
  }
  budgets = main_results = tube.add_fill(out);
  tube.add_gases_and_driver(out);
  if (gauge != nullptr) {
    gauge->allow({"wall", "output"});
    std::ignore = (*gauge)["wall"];  // it has no default
    inputs.gauge_is_in_end_wall = gauge->choose<bool>("wall", {{"end", true}, {"side", false}});
    inputs.add_any((*gauge)["output"], dimension::voltage);
    main_results = {"shock_mach_number", "pressure_step", "output", "sensitivity"};
    budgets = {"sensitivity"};
    return;
  }
  if (tube.has_driver()) {
    budgets.emplace_back(
        main_results.emplace_back(tube.is_planned() ? "shock_speed" : "driver_pressure"));
  }
  budgets.insert(budgets.end(), {"reflected_temperature", "reflected_pressure",
                                 "incident_temperature", "incident_pressure"});
  main_results.insert(main_results.end(),
                      {"incident_pressure", "incident_temperature", "incident_density",
                       "reflected_pressure", "reflected_temperature", "reflected_density"});
}

AEROMETRY_INLINE std::vector<named_quantity> tube_analysis::results_of(
    const measured_list& x, const tube_shot<measured<double>>& run,
    const shock_conditions<measured<double>>& states, diagnostic_list& warnings) const {
  auto results = named_results(states, tube.model.mixture_of(tube.fractions(values_of(x))));
  results.insert(results.begin(),
                 {{"fill_pressure", run.fill_pressure, "Pa"},
                  {"shock_speed", run.shock_speed, "m/s"},
                  {"shock_mach_number", run.shock_speed / states.fill.sound_speed}});
  std::ranges::move(tube.results(x, run, warnings), std::back_inserter(results));
  if (const auto output = inputs.among(x, "output")) {
    require(states.reflected || !inputs.gauge_is_in_end_wall, "there is no reflected state");
    require(*output != 0, "the gauge's output is 0");
    const auto step =
        quantity_of(states, inputs.gauge_is_in_end_wall ? shock_quantity::reflected_pressure
                                                        : shock_quantity::incident_pressure) -
        run.fill_pressure;
    results.insert(results.end(), {{"pressure_step", step, "Pa"},
                                   {"output", *output, "V"},
                                   {"sensitivity", step / *output, "Pa/V"}});
  }
  return results;
}

AEROMETRY_INLINE std::vector<named_quantity> tube_analysis::results_at(
    const std::vector<double>& x) const {
  const auto run = tube.run(x);
  diagnostic_list unheeded;
  return results_of(
      {x.begin(), x.end()}, {run.fill_pressure, run.fill_temperature, run.shock_speed},
      map_states<measured<double>>(shock_states(run, tube.model, tube.fractions(x)),
                                   [](double each) { return measured<double>(each); }),
      unheeded);
}

AEROMETRY_INLINE void tube_analysis::solve(analysed_shot& shot) const {
  const auto run = tube.run(shot.inputs);
  const auto states = shock_states(run, tube.model, tube.fractions(shot.inputs));
  auto& kept = shot.conditions;
  kept.fill = states.fill;
  kept.incident = states.incident;
  kept.reflected = states.reflected.value_or(kept.reflected);
  kept.reflected_shock_speed = states.reflected_shock_speed;
  shot.warnings = kept.warnings = states.warnings;
  shot.results = results_of(shot.inputs, run, states, shot.warnings);
}

AEROMETRY_INLINE std::vector<double> tube_analysis::checked_results(
    const std::vector<double>& x, const analysed_shot& shot) const {
  const auto run = tube.run(x);
  validate(run);
  const auto mixture = tube.model.mixture_of(tube.fractions(x));
  gas_model gas(mixture, tube.model.chemistry == shock_chemistry::frozen);
  const auto states = solve_shocks(gas, run);
  const bool reflects = !shot.conditions.reflected.amounts.empty();
  require(states.reflected || !reflects, "there is no reflected state");
  const gas_state<double>& last =
      reflects && states.reflected ? *states.reflected : states.incident;
  // A wanted value is met whatever the other inputs are, so only what is found for it can bend.
  auto checked = tube.has_wanted()
                     ? std::vector{run.fill_pressure, run.shock_speed}
                     : std::vector{states.incident.pressure, states.incident.temperature,
                                   last.pressure, last.temperature, last.density};
  if (tube.has_driver() && !tube.is_planned()) {
    checked.push_back(driver_states(tube.driven(x, run), tube.model).fill.pressure);
  }
  return checked;
}

}  // namespace aerometry::lab::detail
