#pragma once

#include <aerometry/lab/detail/reduction/point_sweeps.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace aerometry::lab::detail {

/// Whether the values travel much further than one sweep would.
[[nodiscard]] inline bool goes_back_and_forth(const std::vector<double>& x) {
  double travel = 0;
  for (std::size_t k = 1; k < x.size(); ++k) {
    travel += std::abs(x[k] - x[k - 1]);
  }
  return travel > 0 && travel > 1.7 * (std::ranges::max(x) - std::ranges::min(x));
}

AEROMETRY_INLINE std::vector<sweep> sweeps_of(const setting& given, const shown_quantity& x,
                                              const point_lookup& lookup,
                                              const std::vector<test_point>& points,
                                              job_writer& out) {
  constexpr std::size_t most_sweeps = 1000;
  const auto limit = [&](const char* key, double none) {
    if (given.has(key) && x.measures.is_angle() && unit_written_in(&given[key]).empty() &&
        quantity_kind(x.measures).in_si(given[key]) != 0) {
      given[key].fail("give an angle with its unit, such as \"8 deg\"");
    }
    return given.has(key) ? quantity_kind(x.measures).in_si(given[key]) : none;
  };
  const interval range{limit("from", -HUGE_VAL), limit("to", HUGE_VAL)};
  if (range.low > range.high) {
    given["from"].fail("it must be below 'to'");
  }
  auto apart = given.has("for_each") ? std::vector<std::string>() : lookup.besides(x.name);
  for (const auto& each :
       given.has("for_each") ? one_or_more(given["for_each"]) : std::span<const setting>()) {
    apart.push_back(lookup.named(each.word(), each).name);
  }
  std::vector<sweep> sweeps;
  for (const auto& all : lookup.series(points, indices_of(points), apart, most_sweeps)) {
    auto& each = sweeps.emplace_back(
        sweep{text(apart.empty() ? "" : " at ", lookup.label(points[all[0]], apart)), all});
    std::vector<double> places;
    for (const std::size_t k : all) {
      const double at = lookup.number(points[k], x.name);
      if (lookup.same(x.name, at, std::clamp(at, range.low, range.high))) {
        each.within.push_back(k);
        places.push_back(at);
      }
    }
    // Files that are single points come in any order.
    const bool are_files = points.back().file == points.back().number && points.size() > 1 &&
                           std::set(places.begin(), places.end()).size() == places.size();
    if (!given.has("for_each") && apart.empty() && !are_files && goes_back_and_forth(places)) {
      out.warn(warning(
          "sweep_reverses", "The points of ", naming(given.key()), " go back and forth in ", x.name,
          ". If they are of several configurations, name what tells those apart as for_each."));
    }
  }
  if (sweeps.empty()) {
    given.fail(text("the points fall into over ", most_sweeps,
                    " sweeps; name what tells those apart as 'for_each'"));
  }
  return sweeps;
}

}  // namespace aerometry::lab::detail
