#pragma once

#include <aerometry/lab/detail/shots/model_settings.hpp>
#include <aerometry/lab/detail/shots/tunnel_analysis.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab::detail {

AEROMETRY_INLINE tunnel_analysis::tunnel_analysis(const setting& root, const record* campaign,
                                                  const shot_options& options, job_writer& out)
    : shot_analysis(root, campaign, options, out) {
  root.allow(tube_keys(nozzle_keys()));
  model_ = read_tunnel_model(root, tube.model, out);
  out.name_model(tunnel_in_words(root, model_));
  root.guard([&] { std::ignore = tube.model.mixture(); });
  code_uncertainty_ = root.flag("code_uncertainty");
  compares_models = options.compare_models || root.flag("compare_models");
  if (const auto* given = root.find("supply_temperature")) {
    for (const auto* key :
         {"fill_pressure", "fill_temperature", "shock_speed", "shock_mach_number", "driver"}) {
      std::ignore = root.one_of({key, "supply_temperature"});
    }
    inputs.add(*given, dimension::temperature);
  } else {
    tube.add_fill(out);
  }
  inputs.add(root["supply_pressure"], dimension::pressure);
  if (root.one_of({"pitot_pressure", "area_ratio"}) != nullptr && root.has("area_ratio")) {
    std::ignore = root.one_of({"probe_ratio", "area_ratio"});
    inputs.add(root["area_ratio"], dimension::none);
  } else {
    inputs.add(root["pitot_pressure"], dimension::pressure);
  }
  if (const auto* given = root.find("probe_ratio")) {
    inputs.add(*given, dimension::none);
  }
  if (const auto* given = root.find("heat_flux")) {
    inputs.add(*given, parse_compound_unit("W/m2").measures);
  }
  tube.add_gases_and_driver(out);
  check_window(out);
  read_bodies(root);
  main_results = {
      "stagnation_enthalpy", "supply_temperature", "static_temperature", "static_pressure",
      "static_density",      "flow_speed",         "mach_number",        "gamma"};
  budgets = {"static_pressure", "static_temperature",   "static_density",    "flow_speed",
             "cone_drag",       "stagnation_heat_flux", "measured_heat_flux"};
}

AEROMETRY_INLINE void tunnel_analysis::read_bodies(const setting& root) {
  const auto& read = inputs.read;
  const auto wall = [&](const setting& given) {
    return read.optional(given, "wall_temperature", dimension::temperature, 300);
  };
  if (const auto* given = root.find("cone")) {
    given->allow({"half_angle", "length", "wall_temperature"});
    cone_ = {read.positive((*given)["half_angle"], "cone half_angle", dimension::angle),
             read.positive((*given)["length"], "cone length", dimension::length), wall(*given)};
    if (cone_->half_angle >= pi / 2) {
      (*given)["half_angle"].fail("it must be below 90 deg");
    }
  }
  if (const auto* given = root.find("nose")) {
    given->allow({"radius", "wall_temperature"});
    nose_ = {read.positive((*given)["radius"], "nose radius", dimension::length), wall(*given)};
  }
}

AEROMETRY_INLINE void tunnel_analysis::solve(analysed_shot& shot) const {
  auto checked = model_;
  checked.check = nozzle_check::run;
  shot.conditions = test_conditions(shot_of(shot.inputs), checked, tube.fractions(shot.inputs));
  shot.warnings = shot.conditions.warnings;
  shot.results = results_of(shot.inputs, shot.conditions, shot.warnings);
  if (!compares_models) {
    return;
  }
  const auto x = values_of(shot.inputs);
  auto plain = model_;
  plain.test_gas = with_fractions(model_.test_gas, tube.fractions(x));
  for (auto& [nozzle, conditions, refusal] : compare_nozzle_models(shot_of(x), plain)) {
    auto& each = shot.comparison.emplace_back(compared_model{nozzle, {}, refusal});
    if (const auto& found = conditions) {
      each.refusal =
          refusal_of([&] { each.results = results_of(x, *found); }).value_or(diagnostic()).text();
    }
  }
}

