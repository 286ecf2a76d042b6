#pragma once
// The bodies of shock_tunnel/shot_inputs.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

[[nodiscard]] inline measured_list interval_speeds(const std::vector<timing_station>& stations) {
  require(stations.size() >= 2, "a shock speed needs at least 2 timing stations; there are ",
          stations.size());
  measured_list speeds;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const auto distance = stations[i].position - stations[i - 1].position;
    const auto time = stations[i].arrival - stations[i - 1].arrival;
    require(distance > 0 && time > 0, coded("stations_out_of_order"), "timing station ", i + 1,
            " must lie beyond the one before, and be reached later");
    speeds.push_back(distance / time);
  }
  return speeds;
}

/// Adds the attenuation, of 95 % limit `limit` [m/s], and a warning if the speeds are not those of
/// a shock that slows. The thresholds are choices: 25 % is twice the slowing in Mee's example.
inline void add_attenuation(shock_timing& timing, double limit) {
  timing.speed += measure("shock attenuation", 0.0, bias(limit));
  const auto& speeds = timing.intervals;
  const auto [slowest, fastest] = std::ranges::minmax(values_of(speeds));
  const auto speeds_up = [](const measured<double>& before, const measured<double>& after) {
    return (after - before).value() >
           0.02 * before.value() + (after - before).expanded_uncertainty();
  };
  if (fastest > 1.25 * slowest ||
      std::adjacent_find(speeds.begin(), speeds.end(), speeds_up) != speeds.end()) {
    timing.speed = with_warnings(
        timing.speed,
        warning("speeds_inconsistent", "The speeds between the stations, ", std::round(slowest),
                " to ", std::round(fastest),
                " m/s, do not fall as attenuation makes them: an arrival may be missed, "
                "false or given to the wrong station."));
  }
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE shock_timing shock_speed_from(const std::vector<timing_station>& stations,
                                               std::optional<double> attenuation) {
  shock_timing timing{{}, detail::interval_speeds(stations)};
  detail::require(
      stations.size() > 2 || attenuation,
      "2 timing stations cannot show the attenuation; state it, as a share of the speed");
  timing.speed = mean(timing.intervals);
  const auto [slowest, fastest] = std::ranges::minmax(values_of(timing.intervals));
  const double shown = (fastest - slowest) / 2;
  detail::add_attenuation(timing, attenuation ? *attenuation * timing.speed.value() : shown);
  if (shown > 1.5 * timing.speed.expanded_uncertainty()) {
    timing.speed = with_warnings(
        timing.speed,
        detail::warning("attenuation_exceeded", "The speeds between the stations are ±",
                        detail::percentage(shown / timing.speed.value()),
                        " about their mean, more than the stated attenuation allows."));
  }
  return timing;
}

AEROMETRY_INLINE shock_timing shock_speed_at(const measured<double>& end_wall,
                                             const std::vector<timing_station>& stations,
                                             std::optional<double> attenuation) {
  shock_timing timing{{}, detail::interval_speeds(stations)};
  const auto& speeds = timing.intervals;
  detail::require(speeds.size() >= 2, "the speed at the end wall needs at least 3 timing stations");
  detail::require(end_wall >= stations.back().position,
                  "the end wall must not lie before the last station");
  measured_list middles;
  for (std::size_t i = 0; i < speeds.size(); ++i) {
    middles.push_back((stations[i].position + stations[i + 1].position) / 2);
  }
  const auto centre = mean(middles);
  measured<double> moment = 0.0;
  measured<double> spread = 0.0;
  for (std::size_t i = 0; i < speeds.size(); ++i) {
    moment += (middles[i] - centre) * speeds[i];
    spread += square(middles[i] - centre);
  }
  const auto line = [&, slope = moment / spread](const measured<double>& x) {
    return mean(speeds) + slope * (x - centre);
  };
  double variance = 0;
  for (std::size_t i = 0; i < speeds.size() && speeds.size() > 2; ++i) {
    variance +=
        square((speeds[i] - line(middles[i])).value()) / static_cast<double>(speeds.size() - 2);
  }
  timing.speed = line(end_wall);
  if (attenuation || speeds.size() == 2) {
    // With three stations the line has no residuals, so all of its fall is in doubt.
    detail::add_attenuation(timing, attenuation
                                        ? *attenuation * std::abs(timing.speed.value())
                                        : std::abs((timing.speed - line(middles.back())).value()));
    if (!attenuation && (stations[1].arrival - stations[0].arrival).standard_uncertainty() == 0) {
      timing.speed = with_warnings(
          timing.speed,
          detail::warning("timing_errors_unknown",
                          "Three stations cannot show the errors of their arrivals, which the "
                          "speed at the end wall magnifies. State their precision."));
    }
    return timing;
  }
  // The residuals show the stated errors of timing and place too, so the larger of the two counts.
  const auto count = static_cast<double>(speeds.size());
  const double leverage = 1 / count + (square(end_wall - centre) / spread).value();
  const double shown = detail::t_quantile(0.025, count - 2) * std::sqrt(variance * leverage);
  const double stated = (timing.speed - mean(speeds)).expanded_uncertainty();
  const double rise = (timing.speed - mean(speeds)).value();
  detail::add_attenuation(timing, std::sqrt(std::max(square(shown) - square(stated), 0.0)));
  if (rise > std::max({shown, stated, 0.005 * timing.speed.value()})) {
    timing.speed = with_warnings(
        timing.speed,
        detail::warning("speed_rises",
                        "The shock speeds up towards the end wall, as one that is still forming "
                        "does. The straight line may not hold up to there."));
  }
  return timing;
}

AEROMETRY_INLINE gauge_mean mean_of_gauges(const measured<double>& first,
                                           const measured<double>& second) {
  gauge_mean result{(first + second) / 2, {}};
  if (const auto difference = first - second;
      std::abs(difference.value()) > difference.expanded_uncertainty()) {
    result.warnings.add(detail::warning("gauges_disagree", "The two gauges differ by ",
                                        to_string(difference),
                                        ", more than their uncertainties allow."));
  }
  detail::attach_warnings(result.warnings, result.mean);
  return result;
}

AEROMETRY_INLINE measured<double> from_survey(const std::string& label, const numbers& readings,
                                              std::vector<error_source> sources) {
  return from_readings(label, readings,
                       {scatter_of::one_reading, small_sample::student_t, std::move(sources)});
}

}  // namespace aerometry
