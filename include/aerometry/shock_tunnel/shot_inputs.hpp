#pragma once
// A shot's inputs, built as Mee 1993, §6 builds them.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/readings.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// Where along the tube a sensor sits, and when the shock reaches it.
struct timing_station {
  measured<double> position;  ///< m
  measured<double> arrival;   ///< s
};

/// The result of shock_speed_from and shock_speed_at, in m/s.
struct shock_timing {
  measured<double> speed;   ///< with the attenuation as a bias
  measured_list intervals;  ///< the speed between each pair of neighbouring stations
};

/// The shock slows along the tube, so no one speed is right for the test gas. The 95 % limit of
/// that error is `attenuation`, a fraction of the speed (Mee takes 0.05); by default it is half the
/// range of the intervals' speeds.
[[nodiscard]] shock_timing shock_speed_from(const std::vector<timing_station>& stations,
                                            std::optional<double> attenuation = {});

/// The speed at the end wall, which sets the reflected state there: a straight line through the
/// intervals' speeds, of which there must be two. The line's 95 % limit is `attenuation`, a
/// fraction of the speed. By default it is Student's limit of the line at the wall, or with three
/// stations its whole change from the last interval; the stations' stated errors count instead if
/// they are larger.
[[nodiscard]] shock_timing shock_speed_at(const measured<double>& end_wall,
                                          const std::vector<timing_station>& stations,
                                          std::optional<double> attenuation = {});

/// The result of mean_of_gauges. It warns if they differ by more than the U95 of their difference.
struct gauge_mean {
  measured<double> mean;
  diagnostic_list warnings;
};

/// The mean of two gauges. Their own errors shrink by √2 and shared ones do not.
[[nodiscard]] gauge_mean mean_of_gauges(const measured<double>& first,
                                        const measured<double>& second);

/// One value out of a small set, such as the Pitot pressure at one place of a survey, or a quantity
/// in one of several repeated shots (Mee, Table A1): the mean, with P = t s.
[[nodiscard]] measured<double> from_survey(const std::string& label, const numbers& readings,
                                           std::vector<error_source> sources = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/shot_inputs.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
