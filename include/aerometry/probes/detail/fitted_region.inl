#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/probes/detail/fitted_region.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// Positive if the way from a over b to c turns left.
[[nodiscard]] inline double left_turn(const std::array<double, 2>& a,
                                      const std::array<double, 2>& b,
                                      const std::array<double, 2>& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

AEROMETRY_INLINE fitted_region::fitted_region(const std::vector<measured_numbers>& x,
                                              std::size_t cells) {
  constexpr double most_nodes = 300;
  const auto along =
      static_cast<std::size_t>(std::pow(most_nodes, 1 / static_cast<double>(x.size())));
  cells_ = std::clamp<std::size_t>(cells, 1, std::max<std::size_t>(along, 2) - 1);
  std::ranges::for_each(
      x, [&](const auto& each) { ranges_.push_back(range_of(std::span(each.values()))); });

  // Andrew's monotone chain: along the lower side, and back along the upper.
  std::vector<corner> points;
  for (std::size_t i = 0; i < x[0].size() && x.size() == 2; ++i) {
    const std::array at{x[0].values()[i], x[1].values()[i]};
    points.push_back({fraction(at, 0), fraction(at, 1)});
  }
  std::ranges::sort(points);
  for (int side = 0; side < 2; ++side) {
    const std::size_t start = hull_.size();
    for (const auto& next : points) {
      while (hull_.size() >= start + 2 && left_turn(hull_.end()[-2], hull_.back(), next) <= 0) {
        hull_.pop_back();
      }
      hull_.push_back(next);
    }
    std::ranges::reverse(points);
  }
}

AEROMETRY_INLINE std::size_t fitted_region::nodes() const {
  return static_cast<std::size_t>(std::lround(std::pow(cells_ + 1, ranges_.size())));
}

AEROMETRY_INLINE bool fitted_region::holds(std::span<const double> x) const {
  constexpr double rounding = 1e-9;
  for (std::size_t k = 0; k < x.size(); ++k) {
    const auto [low, high] = ranges_[k];
    if (x[k] < low - rounding * (high - low) || x[k] > high + rounding * (high - low)) {
      return false;
    }
  }
  for (std::size_t i = 1; i < hull_.size(); ++i) {
    if (left_turn(hull_[i - 1], hull_[i], {fraction(x, 0), fraction(x, 1)}) < -rounding) {
      return false;
    }
  }
  return true;
}

AEROMETRY_INLINE measured<double> fitted_region::blend(const measured_list& at_nodes,
                                                       std::span<const double> x) const {
  const auto cells = static_cast<double>(cells_);
  measured<double> mixed;
  double squares = 0;
  for (std::size_t vertex = 0; vertex < std::size_t{1} << x.size(); ++vertex) {
    std::size_t node = 0;
    double weight = 1;
    for (std::size_t k = 0; k < x.size(); ++k) {
      const double place = cells * std::clamp(fraction(x, k), 0.0, 1.0);
      const auto index =
          std::min(static_cast<std::size_t>(place), cells_ - 1) + ((vertex >> k) & 1U);
      weight *= 1 - std::abs(place - static_cast<double>(index));
      node = node * (cells_ + 1) + index;
    }
    mixed.add_multiple(weight, at_nodes[node]);
    squares += square(weight);
  }
  return mixed / std::sqrt(squares);
}

}  // namespace aerometry::detail
