#pragma once
// The bodies of wind_tunnel/wake.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/spacing.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/wind_tunnel/detail/suspect_tubes.hpp>
#include <aerometry/wind_tunnel/detail/wake_flank.hpp>
#include <aerometry/wind_tunnel/wake.hpp>

#include <array>
#include <cmath>
#include <numeric>

namespace aerometry {

AEROMETRY_INLINE void wake_rake::validate() const {
  for (const auto* tubes : {&total_tubes, &static_tubes}) {
    for (std::size_t i = 1; i < tubes->size(); ++i) {
      const double step = (*tubes)[i] - (*tubes)[i - 1];
      detail::require(std::isfinite(step) && step * (tubes->back() - tubes->front()) > 0,
                      tubes == &total_tubes ? "total" : "static", " tubes ", i, " and ", i + 1,
                      " are at ", (*tubes)[i - 1], " and ", (*tubes)[i],
                      "; the places must rise, or fall, all along the rake");
    }
  }
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE double tube_width(const wake_rake& rake, wake_extent wake, std::size_t i) {
  return std::abs(rake.total_tubes[std::min(i + 1, wake.last)] -
                  rake.total_tubes[i > wake.first ? i - 1 : i]) /
         2;
}

/// What the wake's deficit, integrated across it, may be off by [Pa m]: its tails beyond the edges
/// and among the outer tubes, and a gradient of the free stream between those tubes and the wake.
[[nodiscard]] inline double edge_doubt(const std::vector<double>& y,
                                       const std::vector<double>& total, wake_extent wake) {
  const double level = free_stream_total(total, wake);
  const double depth = level - *std::min_element(total.begin(), total.end());
  const double centre = free_stream_total(y, wake);
  const std::array flanks{wake_flank(y, total, level, depth, true),
                          wake_flank(y, total, level, depth, false)};
  // Outer tubes that are level show that a tail is lower than a Gaussian's.
  const auto [least, most] = std::ranges::minmax(outer_readings(total, wake));
  const std::array edges{y[wake.first], y[wake.last]};
  const auto height = [&, seen = 6 * (most - least) + 1e-3 * depth](std::size_t side) {
    return std::fmin(depth, seen / flanks.at(side).deficit(edges.at(side)));
  };
  std::vector<double> tails(y.size());
  double moment = 0;
  double spread = 0;
  for (std::size_t i = 0; i < y.size(); ++i) {
    if (wake.is_outer(i)) {
      const std::size_t side = i <= wake.first ? 0 : 1;
      tails[i] = height(side) * flanks.at(side).deficit(y[i]);
      moment += (y[i] - centre) * (total[i] - level);
      spread += square(y[i] - centre);
    }
  }
  const double width = std::abs(edges[1] - edges[0]);
  return std::hypot(height(0) * flanks[0].area_beyond(edges[0]) +
                        height(1) * flanks[1].area_beyond(edges[1]) +
                        width * free_stream_total(tails, wake),
                    width * moment / spread * (std::midpoint(edges[0], edges[1]) - centre));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> rake_error(const wake_rake& rake,
                                             const rake_readings<measured<double>>& read,
                                             wake_extent wake) {
  const auto total = values_of(read.total);
  const auto outer = detail::outer_readings(total, wake);
  const auto count = static_cast<double>(outer.size());
  const double mean = free_stream_total(total, wake);
  double variance = -square((read.total.front() - read.total.back()).standard_uncertainty()) / 2;
  for (const double each : outer) {
    variance += square(each - mean) / (count - 1);
  }
  double widths = square(rake.total_tubes[wake.last] - rake.total_tubes[wake.first]) / count;
  for (std::size_t i = wake.first + 1; i < wake.last; ++i) {
    widths += square(detail::tube_width(rake, wake, i));
  }
  // For a shallow wake, cd = ∫ (1 − Cpt) dy / c.
  const double scale = read.dynamic_pressure.value() * read.chord.value();
  std::vector<double> integrand;
  for (const double each : total) {
    const double speed =
        std::sqrt(std::max(1 + (each - mean) / read.dynamic_pressure.value(), 0.0));
    integrand.push_back(2 * speed * (1 - speed) / read.chord.value());
  }
  return measure("tube spacing", 0.0,
                 bias(detail::spacing_limit(rake.total_tubes, integrand, wake.first, wake.last))) +
         measure("scatter of the rake's tubes", 0.0,
                 student_t(std::sqrt(std::max(variance, 0.0) * widths) / scale, count - 1)) +
         measure("edges of the wake", 0.0,
                 standard(detail::edge_doubt(rake.total_tubes, total, wake) / scale));
}

AEROMETRY_INLINE diagnostic_list check_wake(const wake_rake& rake, const numbers& total,
                                            wake_extent wake, double chord) {
  const double level = free_stream_total(std::vector(total.begin(), total.end()), wake);
  const double depth = level - *std::min_element(total.begin(), total.end());
  diagnostic_list warnings;
  std::vector<double> deficits;
  std::ranges::transform(total, std::back_inserter(deficits),
                         [&](double each) { return level - each; });
  const auto outer = detail::outer_readings(std::vector(total.begin(), total.end()), wake);
  const auto out_of_line =
      detail::tube_out_of_line(rake.total_tubes, deficits, statistics(outer).standard_deviation);
  std::size_t inside = 0;
  for (std::size_t i = 1; i + 1 < total.size(); ++i) {
    const double deficit = level - total[i];
    inside += deficit > depth / 20 && !wake.is_outer(i) ? 1U : 0U;
    if (i == out_of_line ||
        (std::abs(deficit) > depth / 5 &&
         std::abs(deficit) > 5 * std::abs(level - (total[i - 1] + total[i + 1]) / 2))) {
      warnings.add(
          detail::warning("suspect_tube", "Tube ", detail::naming(rake.name(i)),
                          " of the rake is suspect: it stands ",
                          "out from its neighbours. If it is dead or leaks, leave it out."));
    }
  }
  if (const double width =
          std::abs(rake.total_tubes.at(wake.last) - rake.total_tubes.at(wake.first));
      width > 20 * chord) {
    warnings.add(detail::warning("wake_too_wide", "The wake is ", format_number(width / chord, 3),
                                 " chords wide; check the unit of the tubes' places."));
  }
  if (inside < 4) {
    warnings.add(detail::warning("wake_too_narrow", "The wake covers only ", inside,
                                 " tube(s) of the rake, so its ",
                                 "drag is less certain than stated."));
  }
  return warnings;
}

AEROMETRY_INLINE wake_survey reduce_wake(const wake_rake& rake,
                                         const rake_readings<measured<double>>& read) {
  rake.validate();
  const auto total = values_of(read.total);
  const auto extent = find_wake(rake.total_tubes, total);
  auto cd = wake_drag(rake, read, extent);
  cd += rake_error(rake, read, extent);
  const auto warnings = check_wake(rake, total, extent, read.chord.value());
  return {with_warnings(cd, warnings), extent, warnings};
}

}  // namespace aerometry
