#pragma once
// The bodies of tubing/ambient_change.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/misfit_size.hpp>
#include <aerometry/tubing/ambient_change.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace aerometry::detail {

/// The ratio takes the theory's miss at each frequency to be the same in both states. But that miss
/// is tied to the damping and to the resonances, which move. So it may change by as large a part of
/// itself as they do, and in any direction between amplitude and phase.
[[nodiscard]] inline model_error error_of_ratio(const frequency_response& table,
                                                const pressure_line<double>& bench,
                                                const pressure_line<double>& run) {
  const auto on_bench = transfer_function(bench, table.frequencies);
  const auto steady = estimate_static_gain(table);
  const auto stated = std::array{table.amplitude.limits().expanded, table.phase.limits().expanded};
  std::array<misses, 2> parts;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const double amplitude = table.amplitude.values()(i);
    const auto miss = std::log(
        table.values(i) / (steady.differs_from_one ? steady.gain : 1.0) /
        std::polar(std::max(on_bench.amplitude.values()(i), 1e-300), on_bench.phase.values()(i)));
    parts[0].values.push_back(miss.real());
    parts[0].stated.push_back(stated[0](i) / default_coverage_factor / amplitude);
    parts[1].values.push_back(miss.imag());
    parts[1].stated.push_back(stated[1](i) / default_coverage_factor);
  }
  const auto change = [&](const auto& property) {
    return std::abs(std::log(property(run.ambient) / property(bench.ambient)));
  };
  const double of_damping =
      change([](const auto& state) { return state.viscosity() / state.pressure; });
  const double of_speed = change([](const auto& state) { return state.sound_speed(); });
  auto knots = knots_for(table.frequencies, parts, 0);
  for (auto& each : knots) {
    const double lag = std::abs(line_response(bench, each.frequency).phase);
    const double part = std::min(std::hypot(of_damping / 2, 2 * of_speed * (1 + lag)), 1.0);
    each.amplitude = each.phase = part * std::hypot(each.amplitude, each.phase);
  }
  return model_error(knots);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE response_model carried_response(const frequency_response& table,
                                                 const gas_properties<measured<double>>& bench,
                                                 measured_line line) {
  line.unexplained = {};
  auto on_bench = line;
  on_bench.ambient = bench;
  auto model = response_of(table);
  const auto error = detail::error_of_ratio(table, nominal(on_bench), nominal(line));
  model.evaluate = [measured = model.evaluate, line, on_bench, error](const numbers& frequencies) {
    const auto ratio = detail::chained(transfer_function(line, frequencies),
                                       transfer_function(on_bench, frequencies), true);
    return detail::chained(measured(frequencies),
                           detail::chained(ratio, error.factor(frequencies)));
  };
  return model;
}

}  // namespace aerometry
