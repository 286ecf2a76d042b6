#pragma once
// A transducer as a second-order system, H = gain / (1 - r² + 2 i ζ r) with r = f / f_n, and its
// identification from a sine calibration.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/response_model.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/uncertainty/fit.hpp>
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

/// Least squares on the real and imaginary parts of H. The points are weighted by the uncertainty
/// of their amplitude if all have one; the parameters' uncertainty is never less than their scatter
/// gives.
[[nodiscard]] inline sine_fit fit_second_order(const frequency_response& calibration) {
  const std::size_t count = calibration.size();
  detail::require(count >= 3, "a sine calibration needs at least 3 frequencies; there are ", count);
  // 1/H is linear in 1, f² and i f, which gives the first guess.
  const auto squares =
      tabulate(count, [&](std::size_t i) { return square(calibration.frequencies(i)); });
  const auto part = [&](bool real) {
    return tabulate(count, [&](std::size_t i) {
      return real ? (1.0 / calibration.values(i)).real() : (1.0 / calibration.values(i)).imag();
    });
  };
  const auto even = values_of(fit_polynomial(squares, part(true), 1).parameters);
  const double odd =
      detail::fit_linear([&](std::size_t i, std::size_t) { return calibration.frequencies(i); }, 1,
                         calibration.frequencies, part(false), {})
          .parameters[0]
          .value();
  detail::require(even[0] > 0 && even[1] < 0 && odd > 0,
                  "the calibration is not that of a second-order system: its phase must lag, and "
                  "it must show the approach to a resonance");
  const double natural = std::sqrt(-even[0] / even[1]);

  auto errors = calibration.amplitude.limits().expanded;
  const bool weighted = std::all_of(errors.begin(), errors.end(), [](double u) { return u > 0; });
  std::for_each(errors.begin(), errors.end(),
                [weighted](double& u) { u = weighted ? u / default_coverage_factor : 1.0; });
  const auto misses = [&](const std::vector<detail::pass_dual>& p) {
    std::vector<detail::pass_dual> all;
    for (std::size_t i = 0; i < count; ++i) {
      const auto h =
          second_order<detail::pass_dual>{p[0], p[1], p[2]}.response(calibration.frequencies(i));
      all.push_back((h.real() - calibration.values(i).real()) / errors(i));
      all.push_back((h.imag() - calibration.values(i).imag()) / errors(i));
    }
    return all;
  };
  const auto solution = detail::minimise_squares(
      [&](const std::vector<double>& p) { return detail::linearise(misses, p); },
      {1 / even[0], natural, odd * natural / (2 * even[0])});
  // Each frequency gives a real and an imaginary residual, and there are three parameters.
  const auto dof = static_cast<double>(2 * count - 3);
  const double scatter = std::sqrt(solution.sum_of_squares / dof) *
                         detail::correlation_widening(solution.residuals.values, 2);
  const auto p = detail::fitted_parameters(solution, {"gain", "natural_frequency", "damping_ratio"},
                                           std::max(scatter, weighted ? 1.0 : 0.0), dof);

  detail::root_sum_square miss;
  detail::root_sum_square size;
  for (std::size_t i = 0; i < 2 * count; ++i) {
    miss.add(solution.residuals.values[i] * errors(i / 2));
    size.add(i < count ? calibration.amplitude.values()(i) : 0.0);
  }
  sine_fit fit{{p[0], p[1], p[2]}, miss.value() / size.value()};
  fit.dynamics.validate();
  // A chosen limit: lower would warn of ordinary scatter, higher would let a second resonance pass.
  if (fit.residual > 0.05) {
    fit.warnings.push_back(
        detail::text("The fit is poor: a second-order system misses the calibration by ",
                     format_number(100 * fit.residual, 2), " % RMS."));
  }
  if (const double highest = calibration.frequencies(count - 1); p[1] > highest) {
    fit.warnings.push_back(
        detail::text("The natural frequency lies above the calibration, which ends at ", highest,
                     " Hz; the response there is the model's, not a measured one."));
  }
  return fit;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
