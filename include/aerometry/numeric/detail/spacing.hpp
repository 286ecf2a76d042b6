#pragma once
// What the trapezium rule misses between unevenly spaced points.

#include <aerometry/numeric/scalar.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace aerometry::detail {

/// g″ at a point, from it and its neighbours. An end takes that of the next point.
[[nodiscard]] inline double curvature_at(const std::vector<double>& y, const std::vector<double>& g,
                                         std::size_t point) {
  const std::size_t i = std::clamp<std::size_t>(point, 1, y.size() - 2);
  return 2 * ((g[i + 1] - g[i]) / (y[i + 1] - y[i]) - (g[i] - g[i - 1]) / (y[i] - y[i - 1])) /
         (y[i + 1] - y[i - 1]);
}

/// The 95 % limit of the trapezoids' error in the integral of g, between two of three or more
/// points. A panel misses by Δ³ g″ / 12. Those errors add with their signs, and each is in doubt by
/// its own size with the larger g″ of its ends.
[[nodiscard]] inline double spacing_limit(const std::vector<double>& y,
                                          const std::vector<double>& g, std::size_t first,
                                          std::size_t last) {
  double sum = 0;
  double squares = 0;
  for (std::size_t i = first; i < last; ++i) {
    const double weight = std::pow(std::abs(y[i + 1] - y[i]), 3) / 12;
    const double before = curvature_at(y, g, i);
    const double after = curvature_at(y, g, i + 1);
    sum += weight * (before + after) / 2;
    squares += square(weight * std::max(std::abs(before), std::abs(after)));
  }
  return std::sqrt(square(2 * sum) + squares);
}

}  // namespace aerometry::detail
