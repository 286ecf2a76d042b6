#pragma once
// What a recorder does to a trace: clipping, rounding, drift and too slow a rate.

#include <aerometry/numeric/error.hpp>

#include <span>

namespace aerometry::detail {

/// The recorder's step, if every sample lies on a grid of steps above `floor`; otherwise 0.
[[nodiscard]] double recorder_step(std::span<const double> samples, double floor);

/// Throws if the extreme value recurs more than rounding to the recorder's steps explains. The
/// extreme is the maximum for a positive `direction`, and the minimum for a negative one. The
/// thresholds are choices that trade a missed clip against refusing a coarsely rounded trace.
void require_unclipped(std::span<const double> samples, double direction, const char* what);

[[noreturn]] inline void fail_as_undersampled(double rate) {
  fail("the record is sampled too slowly to show the ringing: at ", rate,
       " Hz it needs a natural frequency below ", rate / 4, " Hz");
}

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/trace_checks.inl>
#endif
