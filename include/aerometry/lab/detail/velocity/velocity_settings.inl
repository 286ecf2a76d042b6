#pragma once

#include <aerometry/lab/detail/velocity/velocity_settings.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <string>
#include <tuple>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::string_view> flow_keys(std::vector<std::string_view> more) {
  more.insert(more.begin(), {"dynamic_pressure", "atmospheric_pressure", "temperature",
                             "relative_humidity", "static_depression", "total_depression"});
  return more;
}

/// Sets the inputs that a table gives, and leaves the others.
inline void read_flow(velocity_inputs& inputs, const setting& flow, const quantity_reader& read,
                      const record* log, const std::string& prefix) {
  const auto set = [&](const char* key, quantity_kind kind, auto& target) {
    if (const auto* given = flow.find(key)) {
      target = given->has("column") ? read.rows(*given, kind, log)
                                    : per_row(read.single(*given, prefix + key, kind));
    }
  };
  set("dynamic_pressure", dimension::pressure_difference, inputs.dynamic_pressure);
  set("atmospheric_pressure", dimension::pressure, inputs.atmospheric_pressure);
  set("temperature", dimension::temperature, inputs.temperature);
  set("relative_humidity", {dimension::none, true}, inputs.relative_humidity);
  // Each is tried alone in ordinary air, so that an error has its key.
  const auto check = [&](const char* key, const per_row& value, double moist_air<double>::*part) {
    if (flow.has(key) && value.rows() == nullptr) {
      moist_air<double> air{1e5, 293, 0};
      air.*part = value.value(0);
      flow[key].guard([&] { air.validate(); });
    }
  };
  check("atmospheric_pressure", inputs.atmospheric_pressure, &moist_air<double>::pressure);
  check("temperature", inputs.temperature, &moist_air<double>::temperature);
  check("relative_humidity", inputs.relative_humidity, &moist_air<double>::relative_humidity);
  set("static_depression", dimension::pressure_difference, inputs.static_depression);
  set("total_depression", dimension::pressure_difference, inputs.total_depression);
  if (flow.has("total_depression") && !flow.has("static_depression")) {
    flow["total_depression"].fail(
        "it needs static_depression too, to make the three pressures redundant");
  }
}

[[nodiscard]] inline per_row read_field_factor(const setting& root, const quantity_reader& read,
                                               const record* log) {
  const auto* given = root.one_of({"field_factor", "field_calibration"});
  if (given == nullptr || given->key() == "field_factor") {
    return given == nullptr ? per_row(1.0) : read.rows(*given, dimension::none, log);
  }
  given->allow({"reference_factor", "reference_pressure", "dynamic_pressure"});
  return field_factor(
      read.positive((*given)["reference_factor"], "reference tube factor", dimension::none),
      read.positive((*given)["reference_pressure"], "reference tube pressure",
                    dimension::pressure_difference),
      read.positive((*given)["dynamic_pressure"], "comparison pressure",
                    dimension::pressure_difference));
}

[[nodiscard]] inline measured<double> calibrate_anemometer(const setting& given,
                                                           velocity_inputs inputs,
                                                           const velocity_model& model,
                                                           const quantity_reader& read,
                                                           job_writer& out) {
  given.allow(flow_keys({"reading"}));
  std::ignore = given["dynamic_pressure"];
  inputs.static_depression = 0.0;
  inputs.total_depression.reset();
  read_flow(inputs, given, read, nullptr, "calibration ");
  for (const auto* each : {&inputs.atmospheric_pressure, &inputs.temperature,
                           &inputs.relative_humidity, &inputs.field_factor}) {
    if (each->rows() != nullptr) {
      given.fail(
          "give its own atmospheric_pressure, temperature and relative_humidity where those of the "
          "run come from a column");
    }
  }
  return given.guard([&] {
    const auto point = reduce_velocity(inputs, model);
    out.warn(point.warnings, "Anemometer calibration: ");
    return anemometer_factor(
        point.velocity[0],
        read.positive(given["reading"], "calibration reading", dimension::speed));
  });
}

[[nodiscard]] inline thermal_anemometer read_anemometer(const setting& given,
                                                        const velocity_inputs& inputs,
                                                        const velocity_model& model,
                                                        const quantity_reader& read,
                                                        const record* log, job_writer& out) {
  given.allow({"reading", "factor", "calibration", "used_below"});
  thermal_anemometer anemometer{read.rows(given["reading"], dimension::speed, log), {}};
  const auto* form = given.one_of({"factor", "calibration"});
  anemometer.factor = form != nullptr && form->key() == "factor"
                          ? read.positive(*form, "anemometer factor", dimension::none)
                          : calibrate_anemometer(given["calibration"], inputs, model, read, out);
  if (given.has("used_below")) {
    anemometer.used_below = given["used_below"].in_si(dimension::speed);
  }
  return anemometer;
}

AEROMETRY_INLINE velocity_model read_velocity_model(const setting& root) {
  return {root.choose<density_model>("density_model", {{"cipm2007", density_model::cipm2007},
                                                       {"tsagi", density_model::tsagi}}),
          root.choose<compressibility>("compressibility",
                                       {{"first_order", compressibility::first_order},
                                        {"isentropic", compressibility::isentropic}})};
}

AEROMETRY_INLINE velocity_inputs read_velocity_inputs(const setting& root,
                                                      const velocity_model& model,
                                                      const quantity_reader& read,
                                                      const record* log, job_writer& out) {
  for (const auto* key : {"atmospheric_pressure", "temperature",
                          root.has("anemometer") ? "anemometer" : "dynamic_pressure"}) {
    std::ignore = root[key];
  }
  velocity_inputs inputs;
  if (!root.has("relative_humidity")) {
    inputs.relative_humidity = measure("relative_humidity", 0.5, rectangular(0.5));
    out.warn(warning(
        "humidity_assumed",
        "No relative_humidity is given, so it is taken to lie anywhere from 0 to 100 %, which "
        "adds to the uncertainty."));
  }
  read_flow(inputs, root, read, log, "");
  inputs.field_factor = read_field_factor(root, read, log);
  if (const auto* given = root.find("anemometer")) {
    auto anemometer = read_anemometer(*given, inputs, model, read, log, out);
    anemometer.used_below = root.has("dynamic_pressure") ? anemometer.used_below : HUGE_VAL;
    inputs.anemometer = std::move(anemometer);
  }
  return inputs;
}

}  // namespace aerometry::lab::detail
