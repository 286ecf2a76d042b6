#pragma once
// How a line follows a slow change of any size: what a steady test needs to choose its dwell. The
// flow is laminar and isothermal, so polytropic indices, end corrections and the filter do not
// enter.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/linearity.hpp>

namespace aerometry {

/// The most tubes, with those of the branches, in a line for settling_time and slow_response.
inline constexpr std::size_t max_settling_tubes = 64;

/// A sudden change of the absolute pressure [Pa] at the tap.
struct pressure_step {
  measured<double> from;
  measured<double> to;
  measured<double> within;  ///< how near to `to` the transducer must come
};

/// B [Pa s], each tube's resistance times the volume behind it. At a pressure p the line lags by B
/// / p.
[[nodiscard]] measured<double> lag_constant(const measured_line& line);

/// The time [s] after the step. It warns where the flow is not slow, laminar and free of slip.
[[nodiscard]] measured<double> settling_time(const measured_line& line, const pressure_step& step);

/// The linearity check of that time.
[[nodiscard]] linearity_check check_settling(const measured_line& line, const pressure_step& step);

/// The absolute pressures [Pa] at the transducer for these at the tap, which are joined by straight
/// lines. The line starts at rest.
[[nodiscard]] array_1d slow_response(const pressure_line<double>& line, const numbers& tap,
                                     double rate);

namespace detail {

/// For absolute pressures [Pa] in a range, and the largest |p_tap² − p²| across the line.
[[nodiscard]] diagnostic_list slow_flow_warnings(const pressure_line<double>& line,
                                                 interval pressures, double drop_of_squares);

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/settling.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
