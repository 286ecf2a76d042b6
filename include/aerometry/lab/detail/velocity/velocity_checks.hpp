#pragma once
// Whether first order holds for the velocities of a log: the linearity check and Monte Carlo.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>
#include <aerometry/velocity/velocity_log.hpp>

#include <optional>
#include <vector>

namespace aerometry::lab::detail {

/// In the order of flow_readings.
[[nodiscard]] inline measured_list flow_of_row(const velocity_inputs& inputs, std::size_t i) {
  return {inputs.dynamic_pressure[i],  inputs.atmospheric_pressure[i], inputs.temperature[i],
          inputs.relative_humidity[i], inputs.field_factor[i],         inputs.static_depression[i]};
}

/// The linearity check, at the slowest row that is not already marked as doubtful.
inline void check_first_order(const velocity_inputs& inputs, const velocity_model& model,
                              const velocity_log& result, job_writer& out) {
  std::optional<std::size_t> slowest;
  for (std::size_t i = 0; i < result.status.size(); ++i) {
    if (result.status[i] == row_status::ok &&
        (!slowest || result.velocity.values()(i) < result.velocity.values()(*slowest))) {
      slowest = i;
    }
  }
  if (slowest && inputs.dynamic_pressure.value(*slowest) > 0) {
    const auto equation = [&](const std::vector<double>& x) {
      return air_velocity<double>({x[0], x[1], x[2], x[3], x[4], x[5]}, model);
    };
    out.warn(check_linearity(equation, flow_of_row(inputs, *slowest)).warnings);
  }
}

/// The 95 % interval of each row. A drawn ΔP below zero counts as no wind, as a logged one does.
[[nodiscard]] inline std::vector<interval> simulate_rows(velocity_inputs inputs,
                                                         const velocity_model& model,
                                                         const velocity_log& result,
                                                         const monte_carlo_options& options,
                                                         job_writer& out) {
  std::ignore = use_redundancy(inputs);
  const auto by_pressure = [&](const std::vector<double>& x) {
    return air_velocity<double>(
        {std::max(x[0], 0.0), x[1], x[2], std::clamp(x[3], 0.0, 1.0), x[4], x[5]}, model);
  };
  const auto by_anemometer = [](const std::vector<double>& x) { return x[0] * x[1]; };
  std::vector<interval> intervals;
  warning_list first_warnings;
  for (std::size_t i = 0; i < result.status.size(); ++i) {
    auto run = options;
    run.progress = partial_progress(options.progress, i, 1, result.status.size());
    const auto drawn = about_file(text("row ", i + 1), [&] {
      return result.status[i] == row_status::anemometer
                 ? simulate(by_anemometer,
                            {inputs.anemometer->factor, inputs.anemometer->reading[i]}, 1, run)
                 : simulate(by_pressure, flow_of_row(inputs, i), 1, run);
    });
    intervals.push_back(drawn[0].symmetric);
    if (first_warnings.empty()) {
      merge_warnings(first_warnings, drawn[0].warnings, text("First in row ", i + 1, ": "));
    }
  }
  out.warn(first_warnings);
  return intervals;
}

}  // namespace aerometry::lab::detail
