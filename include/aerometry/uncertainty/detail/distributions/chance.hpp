#pragma once
// Tests of whether scatter could be chance. They decide warnings and methods.

#include <aerometry/numeric/scalar.hpp>
#include <aerometry/uncertainty/detail/distributions/quantiles.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace aerometry::detail {

/// How often a sound record or fit may draw a warning: so rarely that a campaign does not cry wolf.
inline constexpr double rare_chance = 1e-3;

/// How often a normal variable is beyond three deviations, either way.
inline constexpr double three_sigma_chance = 0.0027;

/// Whether Student's t, of either sign, is as large less often than `chance`.
[[nodiscard]] inline bool is_beyond_chance(double t, double dof, double chance) {
  return std::abs(t) > normal_quantile(chance / 2) && std::abs(t) > t_quantile(chance / 2, dof);
}

/// Whether χ² is as large less often than `chance`, which is below the 0.3 of exceeding its mean.
[[nodiscard]] inline bool is_misfit(double chi_squared, double dof, double chance = rare_chance) {
  return chi_squared > dof && chi_squared > chi_squared_quantile(chance, dof);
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
