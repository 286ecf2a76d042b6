#pragma once

#include <aerometry/lab/detail/shots/model_settings.hpp>
#include <aerometry/lab/detail/shots/tube_setup.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <string_view>

namespace aerometry::lab::detail {

AEROMETRY_INLINE tube_setup::tube_setup(const setting& root, shot_inputs& inputs, job_writer& out)
    : root_(root),
      inputs_(inputs),
      thermo_(root.has("thermo")
                  ? std::optional<species_file>(out.file_named(root["thermo"].path()))
                  : std::nullopt),
      gas_(root, thermo_, out),
      model(read_shock_model(root, gas_.mixture, out)) {
  if (const auto* driver = root.find("driver")) {
    driver->allow(
        {"gas", "gas_totals", "temperature", "pressure", "length", "driven_length", "tailor_with"});
    std::ignore = driver->has("gas_totals") ? *driver : (*driver)["gas"];  // it has no default
    driver_gas_.emplace(*driver, thermo_, out, driver->find("tailor_with"));
  }
}

AEROMETRY_INLINE std::vector<std::string> tube_setup::add_fill(job_writer& out) {
  const auto* wanted = root_.find("wanted");
  const auto* speed = root_.one_of({"shock_speed", "shock_mach_number"});
  std::vector<std::string> sought;
  if (root_.has("fill_pressure") || wanted == nullptr) {
    inputs_.add(root_["fill_pressure"], dimension::pressure);
  } else {
    sought.emplace_back("fill_pressure");
  }
  inputs_.add(root_["fill_temperature"], dimension::temperature);
  if (speed != nullptr) {
    inputs_.add(*speed, root_.has("shock_speed") ? dimension::speed : dimension::none);
  } else if (wanted != nullptr) {
    sought.emplace_back("shock_speed");
  } else if (has_driver() && root_["driver"].has("pressure")) {
    out.warn(warning("ideal_shock_speed",
                     "The shock speed is the driver's ideal one, without losses. Real shocks are 5 "
                     "to 20 % slower, which no uncertainty here holds; for a run's states, give "
                     "its measured shock_speed."));
  } else {
    std::ignore = root_["shock_speed"];
  }
  if (wanted != nullptr) {
    add_wanted(*wanted);
    if (wanted_.empty() || wanted_.size() != sought.size()) {
      wanted->fail(
          "leave out shock_speed, fill_pressure or both, and give one wanted value for each");
    }
  }
  return sought;
}

AEROMETRY_INLINE void tube_setup::add_wanted(const setting& wanted) {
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
      wanted_.emplace_back(static_cast<shock_quantity>(k), inputs_.keys.size());
      inputs_.add(*given, kinds[k], "wanted_");
    }
  }
}

AEROMETRY_INLINE void tube_setup::add_gases_and_driver(job_writer& out) {
  const auto add_parts = [&](const gas_setting& gas, const char* prefix) {
    const std::size_t first = inputs_.keys.size();
    std::ranges::for_each(
        gas.parts, [&](const setting* part) { inputs_.add_any(*part, gas.measures, prefix); });
    return first;
  };
  first_part_ = add_parts(gas_, "gas_");
  if (driver_gas_) {
    first_driver_part_ = add_parts(*driver_gas_, "driver_gas_");
    add_driver(root_["driver"], out);
  }
}

AEROMETRY_INLINE void tube_setup::add_driver(const setting& driver, job_writer& out) {
  for (const auto& [key, measures] :
       {std::pair{"temperature", dimension::temperature}, {"pressure", dimension::pressure}}) {
    if (const auto* given = driver.find(key)) {
      inputs_.add(*given, measures, "driver_");
    }
  }
  if (driver.has("length") || driver.has("driven_length")) {
    inputs_.add(driver["length"], dimension::length, "driver_");
    inputs_.add(driver["driven_length"], dimension::length);
  }
  out.name_model("an ideal driver, with one bore and no losses");
  out.say(
      "What follows from the driver is ideal, and its uncertainty holds the inputs' errors alone. "
      "Real shocks are 5 to 20 % slower and need up to five times the pressure, the more so in a "
      "narrow tube or a thin fill. Boundary layers can halve the test time.");
}

AEROMETRY_INLINE std::vector<named_quantity> tube_setup::results(
    const measured_list& x, const tube_shot<measured<double>>& shot,
    diagnostic_list& warnings) const {
  const auto values = values_of(x);
  warnings.merge(gas_.doubts(std::span(values).subspan(first_part_, gas_.parts.size())));
  std::vector<named_quantity> found;
  const auto parts = fractions(x);
  measured<double> sum;
  std::ranges::for_each(parts, [&](const auto& part) { sum += part.second; });
  for (const auto& [name, part] : parts) {
    if (part > 0) {
      found.push_back({"fill_mole_fraction_" + name, part / sum});
    }
  }
  if (driver_gas_) {
    warnings.merge(driver_gas_->doubts(
        std::span(values).subspan(first_driver_part_, driver_gas_->parts.size())));
    std::ranges::move(driver_results(x, shot, warnings), std::back_inserter(found));
  }
  return found;
}

