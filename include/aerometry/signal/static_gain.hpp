#pragma once
// The gain at 0 Hz of a table that starts above it.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/frequency_response.hpp>

#include <optional>

namespace aerometry {

/// What the lowest points of a response tell of its gain at 0 Hz.
struct static_gain_estimate {
  double gain = 1;         ///< negative for a system that inverts
  double uncertainty = 0;  ///< standard and relative, of the extrapolation alone
  /// Whether it is beyond doubt not 1. A pressure line has exactly 1, wherever its table starts.
  bool differs_from_one = false;
};

/// Extrapolates ln |H| in f², and the phase in f, from the points up to three times the lowest
/// frequency: at least 3 of them and at most 30.
[[nodiscard]] static_gain_estimate estimate_static_gain(const frequency_response& table);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/static_gain.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
