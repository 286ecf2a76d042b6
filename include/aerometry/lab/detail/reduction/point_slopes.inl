#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/point_slopes.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/slope.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

namespace aerometry::lab::detail {

/// The line of equal weights goes through the mean of the points.
[[nodiscard]] inline plot slope_residuals(const std::string& name, const shown_quantity& x,
                                          const shown_quantity& y, const std::vector<double>& xs,
                                          const std::vector<double>& ys, double slope) {
  const double offset = statistics(ys).mean - slope * statistics(xs).mean;
  return residual_plot(
      "Residuals of " + name, {x.heading()}, {y.heading()}, scaled(xs, x.scale()),
      tabulate(xs.size(), [&](auto k) { return y.scale() * (ys[k] - offset - slope * xs[k]); }));
}

AEROMETRY_INLINE std::vector<named_quantity> add_slope(const setting& given, point_lookup& lookup,
                                                       std::vector<test_point>& points,
                                                       job_writer& out) {
  const auto y = lookup.numeric(given["of"].word(), given["of"]);
  const auto x = lookup.numeric(given["against"].word(), given["against"]);
  const auto measures = y.measures * x.measures.raised_to(-1);
  lookup.add_comparison(given, measures);

  std::vector<named_quantity> slopes;
  std::vector<diagnostic> failures;
  for (auto& [ending, all, sweep] : sweeps_of(given, x, lookup, points, out)) {
    const auto name = given.key() + ending;
    std::erase_if(sweep, [&](std::size_t k) { return !lookup.value(points[k], y.name); });
    measured_list xs;
    measured_list ys;
    for (const std::size_t k : sweep) {
      xs.push_back(*lookup.value(points[k], x.name));
      ys.push_back(*lookup.value(points[k], y.name));
    }
    try {
      const auto slope = about_file(lookup.for_reading(name) + " is left out",
                                    [&] { return sweep_slope(xs, ys); });
      const auto whole = as_input(name, slope);  // one term, however many points hold it
      for (const std::size_t k : sweep) {
        points[k].comparisons.push_back({given.key(), whole, measures.unit_text()});
      }
      slopes.push_back({name, slope, measures.unit_text()});
      if (constexpr std::size_t most_plotted = 12;
          out.wants_plots() && slopes.size() <= most_plotted) {
        out.page(report_part::details)
            .add(slope_residuals(lookup.for_reading(name), lookup.for_reading(x),
                                 lookup.for_reading(y), values_of(xs), values_of(ys),
                                 slope.value()));
      }
    } catch (const file_error& error) {
      failures.push_back(warning("no_slope", about(name), error));
    }
  }
  if (!failures.empty()) {
    out.warn(warning(
        "no_slope", failures[0],
        failures.size() > 1 ? text(". So are ", failures.size() - 1, " more of its sweeps.") : ""));
  }
  if (slopes.empty()) {
    given.fail(
        "no sweep gives a slope; each needs 3 points or more, and 'for_each' tells them apart");
  }
  return slopes;
}

}  // namespace aerometry::lab::detail