AEROMETRY_INLINE std::vector<named_quantity> tube_setup::driver_results(
    const measured_list& x, const tube_shot<measured<double>>& shot,
    diagnostic_list& warnings) const {
  auto run = driven(x, shot);
  const auto states = driver_states(run, model);
  warnings.merge(density_warnings(with_fractions(run.driver.mixture, run.driver.fractions),
                                  plain_state(states.fill), "driver "));
  std::vector<named_quantity> found;
  if (!is_planned()) {
    found.push_back({"driver_pressure", states.fill.pressure, "Pa"});
    if (const auto pressure = inputs_.among(x, "driver_pressure")) {
      const auto ideal = ideal_shock_speed(run, *pressure, model);
      found.insert(found.end(), {{"ideal_shock_speed", ideal, "m/s"},
                                 {"speed_over_ideal", shot.shock_speed / ideal}});
      if (const auto excess = shot.shock_speed / ideal - 1;
          excess > 0.05 + excess.expanded_uncertainty()) {
        warnings.add(warning("faster_than_ideal", "The shock is ", percentage(excess.value()),
                             " faster than this driver can make it. Check its gas, and that its "
                             "pressure is absolute."));
      }
    }
  }
  found.insert(found.end(), {{"driver_pressure_ratio", states.fill.pressure / shot.fill_pressure},
                             {"expanded_driver_temperature", states.expanded.temperature, "K"},
                             {"tailoring_ratio", states.tailoring()}});
  if (const auto given = lengths(x)) {
    const auto times = test_time(states, *given);
    found.insert(found.end(), {{"time_to_contact_wave", times.until_contact, "s"},
                               {"time_to_expansion", times.until_expansion, "s"},
                               {"ideal_test_time", times.steady, "s"}});
    if (const auto miss = abs(states.tailoring() - 1);
        times.until_contact < times.until_expansion &&
        std::abs(miss.value() - tailoring_tolerance) < miss.expanded_uncertainty()) {
      warnings.add(
          warning("tailoring_in_doubt",
                  "Within its uncertainty the run may or may not be tailored, so the test time is "
                  "time_to_expansion or only time_to_contact_wave. The interval of ideal_test_time "
                  "does not hold that choice."));
    }
    if (times.steady == 0) {
      warnings.add(warning("no_test_time",
                           "The expansion catches the shock before the end wall, so there is no "
                           "steady state there; the driver is too short."));
    }
  }
  if (const auto* added = root_["driver"].find("tailor_with")) {
    if (const auto fraction =
            added->guard([&] { return tailoring_fraction(run, added->word(), model); })) {
      found.push_back({"tailoring_fraction_" + added->word(), *fraction});
    } else {
      warnings.add(warning("not_tailored", "No share of ", naming(added->word()),
                           " in the driver tailors this shock."));
    }
  }
  if (const auto speed = tailored_shock_speed(run, model)) {
    run.shot.shock_speed = *speed;
    found.insert(found.end(),
                 {{"tailored_shock_speed", *speed, "m/s"},
                  {"tailored_mach_number",
                   *speed / sound_speed_in(model.test_gas, run.fractions, shot.fill_temperature)},
                  {"tailored_driver_pressure", driver_states(run, model).fill.pressure, "Pa"}});
  }
  return found;
}

AEROMETRY_INLINE std::optional<plot> tube_setup::wave_diagram(const std::vector<double>& x) const {
  const auto tube = lengths(x);
  if (!tube) {
    return std::nullopt;
  }
  const auto states = driver_states(driven(x, run(x)), model);
  const auto times = test_time(states, *tube);
  plot figure("Waves in the ideal tube", {"Distance from the diaphragm [m]"}, {"Time [ms]"});
  using corner = std::pair<double, double>;
  const auto draw = [&](const char* label, const std::vector<corner>& corners,
                        stroke style = stroke::solid) {
    figure.line(label, tabulate(corners.size(), [&](std::size_t k) { return corners[k].first; }),
                tabulate(corners.size(), [&](std::size_t k) { return 1e3 * corners[k].second; }),
                style);
  };
  const double u = states.incident.speed;
  const double a3 = states.expanded.sound_speed;
  const corner wall{tube->driven, times.reflection};
  const corner contact{u * times.contact_met, times.contact_met};
  const corner fan_end{(u - a3) * times.fan_left, times.fan_left};
  const double t = times.expansion_met;
  const bool passes_contact = 2 * times.fan_left < times.contact_met;
  const corner met{passes_contact ? wall.first - states.reflected.speed * (t - wall.second)
                                  : contact.first - states.stopped.speed * (t - contact.second),
                   t};
  draw("incident shock", {{0, 0}, wall});
  draw("reflected shock",
       passes_contact ? std::vector{wall, contact} : std::vector{wall, contact, met});
  draw("contact surface", {{0, 0}, contact}, stroke::dashed);
  const corner back{-tube->driver, tube->driver / states.fill.sound_speed};
  draw("head of the fan", {back, {0, 0}});
  draw("its tail", {{0, 0}, t < times.fan_left && !passes_contact ? met : fan_end});
  if (times.until_expansion > 0 && t >= times.fan_left) {
    const corner at_wall{wall.first, wall.second + times.until_expansion};
    draw(
        "reflected head",
        passes_contact
            ? std::vector{back, fan_end, {2 * u * times.fan_left, 2 * times.fan_left}, met, at_wall}
            : std::vector{back, fan_end, met, at_wall});
  }
  draw("wave from the contact", {contact, {wall.first, wall.second + times.until_contact}},
       stroke::dashed);
  return figure.error_bars("test time", {wall.first}, {1e3 * (wall.second + times.steady / 2)},
                           {1e3 * times.steady / 2});
}

}  // namespace aerometry::lab::detail
