#pragma once
// The bodies of tubing/settling.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/tubing/detail/slow_flow.hpp>
#include <aerometry/tubing/settling.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// One tube in 40 cells settles within 0.02 % of the true time.
template <real_scalar T>
[[nodiscard]] slow_flow<T> finely_cut(const pressure_line<T>& line) {
  const std::size_t count = tube_count(line);
  require(count <= max_settling_tubes, "the line has ", count,
          " tubes; its settling is found for at most ", max_settling_tubes);
  return {line, count <= 8 ? 40U : 10U};
}

/// `x` has the line's parameters, and then the step's three.
template <real_scalar T>
[[nodiscard]] T time_to_settle(const measured_line& line, const std::vector<T>& x) {
  const T& from = x[x.size() - 3];
  const T& to = x[x.size() - 2];
  const T& within = x.back();
  require_non_negative(from, "the absolute pressure before the step");
  require_non_negative(to, "the absolute pressure after the step");
  require(value_of(from) != value_of(to), about_option("pressure_step::to"),
          "the pressure after the step is that before it");
  constexpr double finest = 1e-9;  // of the pressures, which rounding leaves
  const double highest = std::max(value_of(from), value_of(to));
  require(within > finest * highest && within < abs(to - from),
          about_option("pressure_step::within"), "the pressure is to settle within ",
          value_of(within), " Pa; that must be less than the step of ", value_of(abs(to - from)),
          " Pa, and above ", finest * highest, " Pa");
  const auto flow = finely_cut(with_parameters(line, x));
  std::vector<T> p(flow.size(), from);
  p[0] = to;
  // Steps grow with the time, as the scale of the change does.
  constexpr double growth = 0.01;
  constexpr int most_steps = 10'000;
  const double earliest = 1e-5 * value_of(flow.lags()[flow.transducer]) / highest;
  double time = 0;
  for (int k = 0; k < most_steps; ++k) {
    const T before = abs(p[flow.transducer] - to);
    const double step = growth * (time + earliest);
    flow.advance(p, step, 0);
    if (const T after = abs(p[flow.transducer] - to); after <= within) {
      return time + step * log(before / within) / log(before / after);
    }
    time += step;
  }
  fail<solve_error>("the pressure did not settle");
}

[[nodiscard]] inline measured_list settling_arguments(const measured_line& line,
                                                      const pressure_step& step) {
  auto arguments = parameters_of(line);
  arguments.insert(arguments.end(), {step.from, step.to, step.within});
  return arguments;
}

AEROMETRY_INLINE diagnostic_list slow_flow_warnings(const pressure_line<double>& line,
                                                    interval pressures, double drop_of_squares) {
  const auto& gas = line.ambient;
  const double viscosity = gas.viscosity();
  const double density_per_pressure = 1 / (gas.gas_constant() * gas.temperature);
  double resistance = 0;
  std::ranges::for_each(line.tubes, [&](const tube<double>& each) {
    resistance += 8 * viscosity * each.length /
                  (static_cast<double>(each.count) * pi * std::pow(each.radius, 4));
  });
  const slow_flow<double> flow(line, 1);
  const double lag = flow.lags()[flow.transducer] / pressures.high;
  double quickest = whole_length(line) / gas.sound_speed();
  double reynolds = 0;
  double mach = 0;
  double slip = 0;
  for (const auto& each : line.tubes) {
    const double throughput = drop_of_squares / (2 * resistance * static_cast<double>(each.count));
    quickest =
        std::max(quickest, square(each.radius) * density_per_pressure * pressures.high / viscosity);
    reynolds =
        std::max(reynolds, 2 * throughput * density_per_pressure / (pi * each.radius * viscosity));
    mach =
        std::max(mach, throughput / (pressures.low * pi * square(each.radius) * gas.sound_speed()));
    slip = std::max(slip, 4 * mean_free_path(gas) * gas.pressure / (pressures.low * each.radius));
  }
  diagnostic_list found;
  if (lag < 2 * quickest) {
    found.add(warning("line_rings", "The line lags by only ", format_number(1e3 * lag, 2),
                      " ms, no longer than sound or viscosity take to cross it. "
                      "So it rings, which slow flow leaves out; the linear model has that."));
  }
  if (reynolds > 2000 || mach > 0.3) {
    found.add(warning("flow_too_fast", "At its fastest the flow would be ",
                      mach > 0.3 ? "above Mach 0.3" : "turbulent",
                      ". A real line is then slower than the laminar model, which the uncertainty "
                      "does not hold."));
  }
  if (slip > 0.02) {
    found.add(warning(
        "rarefied", "At ", round_to_digits(pressures.low, 3),
        " Pa the gas slips at the wall, so a real line is faster than the model by over 2 %."));
  }
  return found;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> lag_constant(const measured_line& line) {
  const detail::slow_flow<measured<double>> flow(line, 1);
  return flow.lags()[flow.transducer];
}

AEROMETRY_INLINE measured<double> settling_time(const measured_line& line,
                                                const pressure_step& step) {
  const auto time = propagate([&](const auto& x) { return detail::time_to_settle(line, x); },
                              detail::settling_arguments(line, step));
  const double from = step.from.value();
  const double to = step.to.value();
  auto warnings = detail::slow_flow_warnings(
      nominal(line), {std::min(from, to), std::max(from, to)}, std::abs(from * from - to * to));
  if (line.filter_time_constant > 0.01 * time) {
    warnings.add(detail::warning("filter_left_out",
                                 "The time is that of the pressure; the filter's ",
                                 1e3 * line.filter_time_constant.value(), " ms come on top."));
  }
  return with_warnings(time, warnings);
}

AEROMETRY_INLINE linearity_check check_settling(const measured_line& line,
                                                const pressure_step& step) {
  const auto equation = [&](const std::vector<double>& x) {
    return std::vector{detail::time_to_settle(line, x)};
  };
  return detail::plain_model{equation, detail::settling_arguments(line, step)}.check_linearity();
}

AEROMETRY_INLINE array_1d slow_response(const pressure_line<double>& line, const numbers& tap,
                                        double rate) {
  detail::require_rate(rate);
  detail::require(!tap.empty(), "the record is empty");
  std::ranges::for_each(
      tap, [](double p) { detail::require_positive(p, "the absolute pressure at the tap"); });
  const auto flow = detail::finely_cut(line);
  // Twenty steps to the shortest lag; more would only follow the corners between samples.
  const auto steps = static_cast<int>(std::clamp(
      std::ceil(20 * std::ranges::max(tap) / (flow.lags()[flow.transducer] * rate)), 1.0, 200.0));
  std::vector<double> p(flow.size(), tap[0]);
  auto found = detail::unset_array(tap.size());
  for (std::size_t i = 0; i < tap.size(); ++i) {
    for (int k = 0; k < steps && i > 0; ++k) {
      flow.advance(p, 1 / (rate * steps), (tap[i] - tap[i - 1]) * rate);
    }
    found(i) = p[flow.transducer];
  }
  return found;
}

}  // namespace aerometry
