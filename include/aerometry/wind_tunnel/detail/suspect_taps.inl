#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/detail/suspect_taps.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE suspect_finder::suspect_finder(const std::vector<contour_tap>& taps) {
  const std::size_t n = taps.size();
  for (std::size_t i = n; i < 2 * n && n >= 8; ++i) {
    stencil around;
    for (std::size_t k = 0; k < around.readings.size(); ++k) {
      const auto& tap = taps[(i + k - 2) % n];
      around.readings[k] = tap.reading;
      around.arc[k] = k == 0 ? 0 : around.arc[k - 1] + distance(taps[(i + k - 3) % n], tap);
    }
    // Cp has true peaks at the nose and the trailing edge.
    const auto x = [&](std::size_t k) { return taps[k % n].place.x; };
    around.at_edge = (x(i) - x(i - 1)) * (x(i + 1) - x(i)) <= 0 || x(i) <= 0.02;
    stencils_.push_back(around);
  }
}

AEROMETRY_INLINE std::vector<std::size_t> suspect_finder::find(std::span<const double> cp) const {
  // Chosen limits, which laminar separation bubbles and stall stay within.
  constexpr double least_departure = 0.08;
  constexpr double times_the_neighbours = 3;
  std::vector<std::size_t> found;
  for (const auto& each : stencils_) {
    const auto value = [&](std::size_t k) { return cp[each.readings[k]]; };
    const auto departure = [&](std::size_t before, std::size_t k, std::size_t after) {
      const double along = (each.arc[k] - each.arc[before]) / (each.arc[after] - each.arc[before]);
      return std::abs(value(k) - value(before) - along * (value(after) - value(before)));
    };
    const auto [low, high] = std::minmax({value(1), value(3)});
    const bool notches_suction = high < -0.5 && value(2) > high / 2;
    if (each.at_edge
            ? notches_suction
            : (value(2) < low - least_departure || value(2) > high + least_departure) &&
                  departure(1, 2, 3) >
                      times_the_neighbours * std::max(departure(0, 1, 3), departure(1, 3, 4))) {
      found.push_back(each.readings[2]);
    }
  }
  return found;
}

}  // namespace aerometry::detail
