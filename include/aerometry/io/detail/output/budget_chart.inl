#pragma once
// The bodies of io/budget_chart.hpp.

#include <aerometry/io/budget_chart.hpp>
#include <aerometry/io/detail/output/svg.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace aerometry {

AEROMETRY_INLINE std::string budget_chart(const std::string& title,
                                          const uncertainty_budget& account) {
  struct bar {
    std::string label;
    double bias;
    double precision;
  };
  constexpr std::size_t max_bars = 20;
  const double total = account.result.expanded_uncertainty();
  const auto share = [total](double part) { return total > 0 ? 100 * square(part / total) : 0.0; };
  std::vector<bar> bars;
  for (const auto& row : account.rows) {
    if (row.expanded_uncertainty > 0 && bars.size() <= max_bars) {
      bars.push_back({bars.size() < max_bars ? row.label : "all others", 0, 0});
    }
    if (row.expanded_uncertainty > 0) {
      bars.back().bias += share(row.bias);
      bars.back().precision += share(row.precision);
    }
  }
  if (account.correlation_share != 0) {
    bars.push_back({"correlation", 100 * account.correlation_share, 0});
  }
  interval range{0, 1};
  for (const auto& each : bars) {
    range = {std::min(range.low, each.bias), std::max(range.high, each.bias + each.precision)};
  }
  const detail::axis_scale across(range, false, {260, 780}, false);
  std::string body;
  double y = 36;
  const auto box = [&](double from, double to, std::size_t colour) {
    return detail::svg_box(std::min(from, to), y, std::abs(to - from), 16,
                           detail::text("fill=\"", detail::series_colour(colour), '"'));
  };
  for (const auto& each : bars) {
    const double sum = each.bias + each.precision;
    const bool correlation = account.correlation_share != 0 && &each == &bars.back();
    body += detail::svg_text(250, y + 13, detail::shortened(each.label, 32), "end") +
            box(across(0), across(each.bias), correlation ? 7 : 0) +
            box(across(each.bias), across(sum), 1) +
            detail::svg_text(across(std::max(sum, 0.0)) + 6, y + 13, detail::pixels(sum) + " %",
                             "start");
    y += 22;
  }
  y += 8;
  body += box(260, 276, 0) + detail::svg_text(282, y + 13, "bias", "start") + box(330, 346, 1) +
          detail::svg_text(352, y + 13, "precision", "start") +
          detail::svg_text(780, y + 13, "Share of the variance [%]", "end");
  return detail::svg_figure(title, y + 28, body);
}

}  // namespace aerometry
