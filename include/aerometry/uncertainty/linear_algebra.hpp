#pragma once
// Linear systems with uncertain coefficients. The values are factorised once, as plain numbers, and
// the uncertainty follows from the identities dx = A⁻¹ (db - dA x), d(A⁻¹) = -A⁻¹ dA A⁻¹ and
// d(det A) = det A tr(A⁻¹ dA) (Giles 2008, "An extended collection of matrix derivative results").

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <algorithm>
#include <vector>

namespace aerometry {

/// A vector of uncertain numbers, for `solve`.
using measured_vector = xt::xtensor<measured<double>, 1>;
/// A matrix of uncertain numbers, for `solve`, `inverse` and `determinant`.
using measured_matrix = xt::xtensor<measured<double>, 2>;

/// An xtensor array or expression of measured values or plain numbers.
template <class Array>
concept quantity_array = xt::is_xexpression<Array>::value && quantity<typename Array::value_type>;

namespace detail {

/// Row by row.
template <quantity_array Array>
[[nodiscard]] measured_list elements_of(const Array& array) {
  measured_list elements;
  std::for_each(array.template begin<xt::layout_type::row_major>(),
                array.template end<xt::layout_type::row_major>(),
                [&](const auto& x) { elements.emplace_back(x); });
  return elements;
}

class uncertain_square {
 public:
  template <quantity_array Array>
  explicit uncertain_square(const Array& a)
      : elements_(elements_of(a)), n_(a.dimension() == 2 ? a.shape()[0] : 0) {
    require(n_ > 0 && n_ * n_ == elements_.size(),
            "the matrix must be square and not empty; it has ", a.dimension(), " dimension(s) and ",
            elements_.size(), " elements");
    require_all_finite(values_of(elements_), "the matrix");
    factors_ = lu_factors(values_without(n_, n_));
    inverse_ = matrix(n_, n_);
    for (std::size_t j = 0; j < n_ && !factors_.singular(); ++j) {
      std::vector<double> column(n_);
      column[j] = 1;
      factors_.solve(column);
      for (std::size_t i = 0; i < n_; ++i) {
        inverse_(i, j) = column[i];
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return n_; }

  /// X of A X = B, for a B of `columns` columns; both row by row.
  [[nodiscard]] measured_list solve(const measured_list& b, std::size_t columns) const;

  [[nodiscard]] measured<double> determinant() const;

 private:
  /// The values without one row and column; with n for both, all of them.
  [[nodiscard]] matrix values_without(std::size_t row, std::size_t column) const;

  /// Σ |A⁻¹ⱼᵢ Aᵢⱼ| is the determinant's sensitivity to rounding. Unlike a norm, it does not depend
  /// on the units of the rows and columns.
  [[nodiscard]] diagnostic_list check_inverse() const;

  measured_list elements_;
  std::size_t n_;
  lu_factors factors_;
  matrix inverse_;
};

template <class Array>
[[nodiscard]] Array array_of(measured_list elements, const typename Array::shape_type& shape) {
  Array array(shape);
  std::move(elements.begin(), elements.end(), array.template begin<xt::layout_type::row_major>());
  return array;
}

}  // namespace detail

/// x of A x = b. For an xtensor of two dimensions, b holds a right-hand side in each column, and
/// the result is a matrix. Throws domain_error if A is singular.
template <quantity_array Matrix, quantity_array Sides>
[[nodiscard]] auto solve(const Matrix& a, const Sides& b) {
  const detail::uncertain_square square(a);
  constexpr bool several = xt::has_rank_t<Sides, 2>::value;
  detail::require(b.dimension() == (several ? 2 : 1) && b.shape()[0] == square.size(),
                  "a matrix of ", square.size(),
                  " rows needs a right-hand side of as many; give several as a measured_matrix");
  const std::size_t columns = b.size() / square.size();
  auto x = square.solve(detail::elements_of(b), columns);
  if constexpr (several) {
    return detail::array_of<measured_matrix>(std::move(x), {square.size(), columns});
  } else {
    return detail::array_of<measured_vector>(std::move(x), {square.size()});
  }
}

/// A⁻¹. Each of its n² elements depends on every uncertain element of A, so prefer `solve`.
template <quantity_array Matrix>
[[nodiscard]] measured_matrix inverse(const Matrix& a) {
  const detail::uncertain_square square(a);
  const std::size_t n = square.size();
  measured_list unit(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    unit[i * n + i] = 1.0;
  }
  return detail::array_of<measured_matrix>(square.solve(unit, n), {n, n});
}

/// det A, also of a singular matrix.
template <quantity_array Matrix>
[[nodiscard]] measured<double> determinant(const Matrix& a) {
  return detail::uncertain_square(a).determinant();
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/linear_algebra.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
