#pragma once
// Slopes that the chain rule cannot give. In hypot(hypot(x, y), 1) at the origin, the inner
// function has no slope and the outer one's is 0. The whole is smooth, so its slopes are the limit
// of those nearby.

#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace aerometry::detail {

/// Replaces each derivative that is not finite by its limit, if both sides tend to the same one.
/// results_at(t) gives the results at t standard uncertainties from the point, along a line that
/// moves every argument by its kink_offset.
template <std::size_t N, class ResultsAt>
void take_limits_of_slopes(std::vector<dual<double, N>>& results, const ResultsAt& results_at) {
  // Close by, then 1000 times as far. The mean of the first two is off by 1e-12, and the gap
  // between the sides of a smooth function grows with the distance.
  constexpr std::array distances{1e-6, -1e-6, 1e-3, -1e-3};
  std::array<std::vector<dual<double, N>>, 4> sides;
  for (std::size_t s = 0; s < sides.size(); ++s) {
    if (!stays_in_domain([&] { sides[s] = results_at(distances[s]); }) ||
        sides[s].size() != results.size()) {
      return;
    }
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    auto slopes = results[i].derivatives();
    for (std::size_t k = 0; k < N; ++k) {
      const auto at = [&](std::size_t s) { return sides[s][i].derivative(k); };
      const double middle = (at(0) + at(1)) / 2;
      const double far_size = std::max(std::abs(at(2)), std::abs(at(3)));
      const bool closes =
          std::abs(at(0) - at(1)) <= 0.1 * std::abs(at(2) - at(3)) + 1e-12 * far_size;
      if (!std::isfinite(slopes[k]) && closes && std::abs(middle) <= 1.001 * far_size) {
        slopes[k] = middle;
      }
    }
    results[i] = {results[i].value(), slopes};
  }
}

/// How far the k-th quantity moves along that line: unevenly, so that no difference of two stays 0.
[[nodiscard]] inline double kink_offset(std::size_t k, double uncertainty) {
  return uncertainty * (1 + std::fmod(static_cast<double>(k) * std::numbers::phi, 1.0));
}

template <std::size_t N>
[[nodiscard]] bool has_finite_slopes(const dual<double, N>& x) {
  return std::all_of(x.derivatives().begin(), x.derivatives().end(),
                     [](double slope) { return std::isfinite(slope); });
}

}  // namespace aerometry::detail
