#pragma once
// A frequency response from a table of measured points.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/frequency_response.hpp>

#include <string_view>
#include <vector>

namespace aerometry {

/// The most points whose uncertainties each become an input. The Jacobians are dense, so their
/// memory grows with the square of the count: 134 MB at this limit. In a longer table, far-apart
/// points share an input, with random signs. Each point's uncertainty stays exact, and so does that
/// of a narrow band; that of a broad band is right to within about 10 %.
inline constexpr std::size_t max_uncertain_points = 2048;

/// The most points in a table with uncertainties.
inline constexpr std::size_t max_response_points = 40'000;

/// H at one frequency, as a calibration gives it.
struct response_point {
  double frequency = 0;  ///< Hz
  double amplitude = 0;
  double phase = 0;                  ///< rad, negative for a lag; it may be wrapped
  double amplitude_uncertainty = 0;  ///< standard, independent from point to point
  double phase_uncertainty = 0;
};

/// One error that moves all points of a table together, such as that of the reference's gain.
struct common_response_error {
  std::string label;
  std::vector<double> amplitude{};  ///< each point's change for one standard deviation, or empty
  std::vector<double> phase{};      ///< the same, in rad
};

namespace detail {

inline constexpr std::string_view exact_response_code = "response_without_errors";

}  // namespace detail

/// The response through points of rising frequency, with its phase unwrapped if it is wrapped. Each
/// uncertainty becomes an independent random input, and each common error a systematic one; a table
/// with neither draws a warning.
[[nodiscard]] frequency_response response_from_points(
    const std::vector<response_point>& points,
    const std::vector<common_response_error>& common = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/measured_response.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
