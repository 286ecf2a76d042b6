#pragma once
// The bodies of probes/traverse.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/spacing.hpp>
#include <aerometry/probes/traverse.hpp>
#include <aerometry/uncertainty/readings.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// Whether step k is only the jitter of a place that is repeated. Its curvature would be noise.
[[nodiscard]] inline bool is_jitter(std::span<const double> steps, std::size_t k) {
  constexpr std::size_t reach = 4;  // so a place may be read four times
  constexpr double fraction = 0.01;
  double around = k < reach && k + reach >= steps.size() ? std::ranges::max(steps) : HUGE_VAL;
  if (k >= reach) {
    around = std::ranges::max(steps.subspan(k - reach, reach));
  }
  if (k + reach < steps.size()) {
    around = std::min(around, std::ranges::max(steps.subspan(k + 1, reach)));
  }
  return steps[k] <= fraction * around;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE traverse::traverse(const measured_numbers& at, const measured_numbers& readings,
                                    double tolerance) {
  detail::require(at.size() == readings.size(), "a traverse has ", at.size(), " places and ",
                  readings.size(), " values");
  detail::require_all_finite(at.values(), "the places");
  detail::require_all_finite(readings.values(), "the traverse");
  detail::require_non_negative(tolerance, "the tolerance");
  const auto& y = at.values();
  std::vector<std::size_t> order(y.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return y[i]; });
  std::vector<double> steps;
  for (std::size_t k = 1; k < order.size(); ++k) {
    steps.push_back(y[order[k]] - y[order[k - 1]]);
  }
  measured_list here;
  measured_list read;
  for (std::size_t k = 0; k < order.size(); ++k) {
    here.push_back(at[order[k]]);
    read.push_back(readings[order[k]]);
    if (k == steps.size() ||
        (y[order[k + 1]] - here[0].value() > tolerance && !detail::is_jitter(steps, k))) {
      places.push_back(mean(std::exchange(here, {})));
      values.push_back(mean(std::exchange(read, {})));
    }
  }
  detail::require(places.size() >= 3, "a traverse needs 3 places or more; it has ", places.size());
}

AEROMETRY_INLINE measured<double> traverse::integral() const {
  auto total = measure(
      "spacing of the points", 0.0,
      bias(detail::spacing_limit(values_of(places), values_of(values), 0, places.size() - 1)));
  for (std::size_t i = 1; i < places.size(); ++i) {
    total += (places[i] - places[i - 1]) * (values[i] + values[i - 1]) / 2;
  }
  return total;
}

}  // namespace aerometry
