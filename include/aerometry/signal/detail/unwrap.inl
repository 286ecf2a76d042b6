#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/unwrap.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

[[nodiscard]] inline double turn_nearest(double phase, double expected) {
  return phase + 2 * pi * std::round((expected - phase) / (2 * pi));
}

/// Where the straight line through points i and i + 1 is at a frequency.
[[nodiscard]] inline double phase_on_line(const array_1d& frequencies, const array_1d& phases,
                                          std::size_t i, double frequency) {
  return phases(i) + (phases(i + 1) - phases(i)) * (frequency - frequencies(i)) /
                         (frequencies(i + 1) - frequencies(i));
}

/// Whether point i, some turns lower, lies on the line through the two before it.
[[nodiscard]] inline bool continues_lower(const array_1d& frequencies, const array_1d& phases,
                                          std::size_t i) {
  const double expected = phase_on_line(frequencies, phases, i - 2, frequencies(i));
  const double lower = turn_nearest(phases(i), expected);
  return lower < phases(i) && std::abs(lower - expected) < pi / 2;
}

/// A table that starts above 180° runs from 0 to 360°. No system leads by over half a turn from one
/// point to the next, or lags by over three quarters while staying within one turn. A smaller rise
/// is a wrap if a turn less would continue the fall before it: at steps of 1-2-5, a lag that passes
/// 180° shows as a rise of at least 90°.
[[nodiscard]] inline bool is_wrapped(const array_1d& frequencies, const array_1d& phases) {
  const auto [low, high] = std::minmax_element(phases.begin(), phases.end());
  const bool in_one_turn =
      *high - *low <= 2.002 * pi && (*low >= -1.001 * pi || (*low >= -2.001 * pi && *high <= 0));
  for (std::size_t i = 1; i < phases.size(); ++i) {
    const double rise = phases(i) - phases(i - 1);
    const bool continues_fall = i >= 2 && rise > pi / 4 && continues_lower(frequencies, phases, i);
    if (rise > pi || (in_one_turn && (phases(0) > 1.001 * pi || continues_fall ||
                                      (rise < -1.5 * pi && *low >= -1.001 * pi)))) {
      return true;
    }
  }
  return false;
}

AEROMETRY_INLINE continuous_phase unwrapped(const array_1d& frequencies, array_1d phases) {
  const std::size_t count = phases.size();
  if (count == 0) {
    return {std::move(phases)};
  }
  const bool wrapped = is_wrapped(frequencies, phases);
  if (wrapped) {
    phases(1) = turn_nearest(phases(1), phases(0) - pi / 4);
  }
  // A lead of over 90° at the start is a lag, if the phase comes from a whole turn at 0 Hz.
  const double at_zero = count > 1 ? phase_on_line(frequencies, phases, 0, 0) : 2 * pi;
  const double shift =
      (wrapped && phases(0) > 1.001 * pi) || (phases(0) > pi / 2 && at_zero > 1.5 * pi)
          ? turn_nearest(phases(0), -pi / 2) - phases(0)
      : wrapped && phases(0) < -1.5 * pi && at_zero < -1.5 * pi ? 2 * pi
                                                                : 0.0;
  std::for_each(phases.begin(), phases.end(), [shift](double& phase) { phase += shift; });
  // An inverting or AC-coupled system starts from a multiple of 90°.
  const double start = std::clamp(pi / 2 * std::round((at_zero + shift) / (pi / 2)), -pi, pi);
  continuous_phase result{std::move(phases)};
  auto& made = result.phases;
  for (std::size_t i = 2; i < count && wrapped; ++i) {
    // A line acts much like a delay, whose lag grows in proportion to frequency. Each phase takes
    // the turn nearest to that, unless it hardly moves, as it does once past a resonance.
    const double last = made(i - 1);
    const double delayed = start + (last - start) * frequencies(i) / frequencies(i - 1);
    const double level = turn_nearest(made(i), last);
    const double miss = std::abs(turn_nearest(made(i), delayed) - delayed);
    made(i) =
        std::abs(level - last) < std::min(miss, pi / 4) ? level : turn_nearest(made(i), delayed);
    const double step = std::abs(made(i) - last);
    const bool gap = frequencies(i) > 3 * frequencies(i - 1) && step > 2 * pi;
    if ((gap || std::min(miss, step) > 2 * pi / 3) && result.warnings.empty()) {
      result.warnings.add(
          warning("phase_turn_unsure", "The response's phase is wrapped, and its points near ",
                  frequencies(i),
                  " Hz are too far apart to be sure of the turn; give the phase unwrapped."));
    }
  }
  return result;
}

}  // namespace aerometry::detail
