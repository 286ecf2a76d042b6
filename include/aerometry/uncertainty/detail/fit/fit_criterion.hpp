#pragma once
// The sum of squares that a fit minimises: rᵀ V⁻¹ r, with the residuals r and their covariance V.
//
// An error of x reaches the residual through the model's slope. The model is therefore taken at the
// likeliest true x of each point, which makes this York's criterion for a line (York et al. 2004,
// Am. J. Phys. 72) and orthogonal distance regression for a curve. Its Jacobian there gives the
// exact gradient, so one minimiser serves all.

#include <aerometry/numeric/detail/least_squares.hpp>
#include <aerometry/uncertainty/detail/fit/fit_problem.hpp>
#include <aerometry/uncertainty/detail/fit/whitening.hpp>

#include <memory>
#include <vector>

namespace aerometry::detail {

[[nodiscard]] std::vector<double> column_of(const matrix& m, std::size_t j);

/// The fit at one set of parameters.
struct fit_state {
  coordinate_values x;  ///< the likeliest true predictors
  model_values model;   ///< there
  std::shared_ptr<const whitening> weights;
  linearisation whitened{};  ///< W (model - y), and its Jacobian
  bool explained = true;     ///< whether V covers every way in which the residuals can differ
};

class fit_criterion {
 public:
  /// For independent residuals of these sizes, at the predictors as read.
  fit_criterion(const fit_problem& problem, const std::vector<double>& deviations)
      : fit_criterion(problem, nullptr) {
    fixed_ = std::make_shared<const whitening>(deviations);
  }

  /// For the stated errors. The arguments must outlive it.
  fit_criterion(const fit_problem& problem, const point_errors* errors);

  [[nodiscard]] const coordinate_values& predictors() const { return read_; }
  [[nodiscard]] bool adjusts_predictors() const { return !fixed_; }

  [[nodiscard]] fit_state at(const std::vector<double>& p) const;

  [[nodiscard]] least_squares_solution minimum_from(const std::vector<double>& guess) const;

  /// V⁻¹ (y - model), with which each error is pulled.
  [[nodiscard]] static std::vector<double> multipliers(const fit_state& state);

 private:
  /// The model's tangent at state.x is followed to the predictors as read.
  void whiten_residuals(fit_state& state) const;

  /// Moves state.x to the likeliest true values, by Gauss and Helmert's iteration. Where the curve
  /// bends so sharply that the steps grow, they are shortened.
  void adjust(fit_state& state, const std::vector<double>& p) const;

  /// Turns the likeliest errors of x into steps from `x`. Returns the largest that is beyond
  /// rounding, in standard uncertainties.
  double to_steps(coordinate_values& errors, const coordinate_values& x) const;

  const fit_problem& problem_;
  const point_errors* errors_;
  std::shared_ptr<const whitening> fixed_;  ///< if the weights do not depend on the parameters
  coordinate_values read_;
  double magnitude_ = 0;  ///< the largest |y|
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/fit_criterion.inl>
#endif
