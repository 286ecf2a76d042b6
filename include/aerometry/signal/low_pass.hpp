#pragma once
// The low-pass filters that keep a correction from amplifying noise without bound.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/roots.hpp>

#include <aerometry/numeric/scalar.hpp>
#include <aerometry/numeric/units.hpp>
#include <boost/math/quadrature/gauss.hpp>

#include <cmath>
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

  low_pass(roll_off shape, int order) : shape_(shape), order_(order) {
    require(order >= 1 && order <= 20, "the order of the low-pass is ", order,
            "; it must be from 1 to 20");
    if (shape == roll_off::steep || shape == roll_off::gaussian) {
      return;
    }
    half_power_ = bracketed_root(
        [this](double omega) { return log_denominator(omega).real() - std::log(2.0) / 2; },
        {0, 10});
    // The least-squares slope of the lag, up to the cut-off.
    delay_ = boost::math::quadrature::gauss<double, 30>::integrate(
        [this](double ratio) { return 3 * ratio * log_denominator(ratio * half_power_).imag(); },
        0.0, 1.0);
  }

  /// At a frequency over the cut-off.
  [[nodiscard]] point at(double ratio) const {
    if (shape_ == roll_off::steep) {
      return {fade(4 * (ratio - 1))};
    }
    if (shape_ == roll_off::gaussian) {
      // At 12 times the cut-off the gain is 2^-72, far below rounding.
      return {ratio < 12 ? std::exp2(-ratio * ratio / 2) : 0.0};
    }
    const auto logarithm = log_denominator(ratio * half_power_);
    return {std::exp(-logarithm.real()), delay_ * ratio - logarithm.imag()};
  }

 private:
  /// ln(1 / H) at s = i omega, as a sum over factors, so that the phase is continuous.
  [[nodiscard]] std::complex<double> log_denominator(double omega) const {
    const std::complex<double> s(0, omega);
    std::complex<double> total = 0;
    std::complex<double> quotient = 1.0 + s;  // of successive reverse Bessel polynomials
    for (int k = 1; k <= order_; ++k) {
      const double odd = 2 * k - 1;
      if (shape_ == roll_off::bessel) {
        quotient = k == 1 ? quotient : odd + s * s / quotient;
        total += std::log(quotient / odd);
      } else {
        const double angle = shape_ == roll_off::butterworth ? pi / 2 * (odd / order_ - 1) : 0.0;
        total += std::log(s + std::polar(1.0, angle));
      }
    }
    return total;
  }

  roll_off shape_;
  int order_;
  double half_power_ = 0;  ///< the omega at which it is 3 dB down
  double delay_ = 0;       ///< rad at the cut-off
};

}  // namespace detail

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
