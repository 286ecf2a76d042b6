#pragma once
// The bodies of probes/traverse.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/spacing.hpp>
#include <aerometry/probes/traverse.hpp>
#include <aerometry/uncertainty/readings.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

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
  for (auto next = order.begin(); next != order.end();) {
    constexpr double rounding = 1e-12;
    measured_list here;
    measured_list read;
    for (const double end = y[*next] + tolerance + rounding * std::abs(y[*next]);
         next != order.end() && y[*next] <= end; ++next) {
      here.push_back(at[*next]);
      read.push_back(readings[*next]);
    }
    places.push_back(mean(here));
    values.push_back(mean(read));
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
