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

/// The result of shock_speed_from, in m/s.
struct shock_timing {
  measured<double> speed;   ///< the mean of the intervals' speeds, with the attenuation as a bias
  measured_list intervals;  ///< the speed between each pair of neighbouring stations
};

/// The shock slows along the tube, so no one speed is right for the test gas. The 95 % limit of
/// that error is `attenuation`, a fraction of the speed (Mee takes 0.05); by default it is half the
/// range of the intervals' speeds.
[[nodiscard]] inline shock_timing shock_speed_from(const std::vector<timing_station>& stations,
                                                   std::optional<double> attenuation = {}) {
  detail::require(stations.size() >= 2,
                  "a shock speed needs at least 2 timing stations; there are ", stations.size());
  detail::require(stations.size() > 2 || attenuation,
                  "2 timing stations cannot show the attenuation; state it");
  shock_timing timing;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const auto distance = stations[i].position - stations[i - 1].position;
    const auto time = stations[i].arrival - stations[i - 1].arrival;
    detail::require(distance > 0 && time > 0, "timing station ", i + 1,
                    " must lie beyond the one before, and be reached later");
    timing.intervals.push_back(distance / time);
  }
  const auto speed = mean(timing.intervals);
  const auto [slowest, fastest] =
      std::minmax_element(timing.intervals.begin(), timing.intervals.end());
  const double limit =
      attenuation ? *attenuation * speed.value() : (fastest->value() - slowest->value()) / 2;
  timing.speed = speed + measure("shock attenuation", 0.0, bias(limit));
  // A chosen limit, twice the slowing in Mee's example.
  if (fastest->value() > 1.25 * slowest->value()) {
    timing.speed = with_warnings(
        timing.speed,
        {detail::text("The speeds between the stations range from ", std::round(slowest->value()),
                      " to ", std::round(fastest->value()),
                      " m/s, too widely for attenuation: an arrival is likely missed, "
                      "false or given to the wrong station.")});
  }
  return timing;
}

/// The result of mean_of_gauges. It warns if they differ by more than the U95 of their difference.
struct gauge_mean {
  measured<double> mean;
  warning_list warnings;
};

/// The mean of two gauges. Their own errors shrink by √2 and shared ones do not.
[[nodiscard]] inline gauge_mean mean_of_gauges(const measured<double>& first,
                                               const measured<double>& second) {
  gauge_mean result{(first + second) / 2, {}};
  if (const auto difference = first - second;
      std::abs(difference.value()) > difference.expanded_uncertainty()) {
    result.warnings.push_back(detail::text("The two gauges differ by ", to_string(difference),
                                           ", more than their uncertainties allow."));
  }
  detail::attach_warnings(result.warnings, result.mean);
  return result;
}

/// One value out of a small set, such as the Pitot pressure at one place of a survey, or a quantity
/// in one of several repeated shots (Mee, Table A1): the mean, with P = t s.
[[nodiscard]] inline measured<double> from_survey(const std::string& label, const numbers& readings,
                                                  std::vector<error_source> sources = {}) {
  return from_readings(label, readings,
                       {scatter_of::one_reading, small_sample::student_t, std::move(sources)});
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
