#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/error.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE matrix scaled(matrix m, double factor) {
  for (std::size_t k = 0; k < m.rows() * m.columns(); ++k) {
    m(k / m.columns(), k % m.columns()) *= factor;
  }
  return m;
}

AEROMETRY_INLINE lu_factors::lu_factors(matrix a) : lu_(std::move(a)), pivots_(lu_.rows()) {
  const std::size_t n = lu_.rows();
  for (std::size_t k = 0; k < n && !singular_; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < n; ++i) {
      pivot = std::abs(lu_(i, k)) > std::abs(lu_(pivot, k)) ? i : pivot;
    }
    pivots_[k] = pivot;
    for (std::size_t j = 0; j < n; ++j) {
      std::swap(lu_(k, j), lu_(pivot, j));
    }
    singular_ = !std::isnormal(lu_(k, k));
    lu_(k, k) = 1 / lu_(k, k);  // kept inverted, so that solving needs no division
    for (std::size_t i = k + 1; i < n; ++i) {
      lu_(i, k) *= lu_(k, k);
      for (std::size_t j = k + 1; j < n; ++j) {
        lu_(i, j) -= lu_(i, k) * lu_(k, j);
      }
    }
  }
}

AEROMETRY_INLINE double lu_factors::determinant() const {
  double product = singular_ ? 0 : 1;
  for (std::size_t k = 0; k < lu_.rows() && !singular_; ++k) {
    product /= pivots_[k] == k ? lu_(k, k) : -lu_(k, k);
  }
  return product;
}

AEROMETRY_INLINE void qr_accumulator::add_row(std::vector<double>& row) {
  for (std::size_t k = 0; k < r_.rows(); ++k) {
    if (row[k] == 0) {
      continue;
    }
    double length = std::sqrt(square(r_(k, k)) + square(row[k]));
    if (!(length > 1e-140 && length < 1e140)) {
      length = std::hypot(r_(k, k), row[k]);
    }
    const double cosine = r_(k, k) / length;
    const double sine = row[k] / length;
    for (std::size_t j = k; j < r_.columns(); ++j) {
      const double upper = cosine * r_(k, j) + sine * row[j];
      row[j] = cosine * row[j] - sine * r_(k, j);
      r_(k, j) = upper;
    }
  }
}

AEROMETRY_INLINE double qr_accumulator::column_norm(std::size_t column) const {
  double length = 0;
  for (std::size_t i = 0; i < r_.rows(); ++i) {
    length = std::hypot(length, r_(i, column));
  }
  return length;
}

AEROMETRY_INLINE std::size_t qr_accumulator::first_undetermined() const {
  std::size_t k = 0;
  while (k < r_.rows() && std::abs(r_(k, k)) > 1e-12 * column_norm(k)) {
    ++k;
  }
  return k;
}

AEROMETRY_INLINE matrix qr_accumulator::transposed_factor() const {
  matrix transposed(r_.rows(), r_.rows());
  for (std::size_t i = 0; i < r_.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      transposed(i, j) = r_(j, i);
    }
  }
  return transposed;
}

AEROMETRY_INLINE matrix qr_accumulator::inverse_factor() const {
  matrix inverse(r_.rows(), r_.rows());
  for (std::size_t j = 0; j < r_.rows(); ++j) {
    const auto column = back_substitute([j](std::size_t i) { return i == j ? 1.0 : 0.0; });
    for (std::size_t i = 0; i <= j; ++i) {
      inverse(i, j) = column[i];
    }
  }
  return inverse;
}

}  // namespace aerometry::detail
