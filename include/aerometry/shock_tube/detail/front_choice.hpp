#pragma once
// The one rule for choosing among the fronts of a trace: take the first whose size reaches a share
// of a reference. These are the shares.

#include <algorithm>
#include <cmath>
#include <iterator>

namespace aerometry::detail {

/// Of the trace's span. A front must leave the level changed by this, which ringing does not.
inline constexpr double lasting_share = 0.02;

/// A step to analyse, of the trace's span; and a second shock, of the first. It passes over a
/// precursor, yet an incident shock reaches it beside a much larger reflected one.
inline constexpr double step_share = 0.08;

/// Of a front near by. A smaller one only leads that front, as a precursor does.
inline constexpr double main_share = 0.25;

/// Of the tallest front. One that reaches it tells which way the shocks go, as crosstalk cannot.
inline constexpr double leading_share = 0.5;

[[nodiscard]] inline bool reaches(double size, double share, double reference) {
  return std::abs(size) >= share * std::abs(reference);
}

/// `last` if none does.
template <std::forward_iterator Front, std::indirectly_regular_unary_invocable<Front> Size>
[[nodiscard]] Front first_reaching(Front first, Front last, double share, double reference,
                                   Size size) {
  return std::ranges::find_if(
      first, last, [=](double each) { return reaches(each, share, reference); }, size);
}

}  // namespace aerometry::detail
