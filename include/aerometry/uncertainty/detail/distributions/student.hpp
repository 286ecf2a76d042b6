#pragma once
// Quantiles of Student's t and of the normal distribution, to about 1e-12. Boost.Math has them, but
// would double the time that the engine takes to compile.

#include <aerometry/numeric/scalar.hpp>

#include <array>
#include <cmath>
#include <numbers>

namespace aerometry::detail {

/// The z that a normal variable exceeds with probability `tail`, which is below 1/2.
[[nodiscard]] inline double normal_quantile(double tail) {
  // Newton's method on the logarithm of the tail, which is concave, falls steadily from this bound.
  double z = std::sqrt(-2 * std::log(2 * tail));
  for (int step = 0; step < 8; ++step) {
    const double beyond = std::erfc(z / std::numbers::sqrt2) / 2;
    z += std::log(beyond / tail) * beyond * std::sqrt(2 * pi) * std::exp(z * z / 2);
  }
  return z;
}

/// ₂F₁(a + b, 1; a + 1; x), for x up to about (a + 1) / (a + b + 2). It gives the incomplete beta
/// function as I_x(a, b) = x^a (1 − x)^b F / (a B(a, b)). The continued fraction is DLMF 8.17.22.
[[nodiscard]] inline double beta_fraction(double a, double b, double x) {
  constexpr int depth = 120;  // enough for a + b up to 1000
  double fraction = 1;
  for (int level = depth; level >= 0; --level) {
    const double odd = a + 2 * level + 1;
    fraction = 1 + (level + 1) * (b - level - 1) * x / (odd * (odd + 1)) / fraction;
    fraction = 1 - (a + level) * (a + b + level) * x / ((odd - 1) * odd) / fraction;
  }
  return 1 / fraction;
}

/// ln B(a, 1/2). std::lgamma is not safe across threads.
[[nodiscard]] inline double log_half_beta(double a) {
  // Γ(a + 1/2) / Γ(a) by its recurrence, up to where Stirling's series holds.
  double ratio = 1;
  for (; a < 40; ++a) {
    ratio *= a / (a + 0.5);
  }
  const double series = (-1.0 / 8 + (1.0 / 192 - 1 / (640 * a * a)) / (a * a)) / a;
  return std::log(std::sqrt(pi / a) / ratio) - series;
}

/// The t that is exceeded with probability `tail`, which is below 1/2. Infinite if it overflows.
[[nodiscard]] inline double t_quantile(double tail, double dof) {
  const double z = normal_quantile(tail);
  // Fisher's expansion (Abramowitz and Stegun 26.7.5) is the answer for many degrees of freedom,
  // and the first guess for the others.
  const double w = z * z;
  const std::array terms{(w + 1) / 4, ((5 * w + 16) * w + 3) / 96,
                         (((3 * w + 19) * w + 17) * w - 15) / 384,
                         ((((79 * w + 776) * w + 1482) * w - 1920) * w - 945) / 92160};
  const double n = std::max(dof, w / 2 + 1);
  const double guess = z * (1 + (terms[0] + (terms[1] + (terms[2] + terms[3] / n) / n) / n) / n);
  if (dof > 2000 || !(z > 0)) {
    return std::max(guess, 0.0);
  }
  // Newton's method on ln(tail) against ln t, which is concave and ends in a straight line.
  const double a = dof / 2;
  const double log_beta = log_half_beta(a);
  double log_t = std::log(guess);
  for (int step = 0; step < 100; ++step) {
    // With x = dof / (dof + t²), the tail is I_x(a, 1/2) / 2.
    const double log_odds = 2 * log_t - std::log(dof);
    const double log_x = -std::max(log_odds, 0.0) - std::log1p(std::exp(-std::abs(log_odds)));
    const double x = std::exp(log_x);
    const double t_times_density = std::exp(a * log_x + (log_odds + log_x) / 2 - log_beta);
    const double beyond = x < (a + 1) / (a + 2.5)
                              ? t_times_density * beta_fraction(a, 0.5, x) / dof
                              : 0.5 - t_times_density * beta_fraction(0.5, a, -std::expm1(log_x));
    const double change = std::log(beyond / tail) * beyond / t_times_density;
    log_t += change;
    if (std::abs(change) < 1e-8) {
      break;
    }
  }
  return std::isnan(log_t) ? HUGE_VAL : std::exp(log_t);
}

}  // namespace aerometry::detail
