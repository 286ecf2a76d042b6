#pragma once
// Inputs that are correlated from the start. They are built on independent hidden sources, so the
// rest of the engine needs no covariance matrix.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// What a covariance matrix does not tell of its errors.
struct covariance_options {
  double dof = infinite_dof;  ///< of the one sample from which the whole matrix was estimated
  error_kind kind = error_kind::systematic;
};

namespace detail {

/// Inputs with the covariance F Fᵀ.
[[nodiscard]] measured_list inputs_from_factor(const std::vector<std::string>& labels,
                                               const std::vector<double>& values,
                                               const matrix& factor,
                                               const covariance_options& options);

}  // namespace detail

/// Inputs with a given covariance matrix, which must be symmetric and positive semidefinite.
[[nodiscard]] measured_list from_covariance(const std::vector<std::string>& labels,
                                            const numbers& values, const number_rows& rows,
                                            const covariance_options& options = {});

/// The covariance of every pair, with the squared standard uncertainties on the diagonal.
[[nodiscard]] array_2d covariance_matrix(const measured_list& quantities);

/// The correlation of every pair. An exact quantity has 1 on the diagonal and 0 elsewhere.
[[nodiscard]] array_2d correlation_matrix(const measured_list& quantities);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/propagation/correlated.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
