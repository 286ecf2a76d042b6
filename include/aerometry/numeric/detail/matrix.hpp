#pragma once
// The little dense linear algebra that the solvers need. It works on any scalar as right-hand
// side, which is how the implicit-function theorem reaches duals and measured values.

#include <aerometry/numeric/detail/small_vector.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// A row-major matrix that stays off the heap while it is small.
class matrix {
 public:
  matrix() = default;
  matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), elements_(rows * columns, 0.0) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] double& operator()(std::size_t i, std::size_t j) {
    return elements_[i * columns_ + j];
  }
  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const {
    return elements_[i * columns_ + j];
  }
  [[nodiscard]] bool is_finite() const {
    return std::all_of(elements_.begin(), elements_.end(),
                       [](double x) { return std::isfinite(x); });
  }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  small_vector<double, 64> elements_;
};

[[nodiscard]] matrix scaled(matrix m, double factor);

/// Equations and their derivatives at one point.
template <class Vector>
struct linearised {
  Vector values;
  matrix jacobian;  ///< equations × unknowns
};

/// LU factorisation with partial pivoting.
class lu_factors {
 public:
  lu_factors() = default;
  explicit lu_factors(matrix a);

  [[nodiscard]] bool singular() const { return singular_; }

  [[nodiscard]] double determinant() const;

  /// Replaces b by the solution of A x = b. A must not be singular.
  template <class Vector>
  void solve(Vector& b) const {
    const std::size_t n = lu_.rows();
    for (std::size_t i = 0; i < n; ++i) {
      std::swap(b[i], b[pivots_[i]]);
      for (std::size_t j = 0; j < i; ++j) {
        b[i] -= lu_(i, j) * b[j];
      }
    }
    for (std::size_t i = n; i-- > 0;) {
      for (std::size_t j = i + 1; j < n; ++j) {
        b[i] -= lu_(i, j) * b[j];
      }
      b[i] *= lu_(i, i);
    }
  }

 private:
  matrix lu_;
  small_vector<std::size_t, 8> pivots_;
  bool singular_ = false;
};

/// The triangular factor R of a least-squares problem A x ≈ b, and the matching part of Qᵀb. Rows
/// enter one at a time by Givens rotations, so memory does not grow with their number.
class qr_accumulator {
 public:
  explicit qr_accumulator(std::size_t unknowns) : r_(unknowns, unknowns + 1) {}

  /// Adds one equation: its coefficients, then its right-hand side. `row` is overwritten.
  void add_row(std::vector<double>& row);

  [[nodiscard]] double column_norm(std::size_t column) const;

  /// The first unknown whose column is a combination of the earlier ones, or their number if none.
  [[nodiscard]] std::size_t first_undetermined() const;

  [[nodiscard]] std::vector<double> solution() const {
    return back_substitute([this](std::size_t i) { return r_(i, r_.rows()); });
  }

  /// Rᵀ. Times its transpose, it is AᵀA.
  [[nodiscard]] matrix transposed_factor() const;

  /// R⁻¹. Times its transpose, it is the covariance of the solution for unit errors in b.
  [[nodiscard]] matrix inverse_factor() const;

 private:
  template <class RightSide>
  [[nodiscard]] std::vector<double> back_substitute(const RightSide& right_side) const {
    std::vector<double> x(r_.rows());
    for (std::size_t i = x.size(); i-- > 0;) {
      double rest = right_side(i);
      for (std::size_t j = i + 1; j < x.size(); ++j) {
        rest -= r_(i, j) * x[j];
      }
      x[i] = rest / r_(i, i);
    }
    return x;
  }

  matrix r_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/matrix.inl>
#endif
