#pragma once
// Where a calibration's points lie, and a grid over them for errors that vary from place to place.

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/measured_numbers.hpp>

#include <array>
#include <span>
#include <vector>

namespace aerometry::detail {

class fitted_region {
 public:
  fitted_region() = default;

  /// The grid has so many cells along each predictor, or fewer if those are many.
  fitted_region(const std::vector<measured_numbers>& x, std::size_t cells);

  [[nodiscard]] std::size_t predictors() const { return ranges_.size(); }
  [[nodiscard]] std::size_t nodes() const;
  [[nodiscard]] bool holds(std::span<const double> x) const;

  /// Mixes the independent errors at the corners of x's cell, and keeps their variance.
  [[nodiscard]] measured<double> blend(const measured_list& at_nodes,
                                       std::span<const double> x) const;

 private:
  using corner = std::array<double, 2>;

  /// From 0 to 1 over the points.
  [[nodiscard]] double fraction(std::span<const double> x, std::size_t k) const {
    const auto [low, high] = ranges_[k];
    return high > low ? (x[k] - low) / (high - low) : 0;
  }

  std::vector<interval> ranges_;
  std::vector<corner> hull_;  ///< of two predictors' fractions, anticlockwise and closed
  std::size_t cells_ = 1;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/fitted_region.inl>
#endif
