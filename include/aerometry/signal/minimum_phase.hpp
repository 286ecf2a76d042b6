#pragma once
// Completes a calibration that gives amplitudes alone, or that is good only within a band.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/signal/response_model.hpp>

namespace aerometry {

/// The most points for with_minimum_phase.
inline constexpr std::size_t max_minimum_phase_points = 200'000;

/// The points of a table within a band [Hz], with the amplitude held level outside them, from 0 Hz
/// to 1000 times the last. The phase is held above, and runs to 0 below.
[[nodiscard]] frequency_response held_outside(const frequency_response& table, interval band);

/// What with_minimum_phase assumes above a table's last point.
enum class beyond_table {
  same_slope,  ///< the amplitude goes on falling as it does over the last fifth, or stays level
  left_out     ///< Bode's integral ends there, as in hydrophone calibrations
};

/// The table with the least lag that its amplitudes allow, and the uncertainty that they give it. A
/// quarter of the final slope counts as a further error. Most transducers have this phase; a delay,
/// such as a tube's, does not show in the amplitudes and is missed.
[[nodiscard]] frequency_response with_minimum_phase(const frequency_response& table,
                                                    beyond_table beyond = beyond_table::same_slope);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/minimum_phase.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
