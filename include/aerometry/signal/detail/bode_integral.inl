#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/signal/detail/bode_integral.hpp>

#include <cmath>

namespace aerometry::detail {

/// 1 plus the mean of ln |y| from `start` over `width`, without cancellation for a narrow piece.
[[nodiscard]] inline double mean_logarithm(double start, double width) {
  const double end = start + width;
  if (std::abs(start) > 2 * width) {
    const double ratio = width / start;
    return std::log(std::abs(end)) + (ratio == 0 ? 1 : std::log1p(ratio) / ratio);
  }
  const auto term = [](double y) { return y == 0 ? 0.0 : y * std::log(std::abs(y)); };
  return (term(end) - term(start)) / width;
}

AEROMETRY_INLINE bode_integral::bode_integral(std::span<const double> frequencies,
                                              const jacobian_rows& logarithms, std::size_t rows)
    : f_(frequencies), rises_(f_.size() - 1), phases_(rows, f_.size()) {
  for (std::size_t k = 0; k < rows; ++k) {
    for (std::size_t j = 0; j < rises_.size(); ++j) {
      if (const double rise = logarithms[k][j + 1] - logarithms[k][j]; rise != 0) {
        rises_[j].emplace_back(k, rise);
      }
    }
  }
  for (std::size_t m = 0; m < order; ++m) {
    unit_nodes_[m] = (1 - std::cos(pi * (static_cast<double>(m) + 0.5) / order)) / 2;
  }
  descend({0, f_.size()}, {0, rises_.size()}, {f_.front(), f_.back()}, node_rows(rows));
}

AEROMETRY_INLINE void bode_integral::descend(range points, range pieces, interval outer,
                                             const node_rows& outer_sums) {
  const auto own = f_.subspan(points.first, points.end - points.first);
  const interval band{own.front(), own.back()};
  const double width = band.high - band.low;
  const bool few = own.size() <= order;  // then the points themselves are the nodes
  at_nodes nodes{};
  for (std::size_t m = 0; m < order; ++m) {
    nodes[m] = few ? own[std::min(m, own.size() - 1)] : band.low + unit_nodes_[m] * width;
  }
  auto sums = interpolated(outer, outer_sums, nodes);
  if (few) {
    add_pieces(pieces, nodes, sums);
    for (std::size_t k = 0; k < sums.size(); ++k) {
      std::copy_n(sums[k].begin(), own.size(), &phases_[k][points.first]);
    }
    return;
  }
  const range close{std::max(points_up_to(band.low - width), pieces.first + 1) - 1,
                    std::min(points_up_to(band.high + width), pieces.end)};
  add_pieces({pieces.first, close.first}, nodes, sums);
  add_pieces({close.end, pieces.end}, nodes, sums);
  const std::size_t middle = points.first + own.size() / 2;
  descend({points.first, middle}, close, band, sums);
  descend({middle, points.end}, close, band, sums);
}

AEROMETRY_INLINE bode_integral::node_rows bode_integral::interpolated(interval band,
                                                                      const node_rows& values,
                                                                      const at_nodes& at) const {
  node_rows weights(order);
  for (std::size_t i = 0; i < order; ++i) {
    const double place = (at[i] - band.low) / (band.high - band.low);
    for (std::size_t m = 0; m < order; ++m) {
      double above = 1;
      double below = 1;
      for (std::size_t n = 0; n < order; ++n) {
        above *= n == m ? 1 : place - unit_nodes_[n];
        below *= n == m ? 1 : unit_nodes_[m] - unit_nodes_[n];
      }
      weights[m][i] = above / below;
    }
  }
  node_rows result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    for (std::size_t m = 0; m < order; ++m) {
      add_scaled(result[k], values[k][m], weights[m]);
    }
  }
  return result;
}

AEROMETRY_INLINE void bode_integral::add_pieces(range pieces, const at_nodes& at,
                                                node_rows& sums) const {
  for (std::size_t j = pieces.first; j < pieces.end; ++j) {
    const double width = f_[j + 1] - f_[j];
    at_nodes kernel{};
    std::transform(at.begin(), at.end(), kernel.begin(), [&](double f) {
      return (mean_logarithm(f_[j] + f, width) - mean_logarithm(f_[j] - f, width)) / pi;
    });
    for (const auto& [row, rise] : rises_[j]) {
      add_scaled(sums[row], rise, kernel);
    }
  }
}

}  // namespace aerometry::detail
