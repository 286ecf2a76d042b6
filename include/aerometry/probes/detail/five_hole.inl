#pragma once
// The bodies of probes/five_hole.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/five_hole.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

[[nodiscard]] inline calibration probe_surfaces(const std::vector<probe_point>& points,
                                                std::size_t order, bool with_errors) {
  std::array<measured_list, 2> x;
  std::array<measured_list, 4> y;
  const auto append = [&](auto& columns, const auto& row) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      columns.at(k).push_back(with_errors ? row.at(k) : row.at(k).value());
    }
  };
  for (const auto& [holes, flow] : points) {
    append(x, holes.predictors());
    append(y, holes.outputs_for(flow));
  }
  return calibrate_polynomial("probe", {x.begin(), x.end()}, {y.begin(), y.end()}, order);
}

/// The points by their cone angle. Neighbours on a ring share their misfit, so to leave out single
/// points would flatter high orders. The outermost ring is in no fold, as nothing surrounds it.
[[nodiscard]] inline std::vector<std::vector<std::size_t>> inner_rings(
    const std::vector<probe_point>& points) {
  constexpr std::size_t count = 12;
  const auto cone = [](const probe_point& each) {
    return std::acos(std::cos(each.flow.alpha.value()) * std::cos(each.flow.beta.value()));
  };
  const double widest = cone(std::ranges::max(points, {}, cone));
  require(widest > 0, "the calibration of a probe needs points at several angles");
  std::vector<std::vector<std::size_t>> rings(count + 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    rings.at(static_cast<std::size_t>(std::lround(count * cone(points[i]) / widest))).push_back(i);
  }
  rings.pop_back();
  return rings;
}

/// All orders are tried, since the angles gain only at odd ones and the pressures at even ones.
[[nodiscard]] inline std::size_t best_order(const std::vector<probe_point>& points) {
  constexpr std::size_t highest = 9;
  constexpr std::size_t points_per_term = 3;
  require(points.size() >= 3 * points_per_term, "a probe has only ", points.size(),
          " points, too few to choose an order");
  const auto rings = inner_rings(points);
  std::pair<double, std::size_t> best{HUGE_VAL, 1};
  for (std::size_t order = 1;
       order <= highest && points_per_term * (order + 1) * (order + 2) / 2 <= points.size();
       ++order) {
    std::ignore = stays_in_domain([&] {
      const auto fit = probe_surfaces(points, order, false);
      double product = 1;
      for (std::size_t output = 0; output < 4; ++output) {
        product *= fit.cross_validation(rings, output);
      }
      best = std::min(best, {product, order});
    });
  }
  return best.second;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE five_hole_probe::five_hole_probe(const std::vector<probe_point>& points,
                                                  std::optional<std::size_t> order)
    : order_(order ? *order : detail::best_order(points)),
      surfaces_(detail::probe_surfaces(points, order_, true)) {}

AEROMETRY_INLINE probe_flow<measured<double>> five_hole_probe::operator()(
    const hole_pressures<measured<double>>& holes) const {
  const auto [a, b] = holes.predictors();
  const measured_list x{a, b};
  return holes.flow_for({surfaces_(x, 0), surfaces_(x, 1), surfaces_(x, 2), surfaces_(x, 3)});
}

}  // namespace aerometry
