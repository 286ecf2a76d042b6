#pragma once
// The bodies of shock_tube/second_order.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/second_order.hpp>
#include <aerometry/signal/detail/response_fit.hpp>

#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace aerometry {

AEROMETRY_INLINE response_model response_of(const measured_dynamics& system) {
  system.validate();
  return {[system](const numbers& frequencies) {
    auto [amplitude, phase] = propagate_rows(
        []<class T>(T gain, T natural, T damping, T frequency) {
          const auto h = second_order<T>{gain, natural, damping}.response(frequency);
          return std::array{abs(h), arg(h)};
        },
        system.gain, system.natural_frequency, system.damping_ratio, measured_array(frequencies));
    return detail::make_response(to_array(frequencies), std::move(amplitude), std::move(phase));
  }};
}

}  // namespace aerometry

namespace aerometry::detail {

/// 1/H is linear in 1, f² and i f.
[[nodiscard]] inline std::vector<double> guess_second_order(const frequency_response& calibration) {
  const std::size_t count = calibration.size();
  const auto inverse = [&](std::size_t i) { return 1.0 / calibration.values(i); };
  const auto squares =
      tabulate(count, [&](std::size_t i) { return square(calibration.frequencies(i)); });
  const auto even =
      values_of(fit_line(squares, tabulate(count, [&](std::size_t i) { return inverse(i).real(); }))
                    .parameters);
  const double odd =
      fit_line_through({}, calibration.frequencies,
                       tabulate(count, [&](std::size_t i) { return inverse(i).imag(); }))
          .slope()
          .value();
  require(even[0] > 0 && even[1] < 0 && odd > 0,
          "the calibration is not that of a second-order system: its phase must lag, and "
          "it must show the approach to a resonance");
  const double natural = std::sqrt(-even[0] / even[1]);
  return {1 / even[0], natural, odd * natural / (2 * even[0])};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE sine_fit fit_second_order(const frequency_response& calibration) {
  const std::size_t count = calibration.size();
  detail::require(count >= 3, "a sine calibration needs at least 3 frequencies; there are ", count);
  const auto parts = detail::response_points(calibration, 2, [](auto amplitude, auto phase) {
    return std::array{amplitude * cos(phase), amplitude * sin(phase)};
  });
  const auto curve = [&](const std::vector<detail::pass_dual>& p) {
    std::vector<detail::pass_dual> all;
    for (const double frequency : calibration.frequencies) {
      const auto h = second_order<detail::pass_dual>{p[0], p[1], p[2]}.response(frequency);
      all.insert(all.end(), {h.real(), h.imag()});
    }
    return all;
  };
  const auto weights = detail::amplitude_weights(calibration, 2, false);
  std::vector<double> levels;
  for (std::size_t i = 0; i < 2 * count && weights.empty(); ++i) {
    levels.push_back(calibration.amplitude.values()(i / 2));
  }
  const auto found = detail::fit_response(
      parts, 2,
      {.model = [&](const auto& p, const auto&,
                    bool) { return detail::model_values{detail::linearise(curve, p)}; },
       .guess = detail::guess_second_order(calibration),
       .relative = weights,
       .levels = levels,
       .labels = {"gain", "natural_frequency", "damping_ratio"}});
  const auto& p = found.parameters;
  const auto& amplitudes = calibration.amplitude.values();
  sine_fit fit{{p[0], p[1], p[2]},
               std::sqrt(detail::sum_of_squares(found.residuals) /
                         detail::sum_of_squares({amplitudes.begin(), amplitudes.end()})),
               found.warnings};
  fit.dynamics.validate();
  // A chosen limit: lower would warn of ordinary scatter, higher would let a second resonance pass.
  if (fit.residual > 0.05) {
    fit.warnings.add(detail::warning(
        "poor_fit", "The fit is poor: a second-order system misses the calibration by ",
        format_number(100 * fit.residual, 2), " % RMS."));
  }
  if (const double highest = calibration.frequencies(count - 1); p[1] > highest) {
    fit.warnings.add(
        detail::warning("resonance_extrapolated",
                        "The natural frequency lies above the calibration, which ends at ", highest,
                        " Hz; the response there is the model's, not a measured one."));
  }
  detail::attach_warnings(fit.warnings, fit.dynamics.gain, fit.dynamics.natural_frequency,
                          fit.dynamics.damping_ratio);
  return fit;
}

}  // namespace aerometry