AEROMETRY_INLINE std::vector<named_quantity> tunnel_analysis::results_of(
    const measured_list& x, const measured_conditions& conditions,
    diagnostic_list& warnings) const {
  const auto mixture = tube.model.mixture_of(tube.fractions(x));
  // One draw of the codes' errors, so that all results share it.
  const auto coded = code_uncertainty_ ? with_code_uncertainty(conditions) : conditions;
  auto results = named_results(coded);
  std::ranges::find(results, "gamma", &named_quantity::name)->quantity = conditions.exit.gamma();
  if (cone_) {
    const auto code = code_uncertainty_ ? code_error("cone_drag", momentum_flux_code_limit) : 1.0;
    results.push_back({"cone_drag", cone_drag(conditions.exit, *cone_).drag() * code, "N"});
    if (!mixture.fitted_covolume()) {
      warnings.add(
          warning("viscosity_of_air",
                  "The friction in cone_drag has the viscosity of air, which this gas is not."));
    }
  }
  for (const auto& kind : mixture.all_species()) {
    if (const auto fraction = conditions.exit.mass_fraction(mixture, kind.name); fraction > 1e-6) {
      results.push_back({"mass_fraction_" + kind.name, fraction});
    }
  }
  // Chosen limits: the viscosity of air is met within 1.5 % from 300 to 1500 K, and 4 % below.
  const auto viscosity_limit =
      percent(conditions.exit.temperature < lowest_fit_temperature ? 5 : 2);
  if (const auto refusal = refusal_of([&] {
        results.push_back(
            {"unit_reynolds_number",
             unit_reynolds_number(mixture, coded.exit) / code_error("viscosity", viscosity_limit),
             "1/m"});
      })) {
    warnings.add(
        warning("no_reynolds_number", "There is no unit Reynolds number, since ", *refusal, "."));
  }
  if (nose_) {
    const auto heating = stagnation_heat_flux(
        mixture, {conditions.pitot_pressure, conditions.supply.enthalpy}, *nose_);
    warnings.merge(heating.warnings);
    results.push_back({"stagnation_heat_flux",
                       heating.heat_flux *
                           code_error("stagnation_heat_flux", percent(100 * heat_flux_code_limit)),
                       "W/m2"});
  }
  results.push_back({"supply_pressure", conditions.supply.pressure, "Pa"});
  if (const auto flux = inputs.among(x, "heat_flux")) {
    results.push_back({"measured_heat_flux", *flux, "W/m2"});
    if (const auto* predicted = find_result(results, "stagnation_heat_flux")) {
      results.push_back({"measured_over_predicted_heat_flux", *flux / predicted->quantity});
    }
  }
  const auto run = tube.run(x);
  if (conditions.has_shocks() && !inputs.among(x, "shock_speed")) {
    results.push_back({"shock_speed", run.shock_speed, "m/s"});
  }
  std::ranges::move(tube.results(x, run, warnings), std::back_inserter(results));
  return results;
}

AEROMETRY_INLINE std::vector<named_quantity> tunnel_analysis::results_of(
    const std::vector<double>& x, const tunnel_conditions<double>& exact) const {
  diagnostic_list unused;
  return results_of(
      {x.begin(), x.end()},
      map_conditions<measured<double>>(exact, [](double each) { return measured<double>(each); }),
      unused);
}

AEROMETRY_INLINE tunnel_conditions<double> tunnel_analysis::conditions_at(
    const std::vector<double>& x) const {
  auto lenient = model_;  // an input's limit may reach just below the fits
  lenient.allow_cold_exit = true;
  return test_conditions(shot_of(x), lenient, tube.fractions(x));
}

AEROMETRY_INLINE std::vector<double> tunnel_analysis::checked_results(
    const std::vector<double>& x, const analysed_shot& /*shot*/) const {
  const auto c = conditions_at(x);
  return {c.supply.temperature, c.exit.temperature, c.exit.pressure,
          c.exit.density,       c.exit.speed,       c.exit.mach_number()};
}

}  // namespace aerometry::lab::detail
