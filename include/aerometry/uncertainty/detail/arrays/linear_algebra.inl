#pragma once
// The bodies of uncertainty/linear_algebra.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/linear_algebra.hpp>

#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE measured_list uncertain_square::solve(const measured_list& b,
                                                       std::size_t columns) const {
  const doubts doubted(check_inverse());
  measured_list solution(b.size());
  for (std::size_t c = 0; c < columns; ++c) {
    std::vector<double> x(n_);
    std::vector<gradient> misses(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      x[i] = b[i * columns + c].value();
      misses[i] = b[i * columns + c].gradient();
    }
    factors_.solve(x);
    require_all_finite(x, "the solution");
    for (std::size_t k = 0; k < elements_.size(); ++k) {
      misses[k / n_].add(elements_[k].gradient(), -x[k % n_]);
    }
    for (std::size_t i = 0; i < n_; ++i) {
      gradient slopes;
      for (std::size_t k = 0; k < n_; ++k) {
        slopes.add(misses[k], inverse_(i, k));
      }
      slopes.settle();
      slopes.doubt(doubted);
      solution[i * columns + c] = {x[i], std::move(slopes)};
    }
  }
  return solution;
}

AEROMETRY_INLINE measured<double> uncertain_square::determinant() const {
  const double value = factors_.determinant();
  if (!std::isfinite(value) || (value == 0 && !factors_.singular())) {
    fail<domain_error>("the determinant is outside the range of a double; scale the matrix");
  }
  gradient slopes;
  for (std::size_t k = 0; k < elements_.size(); ++k) {
    const std::size_t i = k / n_;
    const std::size_t j = k % n_;
    // A singular matrix has no inverse, but still has its cofactors.
    const bool by_minor = factors_.singular() && !elements_[k].gradient().terms().empty();
    slopes.add(elements_[k].gradient(),
               by_minor
                   ? ((i + j) % 2 == 0 ? 1 : -1) * lu_factors(values_without(i, j)).determinant()
                   : value * inverse_(j, i));
  }
  slopes.settle();
  return {value, std::move(slopes)};
}

AEROMETRY_INLINE matrix uncertain_square::values_without(std::size_t row,
                                                         std::size_t column) const {
  const std::size_t size = row < n_ ? n_ - 1 : n_;
  matrix values(size, size);
  for (std::size_t k = 0; k < size * size; ++k) {
    const std::size_t i = k / size;
    const std::size_t j = k % size;
    values(i, j) = elements_[(i < row ? i : i + 1) * n_ + (j < column ? j : j + 1)].value();
  }
  return values;
}

AEROMETRY_INLINE diagnostic_list uncertain_square::check_inverse() const {
  double condition = 0;
  gradient logarithm;
  for (std::size_t k = 0; k < elements_.size(); ++k) {
    condition += std::abs(inverse_(k % n_, k / n_) * elements_[k].value());
    logarithm.add(elements_[k].gradient(), inverse_(k % n_, k / n_));
  }
  if (factors_.singular() || !(condition < 1e15)) {
    fail<domain_error>("the matrix is singular, or so nearly that rounding decides its inverse");
  }
  // A chosen limit: beyond it, 1 / det leaves its tangent by over a quarter of its uncertainty.
  if (default_coverage_factor * logarithm.uncertainty().combined() >
      0.2 * std::sqrt(static_cast<double>(n_))) {
    return warning(
        "nearly_singular",
        "A matrix is nearly singular within its uncertainty, so first order may not hold for its "
        "inverse. ",
        monte_carlo_advice());
  }
  return {};
}

}  // namespace aerometry::detail
