#pragma once
// The bodies of signal/low_pass.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/low_pass.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE low_pass::low_pass(roll_off shape, int order) : shape_(shape), order_(order) {
  require(order >= 1 && order <= 20, about_option("correct_options::order"),
          "the order of the low-pass is ", order, "; it must be from 1 to 20");
  if (shape == roll_off::steep || shape == roll_off::gaussian) {
    return;
  }
  half_power_ = bracketed_root(
      [this](double omega) { return log_denominator(omega).real() - std::log(2.0) / 2; }, {0, 10});
  // The least-squares slope of the lag, up to the cut-off.
  delay_ = boost::math::quadrature::gauss<double, 30>::integrate(
      [this](double ratio) { return 3 * ratio * log_denominator(ratio * half_power_).imag(); }, 0.0,
      1.0);
}

AEROMETRY_INLINE low_pass::point low_pass::at(double ratio) const {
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

AEROMETRY_INLINE std::complex<double> low_pass::log_denominator(double omega) const {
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

}  // namespace aerometry::detail
