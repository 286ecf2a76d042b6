#pragma once
// The bodies of shock_tube/transient_pressure.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/transient_pressure.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE measured<double> overshoot_factor(const numbers& overshoots, overshoot_rule rule) {
  detail::require(!overshoots.empty(), "no overshoots are given");
  double largest = 0;
  for (const double overshoot : overshoots) {
    detail::require(std::abs(overshoot) < 1, "an overshoot is ", overshoot,
                    "; it must be a fraction below 1");
    largest = std::max(largest, std::abs(overshoot));
  }
  if (rule == overshoot_rule::largest_as_limit) {
    return relative_error("overshoot", largest);
  }
  return 1 / (1 + from_readings("overshoot", overshoots, {.of = scatter_of::one_reading}));
}

AEROMETRY_INLINE measured<double> transient_pressure(const measured<double>& peak_output,
                                                     const transient_budget& parts) {
  detail::require(parts.sensitivity != 0, "the sensitivity is 0");
  auto pressure = parts.sensitivity * peak_output;
  if (!parts.overshoots.empty()) {
    pressure *= overshoot_factor(parts.overshoots, parts.rule);
  }
  for (const auto& [label, limit] :
       {std::pair{"acceleration", parts.acceleration}, {"flash", parts.flash}}) {
    if (limit != 0) {
      pressure *= relative_error(label, limit);
    }
  }
  for (const auto& factor : parts.others) {
    pressure *= factor;
  }
  return pressure;
}

}  // namespace aerometry
