#pragma once
// A transducer as a second-order system, H = gain / (1 - r² + 2 i ζ r) with r = f / f_n, and its
// identification from a sine calibration.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/detail/response_fit.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/uncertainty/line_fit.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <vector>

namespace aerometry {

/// A transducer that behaves as a mass on a damped spring.
template <real_scalar T>
struct second_order {
  T gain = T(1.0);        ///< output over input, at 0 Hz
  T natural_frequency{};  ///< Hz, undamped
  T damping_ratio{};      ///< ζ

  /// H at a frequency [Hz].
  [[nodiscard]] complex<T> response(const T& frequency) const {
    const T r = frequency / natural_frequency;
    return gain / complex<T>(1.0 - r * r, 2.0 * damping_ratio * r);
  }

  /// The output at a time [s] after a unit step, for any damping.
  [[nodiscard]] T step_response(const T& time) const {
    if (time <= 0.0) {
      return T(0.0);
    }
    const T angle = 2 * pi * natural_frequency * time;
    const T decay = damping_ratio * angle;
    const T excess = (damping_ratio * damping_ratio - 1.0) * angle * angle;
    // Below 1e-4 the first term that the series omit, excess³ / 720, is at the level of rounding.
    if (abs(excess) < 1e-4) {  // near critical damping, by the series of cosh and sinh
      return gain * (1.0 - exp(-decay) * (1.0 + excess * (0.5 + excess / 24.0) +
                                          decay * (1.0 + excess * (1.0 / 6 + excess / 120.0))));
    }
    const T root = sqrt(abs(excess));
    if (excess < 0.0) {
      return gain * (1.0 - exp(-decay) * (cos(root) + decay * sin(root) / root));
    }
    return gain * (1.0 - 0.5 * ((1.0 + decay / root) * exp(root - decay) +
                                (1.0 - decay / root) * exp(-root - decay)));
  }

  /// Throws input_error unless all three parameters are positive and finite.
  void validate() const {
    detail::require_positive(gain, "the transducer's gain");
    detail::require_positive(natural_frequency, "the natural frequency");
    detail::require_positive(damping_ratio, "the damping ratio");
  }
};

/// A transducer with uncertain parameters, as analyse_step and fit_second_order give it.
using measured_dynamics = second_order<measured<double>>;

/// The transducer as a response to design a record_filter from.
[[nodiscard]] inline response_model response_of(const measured_dynamics& system) {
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

/// The result of fit_second_order.
struct sine_fit {
  measured_dynamics dynamics;  ///< correlated
  double residual = 0;         ///< RMS of |H_model - H|, over that of |H|
  warning_list warnings{};
};

namespace detail {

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

}  // namespace detail

/// Generalised least squares on the real and imaginary parts of H. An error that the points share,
/// such as the reference's gain, reaches the parameters, and so does the scatter that their errors
/// do not explain.
[[nodiscard]] inline sine_fit fit_second_order(const frequency_response& calibration) {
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

#include <aerometry/numeric/detail/restore_macros.hpp>
