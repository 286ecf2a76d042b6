#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/uncertainty/detail/fit/uneven_scatter.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE std::vector<double> uneven_deviations(const std::vector<double>& residuals,
                                                       const std::vector<double>& levels,
                                                       const matrix& jacobian, const matrix& by_y) {
  const std::size_t n = residuals.size();
  const std::size_t m = jacobian.columns();
  const auto [low, high] = std::minmax_element(levels.begin(), levels.end());
  const double top = std::max(-*low, *high);
  const auto shape = [&](std::size_t i, std::size_t power) {
    return std::pow(std::max(std::abs(levels[i]) / top, 1e-6), static_cast<double>(power));
  };
  std::array<double, 3> scales{};
  std::array<double, 3> misfits{};
  for (std::size_t power = 0; power < scales.size(); ++power) {
    matrix covariance(m, m);
    for (std::size_t k = 0; k < n * m * m; ++k) {
      const std::size_t i = k / (m * m);
      covariance(k / m % m, k % m) += by_y(i, k / m % m) * by_y(i, k % m) * shape(i, power);
    }
    for (std::size_t i = 0; i < n; ++i) {
      // The variance of a residual: its point's, less the part that the fit follows.
      double variance = shape(i, power);
      for (std::size_t j = 0; j < m; ++j) {
        variance -= 2 * jacobian(i, j) * by_y(i, j) * shape(i, power);
        for (std::size_t k = 0; k < m; ++k) {
          variance += jacobian(i, j) * covariance(j, k) * jacobian(i, k);
        }
      }
      variance = std::max(variance, 1e-12 * shape(i, power));
      scales[power] += square(residuals[i]) / variance / static_cast<double>(n);
      misfits[power] += std::log(variance);
    }
    misfits[power] += static_cast<double>(n) * std::log(scales[power]);
  }
  const double least = *std::min_element(misfits.begin(), misfits.end());
  std::vector<double> deviations(n);
  for (std::size_t i = 0; i < n; ++i) {
    double total = 0;
    for (std::size_t power = 0; power < scales.size(); ++power) {
      const double weight = std::exp((least - misfits[power]) / 2);
      deviations[i] += weight * scales[power] * shape(i, power);
      total += weight;
    }
    deviations[i] = std::sqrt(deviations[i] / total);
  }
  return deviations;
}

}  // namespace aerometry::detail
