#pragma once
// How long the state behind the reflected shock lasts at the end wall of an ideal tube. Boundary
// layers and mixing can halve it. The states are numbered as in driver.hpp.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tunnel/driver.hpp>

namespace aerometry {

/// From the diaphragm [m].
template <real_scalar T>
struct tube_lengths {
  T driven{};
  T driver{};
};

/// A run counts as tailored within this of p₆ / p₅ = 1. The wave that returns then moves p₅ by
/// about as much.
inline constexpr double tailoring_tolerance = 0.02;

/// The result of test_time [s].
template <real_scalar T>
struct wave_times {
  T reflection{};   ///< from the burst, until the shock reaches the end wall
  T contact_met{};  ///< until the reflected shock meets the contact surface
  T fan_left{};     ///< until the head of the expansion, back from the driver's end, leaves its fan
  T expansion_met{};  ///< until the expansion meets the reflected shock
  T until_contact{};  ///< from the reflection, until a wave from the contact surface is at the wall
  T until_expansion{};  ///< until the expansion is; 0 if it catches the incident shock
  T steady{};           ///< the test time: that alone if the run is tailored, and else the lesser
};

/// By following the waves at the speeds of the uniform states.
template <real_scalar T>
[[nodiscard]] wave_times<T> test_time(const driver_conditions<T>& states,
                                      const tube_lengths<T>& lengths) {
  detail::require_positive(lengths.driven, "the driven length");
  detail::require_positive(lengths.driver, "the driver's length");
  const T& l1 = lengths.driven;
  const T& u2 = states.incident.speed;
  const T& ur = states.reflected.speed;
  const T& w = states.stopped.speed;
  const T& a2 = states.incident.sound_speed;
  const T& a3 = states.expanded.sound_speed;
  const T& a4 = states.fill.sound_speed;
  const T& a5 = states.reflected.sound_speed;
  const T t0 = l1 / states.shock_speed;
  const T tc = (l1 + ur * t0) / (u2 + ur);
  const T t3 =
      lengths.driver / a4 * sqrt(states.fill.density * a4 / (states.expanded.density * a3));
  wave_times<T> times{t0, tc, t3};
  times.until_contact = (tc - t0) * (1.0 + ur / a5);
  T& t = times.expansion_met;
  if (2.0 * t3 < tc) {  // the head passes the contact surface first
    t = (l1 + ur * t0 + 2.0 * a2 * t3) / (u2 + a2 + ur);
    times.until_expansion = t > t0 ? T((t - t0) * (1.0 + ur / a5)) : T(0.0);
  } else {
    t = ((u2 + w) * tc + 2.0 * a3 * t3) / (u2 + a3 + w);
    if (t < t3) {  // the fan's tail comes before its head
      t = (u2 + w) * tc / (u2 - a3 + w);
    }
    times.until_expansion =
        t + w * (t - tc) / states.stopped.sound_speed + (l1 - u2 * tc) / a5 - t0;
  }
  const bool is_tailored = abs(states.tailoring() - 1.0) < tailoring_tolerance;
  times.steady = is_tailored || times.until_expansion < times.until_contact ? times.until_expansion
                                                                            : times.until_contact;
  return times;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
