#pragma once
// The bodies of shock_tunnel/shot_inputs.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <algorithm>
#include <cmath>
#include <map>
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

/// The 95 % limit of `speed` from the errors that would scatter the intervals' speeds. A common
/// scale of length or time, or the wall's place, does not.
[[nodiscard]] inline double scattering_errors(const measured<double>& speed,
                                              const measured_list& intervals) {
  // Of its relative effect on the speed; a station's own error has about as much.
  constexpr double least_effect_on_ratio = 0.1;
  std::map<identity, double> on_ratios;
  for (const auto& each : intervals) {
    for (const auto& part : (each / intervals[0]).gradient().contributions()) {
      on_ratios[part.source] = std::max(on_ratios[part.source], std::abs(part.size));
    }
  }
  double variance = 0;
  for (const auto& part : speed.gradient().contributions()) {
    if (on_ratios[part.source] > least_effect_on_ratio * std::abs(part.size / speed.value())) {
      variance += square(part.size);
    }
  }
  return default_coverage_factor * std::sqrt(variance);
}

/// Timers' readings that are rounded often lie on a line, and then show none of their error. The
/// speed has the variance of an interval's times `leverage`.
inline void check_rounding(shock_timing& timing, const std::vector<timing_station>& stations,
                           double leverage) {
  if ((stations[1].arrival - stations[0].arrival).standard_uncertainty() > 0) {
    return;
  }
  const double interval = (stations.back().arrival - stations[0].arrival).value() /
                          static_cast<double>(stations.size() - 1);
  for (const double step : {1e-6, 1e-7}) {  // s
    const double limit =
        default_coverage_factor * timing.speed.value() * step / interval * std::sqrt(leverage / 12);
    if (timing.speed.expanded_uncertainty() < limit &&
        std::ranges::all_of(stations, [&](const auto& each) {
          return std::abs(std::remainder((each.arrival - stations[0].arrival).value() / step, 1)) <
                 1e-6;
        })) {
      timing.speed = with_warnings(
          timing.speed,
          warning("timing_errors_unknown", "The timings are in steps of ", step * 1e6,
                  " µs, which the speed's uncertainty does not hold. State their resolution."));
      return;
    }
  }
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
  detail::check_rounding(timing, stations, 1 / static_cast<double>(timing.intervals.size()));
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
  detail::require(timing.speed > 0, "the shock would stop before the end wall, at ",
                  end_wall.value(), " m; is that in the wrong unit?");
  const auto count = static_cast<double>(speeds.size());
  const double leverage = 1 / count + (square(end_wall - centre) / spread).value();
  if (attenuation) {
    detail::add_attenuation(timing, *attenuation * timing.speed.value());
    detail::check_rounding(timing, stations, leverage);
    return timing;
  }
  // With three stations the line has no residuals, so all of its fall is in doubt.
  const double shown = count > 2
                           ? detail::t_quantile(0.025, count - 2) * std::sqrt(variance * leverage)
                           : std::abs((timing.speed - line(middles.back())).value());
  // That shows the stated errors of timing and place too, so the larger of the two counts.
  const double stated = detail::scattering_errors(timing.speed, speeds);
  const double rise = (timing.speed - mean(speeds)).value();
  detail::add_attenuation(timing, std::sqrt(std::max(square(shown) - square(stated), 0.0)));
  if (count > 2) {
    detail::check_rounding(timing, stations, leverage);
  } else if ((stations[1].arrival - stations[0].arrival).standard_uncertainty() == 0) {
    timing.speed = with_warnings(
        timing.speed,
        detail::warning("timing_errors_unknown",
                        "Three stations cannot show the errors of their arrivals, which the "
                        "speed at the end wall magnifies. State their precision."));
  }
  if (count > 2 && rise > std::max({shown, stated, 0.005 * timing.speed.value()})) {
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
