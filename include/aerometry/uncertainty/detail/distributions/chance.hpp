#pragma once
// Quick tests of whether scatter could be chance. They decide warnings and methods, so a few per
// cent of accuracy is enough.

#include <aerometry/numeric/scalar.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace aerometry::detail {

/// The χ² that is exceeded as rarely as a normal variable exceeds z (Wilson and Hilferty 1931).
[[nodiscard]] inline double chi_squared_limit(double dof, double z) {
  const double spread = 2 / (9 * dof);
  return dof * std::pow(1 - spread + z * std::sqrt(spread), 3);
}

/// The normal deviate that is as rare as this square of Student's t (Wallace 1959).
[[nodiscard]] inline double normal_equivalent(double t_squared, double dof) {
  return std::sqrt(dof * std::log1p(t_squared / dof)) * (8 * dof + 1) / (8 * dof + 3);
}

/// The correlation of each value with the one `stride` later, about `centre`.
[[nodiscard]] inline double serial_correlation(std::span<const double> values, double centre = 0,
                                               std::size_t stride = 1) {
  double scale = 0;
  for (const double x : values) {
    scale = std::max(scale, std::abs(x - centre));
  }
  double lagged = 0;
  double squares = 0;
  for (std::size_t i = 0; i < values.size() && scale > 0; ++i) {
    const double x = (values[i] - centre) / scale;
    squares += x * x;
    lagged += i >= stride ? x * ((values[i - stride] - centre) / scale) : 0.0;
  }
  return squares > 0 ? lagged / squares : 0.0;
}

/// Whether a lag-1 correlation is beyond chance and large enough to matter. Independent values give
/// one that scatters by 1 / sqrt(n), and pass 2.5 times that in under 1 % of samples. At 0.05 it
/// makes a mean's uncertainty 5 % too small.
[[nodiscard]] inline bool is_clear_correlation(double correlation, std::size_t count) {
  return correlation > std::max(2.5 / std::sqrt(static_cast<double>(count)), 0.05);
}

/// The factor by which the serial correlation of a fit's residuals widens the parameters'
/// uncertainty; 1 if it could be chance. For a first-order autoregression the variance of a mean
/// grows by (1 + r) / (1 - r); the cap leaves the worth of two points.
[[nodiscard]] inline double correlation_widening(std::span<const double> residuals,
                                                 std::size_t stride = 1) {
  const double r = serial_correlation(residuals, 0, stride);
  return is_clear_correlation(r, residuals.size())
             ? std::sqrt(std::min((1 + r) / (1 - r), static_cast<double>(residuals.size()) / 2))
             : 1.0;
}

}  // namespace aerometry::detail
