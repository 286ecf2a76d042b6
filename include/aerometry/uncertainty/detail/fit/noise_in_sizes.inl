#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/fit/noise_in_sizes.hpp>
#include <aerometry/uncertainty/detail/propagation/input.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE double exact_gain(std::span<const sized_reading> points) {
  if (points.empty()) {
    return 0;
  }
  const auto ends =
      std::minmax_element(points.begin(), points.end(),
                          [](const auto& a, const auto& b) { return a.reading < b.reading; });
  const auto low = *ends.first;
  const auto high = *ends.second;
  const double rounding = 1e-12 * std::max(std::abs(low.size), std::abs(high.size));
  if (low.reading == high.reading || std::abs(high.size - low.size) <= rounding) {
    return 0;
  }
  const double gain = (high.size - low.size) / (high.reading - low.reading);
  const auto on_line = [&](const sized_reading& each) {
    return std::abs(low.size + gain * (each.reading - low.reading) - each.size) <= rounding;
  };
  const auto between = [&](const sized_reading& each) {
    return each.reading != low.reading && each.reading != high.reading;
  };
  return std::all_of(points.begin(), points.end(), on_line) &&
                 (on_line({}) || std::any_of(points.begin(), points.end(), between))
             ? gain
             : 0.0;
}

AEROMETRY_INLINE double apparent_gain(std::span<const sized_reading> points, bool shared) {
  const auto order = order_by(points, [](const sized_reading& each) {
    const auto bits = std::bit_cast<std::uint64_t>(each.fitted);  // made to sort as the number does
    return std::signbit(each.fitted) ? ~bits : bits | std::uint64_t{1} << 63U;
  });
  std::vector<std::pair<double, double>> rough;  // of the size and the residual, over the noise
  for (std::size_t k = 2; k < order.size(); ++k) {
    const auto& a = points[order[k - 2].second];
    const auto& b = points[order[k - 1].second];
    const auto& c = points[order[k].second];
    const double t = c.fitted > a.fitted ? (b.fitted - a.fitted) / (c.fitted - a.fitted) : 0.5;
    if (const double noise = std::hypot(b.noise, (1 - t) * a.noise, t * c.noise); noise > 0) {
      rough.emplace_back((b.size - std::lerp(a.size, c.size, t)) / noise,
                         (b.reading - std::lerp(a.reading, c.reading, t)) / noise);
    }
  }
  // A specification by ranges jumps at a few points, which would hide the rest.
  std::vector<double> steps(rough.size());
  std::transform(rough.begin(), rough.end(), steps.begin(),
                 [](const auto& each) { return std::abs(each.first); });
  std::sort(steps.begin(), steps.end());
  const double jump = steps.size() >= 10 ? 5 * steps[steps.size() * 9 / 10 - 1] : HUGE_VAL;
  std::array<double, 3> sums{};  // of size², size × residual and residual²
  for (const auto& [size, residual] : rough) {
    if (std::abs(size) <= jump) {
      sums = {sums[0] + size * size, sums[1] + size * residual, sums[2] + residual * residual};
    }
  }
  if (rough.size() < 3 || !(sums[0] > 0 && sums[2] > 0) ||
      (shared && std::abs(sums[1]) < 3 * sums[0])) {
    return 0;
  }
  // Neighbouring differences overlap, so each counts half.
  const double dof = static_cast<double>(rough.size() - 1) / 2;
  const double explained = std::min(sums[1] / sums[0] * sums[1] / sums[2], 1 - 1e-15);
  return is_beyond_chance(std::sqrt(dof * explained / (1 - explained)), dof, three_sigma_chance)
             ? sums[1] / sums[2]
             : 0.0;
}

}  // namespace aerometry::detail
