#pragma once

#include <aerometry/lab/detail/velocity/velocity_checks.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <algorithm>
#include <optional>
#include <tuple>

namespace aerometry::lab::detail {

/// The velocity of a row. If `bounded`, a drawn ΔP below zero counts as no wind, as a logged one
/// does, and a drawn humidity stays possible.
[[nodiscard]] inline plain_model velocity_of_row(const velocity_inputs& inputs, std::size_t i,
                                                 const velocity_model& model, bool bounded) {
  enum argument : std::size_t { pressure, atmosphere, temperature, humidity, field, depression };
  const auto equation = [model, bounded](const std::vector<double>& x) {
    const flow_readings<double> flow{
        .dynamic_pressure = bounded ? std::max(x[pressure], 0.0) : x[pressure],
        .atmospheric_pressure = x[atmosphere],
        .temperature = x[temperature],
        .relative_humidity = bounded ? std::clamp(x[humidity], 0.0, 1.0) : x[humidity],
        .field_factor = x[field],
        .static_depression = x[depression]};
    return std::vector{air_velocity(flow, model)};
  };
  return {equation,
          {inputs.dynamic_pressure[i], inputs.atmospheric_pressure[i], inputs.temperature[i],
           inputs.relative_humidity[i], inputs.field_factor[i], inputs.static_depression[i]}};
}

AEROMETRY_INLINE void check_first_order(const velocity_inputs& inputs, const velocity_model& model,
                                        const velocity_log& result, job_writer& out) {
  std::optional<std::size_t> slowest;
  for (std::size_t i = 0; i < result.status.size(); ++i) {
    if (result.status[i] == row_status::ok &&
        (!slowest || result.velocity.values()(i) < result.velocity.values()(*slowest))) {
      slowest = i;
    }
  }
  if (slowest && inputs.dynamic_pressure.value(*slowest) > 0) {
    out.warn(velocity_of_row(inputs, *slowest, model, false).check_linearity().warnings);
  }
}

AEROMETRY_INLINE std::vector<interval> simulate_rows(velocity_inputs inputs,
                                                     const velocity_model& model,
                                                     const velocity_log& result,
                                                     const monte_carlo_options& options,
                                                     job_writer& out) {
  std::ignore = use_redundancy(inputs);
  const auto product = [](const std::vector<double>& x) { return std::vector{x[0] * x[1]}; };
  std::vector<interval> intervals;
  repeated_warnings warnings("Row");
  for (std::size_t i = 0; i < result.status.size(); ++i) {
    auto run = options;
    run.progress = partial_progress(options.progress, i, 1, result.status.size());
    const auto velocity =
        result.status[i] == row_status::anemometer
            ? plain_model{product, {inputs.anemometer->factor, inputs.anemometer->reading[i]}}
            : velocity_of_row(inputs, i, model, true);
    const auto drawn = with_place([&] { return message("row ", i + 1); },
                                  [&] { return velocity.simulate(1, run); });
    intervals.push_back(drawn.intervals[0]);
    warnings.add(static_cast<double>(i + 1), drawn.warnings);
  }
  out.warn_once(warnings);
  return intervals;
}

}  // namespace aerometry::lab::detail
