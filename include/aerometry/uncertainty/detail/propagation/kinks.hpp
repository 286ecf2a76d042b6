#pragma once
// Slopes that the chain rule cannot give. In hypot(hypot(x, y), 1) at the origin, the inner
// function has no slope and the outer one's is 0. The whole is smooth, so its slopes are the limit
// of those nearby.

#include <aerometry/numeric/detail/function_ref.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/detail/propagation/results.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace aerometry::detail {

/// Duals of one width as plain numbers, so that what follows is compiled once: each value, then
/// its derivatives.
using flat_duals = std::vector<double>;

template <std::size_t N, class Results>
[[nodiscard]] flat_duals flatten_duals(const Results& results) {
  flat_duals flat;
  for_each_result(results, [&flat](const dual<double, N>& x) {
    for (std::size_t k = 0; k <= N; ++k) {
      flat.push_back(k == 0 ? x.value() : x.derivative(k - 1));
    }
  });
  return flat;
}

template <std::size_t N>
[[nodiscard]] dual<double, N> dual_at(const flat_duals& flat, std::size_t index) {
  std::array<double, N> slopes{};
  std::copy_n(flat.data() + index * (N + 1) + 1, N, slopes.data());
  return {flat[index * (N + 1)], slopes};
}

/// Replaces each derivative that is not finite by its limit, if both sides tend to the same one.
/// results_at(t) gives the results at t standard uncertainties from the point, along a line that
/// moves every argument by its kink_offset.
[[gnu::cold]] inline void take_limits_of_slopes(flat_duals& results, std::size_t width,
                                                function_ref<flat_duals(double)> results_at) {
  // Close by, then 1000 times as far. The mean of the first two is off by 1e-12, and the gap
  // between the sides of a smooth function grows with the distance.
  constexpr std::array distances{1e-6, -1e-6, 1e-3, -1e-3};
  std::array<flat_duals, 4> sides;
  for (std::size_t s = 0; s < sides.size(); ++s) {
    if (!stays_in_domain([&] { sides[s] = results_at(distances[s]); }) ||
        sides[s].size() != results.size()) {
      return;
    }
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    const auto at = [&](std::size_t s) { return sides[s][i]; };
    const double middle = (at(0) + at(1)) / 2;
    const double far_size = std::max(std::abs(at(2)), std::abs(at(3)));
    const bool closes = std::abs(at(0) - at(1)) <= 0.1 * std::abs(at(2) - at(3)) + 1e-12 * far_size;
    const bool is_slope = i % (width + 1) != 0;
    if (is_slope && !std::isfinite(results[i]) && closes && std::abs(middle) <= 1.001 * far_size) {
      results[i] = middle;
    }
  }
}

/// How far the k-th quantity moves along that line: unevenly, so that no difference of two stays 0.
[[nodiscard]] inline double kink_offset(std::size_t k, double uncertainty) {
  return uncertainty * (1 + std::fmod(static_cast<double>(k) * std::numbers::phi, 1.0));
}

}  // namespace aerometry::detail
