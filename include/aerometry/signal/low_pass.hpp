#pragma once
// The low-pass filters that keep a correction from amplifying noise without bound.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/roots.hpp>

#include <aerometry/numeric/scalar.hpp>
#include <aerometry/numeric/units.hpp>

#include <complex>

namespace aerometry {

/// The shape of a low-pass. All but `steep` are 3 dB down at the cut-off. The last three have the
/// phase of the analogue filter, less its mean delay below the cut-off.
enum class roll_off {
  steep,              ///< exact up to the cut-off, and fading to zero at 1.25 times it
  gaussian,           ///< adds no overshoot to a step
  critically_damped,  ///< equal first-order lags
  butterworth,        ///< the flattest amplitude
  bessel              ///< the flattest delay
};

namespace detail {

/// A smooth step from 1 at x = 0 to 0 at x = 1. With the factor 7, erfc is within 4e-7 of those
/// ends, so the jumps there are below the 1e-6 to which a filter follows H.
[[nodiscard]] inline double fade(double x) {
  return x <= 0 ? 1.0 : x >= 1 ? 0.0 : std::erfc(7 * (x - 0.5)) / 2;
}

class low_pass {
 public:
  struct point {
    double gain = 0;
    double phase = 0;  ///< rad
  };

  low_pass(roll_off shape, int order);

  /// At a frequency over the cut-off.
  [[nodiscard]] point at(double ratio) const;

 private:
  /// ln(1 / H) at s = i omega, as a sum over factors, so that the phase is continuous.
  [[nodiscard]] std::complex<double> log_denominator(double omega) const;

  roll_off shape_;
  int order_;
  double half_power_ = 0;  ///< the omega at which it is 3 dB down
  double delay_ = 0;       ///< rad at the cut-off
};

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/low_pass.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
