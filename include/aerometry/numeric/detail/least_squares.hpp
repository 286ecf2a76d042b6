#pragma once
// Non-linear least squares on plain numbers, by Levenberg and Marquardt's method with QR steps.

#include <aerometry/numeric/detail/jacobian.hpp>
#include <aerometry/numeric/detail/matrix.hpp>

#include <functional>
#include <limits>
#include <numeric>
#include <vector>

namespace aerometry::detail {

struct least_squares_solution {
  std::vector<double> parameters;
  linearisation residuals;  ///< and their Jacobian, at the solution
  double sum_of_squares = 0;
  matrix error_factor;  ///< F, with F Fᵀ the parameters' covariance for unit errors
};

[[nodiscard]] inline double sum_of_squares(const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

using residual_function = std::function<linearisation(const std::vector<double>&)>;

/// How boldly the minimiser sets out.
struct descent {
  /// Relative to the squared column norms. At the default, the first step is nearly Gauss and
  /// Newton's.
  double damping = 1e-4;
  /// Damps the relative change of each parameter, in place of its effect. That keeps a parameter of
  /// little effect from running off to where it has none.
  bool relative = false;
  int max_iterations = 500;
};

/// Minimises the sum of squared residuals from `guess`. A trial point at which `residuals` throws
/// one of the library's errors, or is not finite, counts as uphill.
[[nodiscard]] least_squares_solution minimise_squares(const residual_function& residuals,
                                                      const std::vector<double>& guess,
                                                      const descent& manner = {});

/// The same, with a second and more careful attempt if the first fails.
[[nodiscard]] least_squares_solution minimise_squares_persistently(
    const residual_function& residuals, const std::vector<double>& guess);

/// For residuals that are linear in the parameters. The second step removes the rounding of the
/// first.
[[nodiscard]] least_squares_solution solve_linear(const residual_function& residuals,
                                                  std::vector<double> parameters);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/least_squares.inl>
#endif
