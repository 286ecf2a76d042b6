#pragma once

#include <aerometry/lab/detail/lines/phase_checks.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/units.hpp>
#include <aerometry/signal/minimum_phase.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aerometry::lab::detail {

AEROMETRY_INLINE demanded_lag first_demanded_lag(const std::vector<response_point>& points) {
  const std::size_t stride = points.size() / 200 + 1;
  std::vector<response_point> some;
  for (std::size_t i = 0; i < points.size(); i += stride) {
    some.push_back({points[i].frequency, points[i].amplitude});
  }
  if (some.size() < 3) {
    return {};
  }
  const auto least = with_minimum_phase(response_from_points(some)).phase.values();
  // Noise gives single points a lag too, so the next two must have one.
  for (std::size_t i = 0; i < some.size(); ++i) {
    const auto* const end = least.data() + std::min(i + 3, some.size());
    if (std::all_of(least.data() + i, end, [](double phase) { return phase < -0.25; })) {
      return {i * stride, -least(i)};
    }
  }
  return {};
}

AEROMETRY_INLINE bool looks_like_radians(const std::vector<response_point>& points,
                                         const demanded_lag& demanded) {
  double largest = 0;
  double largest_step = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    largest = std::max(largest, to_degrees(std::abs(points[i].phase)));
    largest_step = std::max(
        largest_step, to_degrees(std::abs(points[i].phase - points[i > 0 ? i - 1 : 0].phase)));
  }
  const bool is_positive =
      std::ranges::all_of(points, [](const auto& each) { return each.phase >= 0; });
  const double first = points[demanded.point].phase;
  const double there = std::abs(first);
  const bool grows =
      std::all_of(points.begin() + static_cast<std::ptrdiff_t>(demanded.point), points.end(),
                  [first](const auto& each) { return each.phase * first > first * first / 2; });
  return (largest < 6.29 && largest_step > 5.5 && (largest < 3.15 || is_positive)) ||
         (there < demanded.lag / 4 && to_degrees(there) > demanded.lag / 2 && largest_step < 6.3 &&
          (grows || largest < 6.3));
}

AEROMETRY_INLINE bool could_be_radians(const std::vector<response_point>& points) {
  const auto [low, high] = std::ranges::minmax(points, {}, &response_point::amplitude);
  const double largest = std::abs(
      std::ranges::max(points, {}, [](const auto& each) { return std::abs(each.phase); }).phase);
  return high.amplitude > 1.2 * low.amplitude && largest > 0 && to_degrees(largest) < pi;
}

AEROMETRY_INLINE void check_lead(frequency_response& response, const demanded_lag& demanded) {
  const auto& phases = response.phase.values();
  const bool leads = std::accumulate(phases.begin(), phases.end(), 0.0) > 0;
  const double start = phases(0);
  const bool contradicts =
      demanded.lag > 0 && phases(demanded.point) > std::max(start, 0.0) + demanded.lag / 2;
  require(!leads || !(contradicts || phases(phases.size() - 1) > start + 2 * pi),
          "its phase leads where a real system would lag; a lag must be negative, or its column be "
          "called phase_lag_deg. For a true lead, call it phase_lead_deg");
  if (leads) {
    response.warnings.add(warning(
        "phase_taken_as_lead",
        "The response's phase is positive, and is taken as a lead. If it is a lag, call its column "
        "phase_lag_deg; phase_lead_deg confirms a lead."));
  }
}

}  // namespace aerometry::lab::detail
