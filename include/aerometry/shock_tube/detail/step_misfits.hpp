#pragma once
// What the misses of a fitted step show: hum and other slow changes, and a second mode.

#include <optional>
#include <span>

namespace aerometry::detail {

/// The plateau's correction for a slow change that runs through the step, such as mains hum. It
/// takes both levels at the arrival, by a straight line through the misses (fit less trace) on
/// either side.
[[nodiscard]] measured<double> slow_change_across(std::span<const double> before,
                                                  std::span<const double> after);

/// The period, in samples, of any ringing that the misses still hold.
[[nodiscard]] std::optional<double> period_of_ringing(std::span<const double> misses);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/step_misfits.inl>
#include <aerometry/uncertainty/measured.hpp>
#endif
