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
  allowed.emplace_back("wanted");
  root.allow(allowed);
  std::string unused;
  for (const auto key : nozzle_keys()) {
    unused += root.has(key) ? text(unused.empty() ? "" : ", ", key) : "";
  }
  if (!unused.empty()) {
    out.warn(warning("key_unused", "A shock tube has no nozzle, so these keys are not used: ",
                     naming(unused), "."));
  }
  model_ = read_shock_model(root, out);
  out.name_model("one-dimensional, inviscid shocks in " + gas_in_words(root, model_));
  if (const auto* speed = root.find("shock_speed");
      speed != nullptr && (speed->has("stations") || speed->has("positions")) &&
      !speed->has("end_wall")) {
    out.warn(warning(
        "speed_not_at_end_wall",
        "The shock speed is the mean between the stations. A shock slows, so the states at the "
        "end wall "
        "are likely below their intervals; give end_wall, its position, for the speed there."));
  }
  const auto* wanted = root.find("wanted");
  for (const auto& [key, measures] : fill_inputs) {
    if (root.has(key) || wanted == nullptr || measures == dimension::temperature) {
      add_input(root[key], measures);
    } else {
      main_results.emplace_back(key);
    }
  }
  if (wanted != nullptr) {
    read_wanted(*wanted);
  }
  budgets = main_results;
  budgets.insert(budgets.end(), {"reflected_temperature", "reflected_pressure",
                                 "incident_temperature", "incident_pressure"});
  main_results.insert(main_results.end(),
                      {"incident_pressure", "incident_temperature", "incident_density",
                       "reflected_pressure", "reflected_temperature", "reflected_density"});
}

AEROMETRY_INLINE void tube_analysis::read_wanted(const setting& wanted) {
  const quantity_kind density(parse_compound_unit("kg/m3").measures);
  // In the order of shock_quantity.
  const std::vector<std::string_view> names{
      "incident_pressure",  "incident_temperature",  "incident_density", "incident_flow_speed",
      "reflected_pressure", "reflected_temperature", "reflected_density"};
  const std::vector<quantity_kind> kinds{
      dimension::pressure, dimension::temperature, density, dimension::speed,
      dimension::pressure, dimension::temperature, density};
  wanted.allow(names);
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (const auto* given = wanted.find(names[k])) {
      add_input(*given, kinds[k], "wanted_");
      wanted_.push_back(static_cast<shock_quantity>(k));
    }
  }
  if (wanted_.empty() || wanted_.size() != main_results.size()) {
    wanted.fail("leave out shock_speed, fill_pressure or both, and give one wanted value for each");
  }
}

AEROMETRY_INLINE std::vector<named_quantity> tube_analysis::results_of(
    const tube_shot<measured<double>>& run,
    const shock_conditions<measured<double>>& states) const {
  auto results = named_results(states, model_.mixture());
  results.insert(results.begin(),
                 {{"fill_pressure", run.fill_pressure, "Pa"},
                  {"shock_speed", run.shock_speed, "m/s"},
                  {"shock_mach_number", run.shock_speed / states.fill.sound_speed}});
  return results;
}

AEROMETRY_INLINE std::vector<named_quantity> tube_analysis::results_at(
    const std::vector<double>& x) const {
  const auto run = shot_of(x);
  return results_of({run.fill_pressure, run.fill_temperature, run.shock_speed},
                    map_states<measured<double>>(shock_states(run, model_), [](double each) {
                      return measured<double>(each);
                    }));
}

AEROMETRY_INLINE void tube_analysis::solve(analysed_shot& shot) const {
  const auto run = shot_of(shot.inputs);
  const auto states = shock_states(run, model_);
  shot.results = results_of(run, states);
  auto& kept = shot.conditions;
  kept.fill = states.fill;
  kept.incident = states.incident;
  kept.reflected = states.reflected.value_or(kept.reflected);
  kept.reflected_shock_speed = states.reflected_shock_speed;
  shot.warnings = kept.warnings = states.warnings;
}

AEROMETRY_INLINE std::vector<double> tube_analysis::checked_results(
    const std::vector<double>& x, const analysed_shot& shot) const {
  const auto run = shot_of(x);
  const auto states = shock_states(run, model_);
  const bool reflects = !shot.conditions.reflected.amounts.empty();
  require(states.reflected || !reflects, "there is no reflected state");
  const gas_state<double>& last =
      reflects && states.reflected ? *states.reflected : states.incident;
  // A wanted value is met whatever the other inputs are, so only what is found for it can bend.
  return wanted_.empty() ? std::vector{states.incident.pressure, states.incident.temperature,
                                       last.pressure, last.temperature, last.density}
                         : std::vector{run.fill_pressure, run.shock_speed};
}

}  // namespace aerometry::lab::detail
