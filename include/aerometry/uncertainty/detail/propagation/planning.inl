#pragma once
// The bodies of uncertainty/planning.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/planning.hpp>

#include <cmath>
#include <limits>

namespace aerometry {

AEROMETRY_INLINE requirement required_uncertainty(const measured<double>& result,
                                                  const measured<double>& input, double target) {
  detail::require_positive(target, "the target uncertainty");
  const auto label = detail::label_of(input);
  const double c = sensitivity(result, input);
  const auto others = result - c * input;
  // With the input's contribution x, U² = rest² + 2 r rest x + x².
  const double rest = others.expanded_uncertainty();
  const double r = correlation(others, c * input);
  const double best = r < 0 ? rest * std::sqrt(1 - r * r) : rest;
  if (best > target) {
    const auto rows = budget(others).rows;
    return {
        std::nullopt, best,
        detail::text("No uncertainty of ", label, " reaches ", target, ": the other inputs leave ",
                     best, ", and the largest of them is ", rows.front().label, ".")};
  }
  if (c == 0) {
    return {std::numeric_limits<double>::infinity(), best,
            detail::text(label, " has no first-order effect, and the result already meets ", target,
                         ".")};
  }
  const double across = rest * std::sqrt(1 - r * r) / target;
  const double allowed = (target * std::sqrt(1 - across * across) - r * rest) / std::abs(c);
  return {allowed, best,
          detail::text(label, " must be known to ±", allowed, " for the result to reach ±", target,
                       "; it is now known to ±", input.expanded_uncertainty(), ".")};
}

}  // namespace aerometry
