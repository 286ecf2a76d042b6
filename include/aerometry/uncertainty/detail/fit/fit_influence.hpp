#pragma once
// How a fit's parameters move with each coordinate of each point, by the implicit-function theorem.
//
// With the model's Jacobian J, the residuals' covariance V = B Σ Bᵀ and B = (1, -∂model/∂x), the
// minimum has Jᵀ λ = 0 for λ = V⁻¹ r. For exact x, that gives dp = (Jᵀ V⁻¹ J)⁻¹ Jᵀ V⁻¹ dy. Errors
// of x make J and V depend on the slope. With Q = λ ∂J/∂x and K = J - B Σ Q, a change dz of all
// coordinates then gives (Kᵀ V⁻¹ K - Qᵀ Σ Q) dp = (Kᵀ V⁻¹ B + Qᵀ) dz. That is exact for lines and
// planes; for a curve it leaves out the bending, as every least-squares covariance does.

#include <aerometry/uncertainty/detail/fit/fit_criterion.hpp>

#include <vector>

namespace aerometry::detail {

class fit_influence {
 public:
  /// `errors` is null if the weights are fixed. The arguments must outlive this object. All vectors
  /// are in the basis of solution.error_factor, in which the system is nearly the unit matrix.
  fit_influence(const fit_problem& problem, const point_errors* errors, const fit_state& state,
                const least_squares_solution& solution);

  /// ∂parameter/∂coordinate.
  [[nodiscard]] coordinate_values of_parameter(std::size_t j) const;

 private:
  static void add_multiple(std::vector<double>& total, double factor,
                           const std::vector<double>& more) {
    std::transform(total.begin(), total.end(), more.begin(), total.begin(),
                   [factor](double a, double b) { return a + factor * b; });
  }

  [[nodiscard]] std::vector<double> in_basis(const matrix& jacobian, std::size_t k) const;

  /// Q. ∂J/∂x is a small correction, and differences give it without running the model on nested
  /// duals; for a line they are exact.
  void set_cross_terms(const fit_problem& problem, const point_errors& errors,
                       const std::vector<double>& p);

  /// False unless the system is that of a minimum.
  [[nodiscard]] bool set_system(const point_errors* errors);

  const fit_state& state_;
  matrix factor_;
  std::size_t count_;
  std::vector<coordinate_values> cross_;       ///< the columns of Q
  std::vector<std::vector<double>> whitened_;  ///< those of W K
  lu_factors system_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/fit_influence.inl>
#endif
