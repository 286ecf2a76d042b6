#pragma once
// A transducer as a second-order system, H = gain / (1 - r² + 2 i ζ r) with r = f / f_n, and its
// identification from a sine calibration.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/response_model.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/uncertainty/line_fit.hpp>
#include <aerometry/uncertainty/rows.hpp>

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
[[nodiscard]] response_model response_of(const measured_dynamics& system);

/// The result of fit_second_order.
struct sine_fit {
  measured_dynamics dynamics;  ///< correlated
  double residual = 0;         ///< RMS of |H_model - H|, over that of |H|
  diagnostic_list warnings{};
};

/// Generalised least squares on the real and imaginary parts of H. An error that the points share,
/// such as the reference's gain, reaches the parameters, and so does the scatter that their errors
/// do not explain.
[[nodiscard]] sine_fit fit_second_order(const frequency_response& calibration);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/second_order.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
