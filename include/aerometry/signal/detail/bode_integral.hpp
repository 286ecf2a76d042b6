#pragma once
// Bode's relation, φ(f) = (1/π) ∫ (d ln A / dx) ln |(x + f) / (x - f)| dx, for a ln A that is
// straight between a table's frequencies and level outside them.
//
// Each piece of the table acts on every point, but smoothly on those far away. So the points are
// halved again and again. A group sums the pieces that lie more than its own width away at a few
// Chebyshev nodes, and its halves interpolate that sum. This takes n log n steps in place of n².

#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/detail/arrays/jacobian_rows.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::detail {

class bode_integral {
 public:
  /// Each of the `rows` of `logarithms` is ln A, or a change of it, at the rising frequencies.
  bode_integral(std::span<const double> frequencies, const jacobian_rows& logarithms,
                std::size_t rows);

  /// One row for each of `logarithms` [rad].
  [[nodiscard]] const jacobian_rows& phases() const { return phases_; }

 private:
  /// With the kernel's poles a width away, interpolation errs by about 5.8^-order, or 10⁻¹².
  static constexpr std::size_t order = 16;
  using at_nodes = std::array<double, order>;
  using node_rows = std::vector<at_nodes>;

  /// From `first` to before `end`. Piece j lies between the points j and j + 1.
  struct range {
    std::size_t first;
    std::size_t end;
  };

  /// `outer_sums` hold the phases from all other pieces, at the nodes of the band `outer`.
  void descend(range points, range pieces, interval outer, const node_rows& outer_sums);

  [[nodiscard]] std::size_t points_up_to(double frequency) const {
    return static_cast<std::size_t>(std::upper_bound(f_.begin(), f_.end(), frequency) - f_.begin());
  }

  /// Lagrange's polynomial through each row of values at the nodes of a band.
  [[nodiscard]] node_rows interpolated(interval band, const node_rows& values,
                                       const at_nodes& at) const;

  void add_pieces(range pieces, const at_nodes& at, node_rows& sums) const;

  static void add_scaled(at_nodes& sums, double factor, at_nodes terms) {
    for (std::size_t i = 0; i < order; ++i) {
      sums[i] += factor * terms[i];
    }
  }

  std::span<const double> f_;
  /// For each piece, the rows that change over it, and by how much. Most rows of a table's errors
  /// do not.
  std::vector<std::vector<std::pair<std::size_t, double>>> rises_;
  jacobian_rows phases_;
  at_nodes unit_nodes_{};  ///< from 0 to 1
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/bode_integral.inl>
#endif
