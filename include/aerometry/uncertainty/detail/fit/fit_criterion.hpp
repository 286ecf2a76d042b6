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

[[nodiscard]] inline std::vector<double> column_of(const matrix& m, std::size_t j) {
  std::vector<double> column(m.rows());
  for (std::size_t i = 0; i < m.rows(); ++i) {
    column[i] = m(i, j);
  }
  return column;
}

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
  fit_criterion(const fit_problem& problem, const point_errors* errors)
      : problem_(problem), errors_(errors) {
    for (const auto* each : problem.x) {
      read_.push_back(each->values());
    }
    for (const double y : problem.y->values()) {
      magnitude_ = std::max(magnitude_, std::abs(y));
    }
    if (errors != nullptr && !errors->moves_predictors()) {
      fixed_ = std::make_shared<const whitening>(*errors, coordinate_values(), problem.deviations);
    }
  }

  [[nodiscard]] const coordinate_values& predictors() const { return read_; }
  [[nodiscard]] bool adjusts_predictors() const { return !fixed_; }

  [[nodiscard]] fit_state at(const std::vector<double>& p) const {
    fit_state state{read_, problem_.model(p, read_, !fixed_), fixed_};
    if (fixed_) {
      whiten_residuals(state);
    } else {
      adjust(state, p);
    }
    auto& jacobian = state.whitened.jacobian = state.model.by_parameter.jacobian;
    for (std::size_t j = 0; j < p.size(); ++j) {
      auto column = column_of(jacobian, j);
      state.explained = state.weights->apply(column) && state.explained;
      for (std::size_t i = 0; i < column.size(); ++i) {
        jacobian(i, j) = column[i];
      }
    }
    return state;
  }

  [[nodiscard]] least_squares_solution minimum_from(const std::vector<double>& guess) const {
    const residual_function residuals = [this](const std::vector<double>& p) {
      auto state = at(p);
      require(state.explained, "the points' errors do not reach every residual");
      return std::move(state.whitened);
    };
    return problem_.linear && fixed_ ? solve_linear(residuals, guess)
                                     : minimise_squares_persistently(residuals, guess);
  }

  /// V⁻¹ (y - model), with which each error is pulled.
  [[nodiscard]] static std::vector<double> multipliers(const fit_state& state) {
    auto pulls = state.whitened.values;
    std::transform(pulls.begin(), pulls.end(), pulls.begin(), std::negate<>());
    state.weights->apply_transposed(pulls);
    return pulls;
  }

 private:
  /// The model's tangent at state.x is followed to the predictors as read.
  void whiten_residuals(fit_state& state) const {
    auto& misses = state.whitened.values = state.model.by_parameter.values;
    for (std::size_t i = 0; i < misses.size(); ++i) {
      misses[i] -= problem_.y->values()[i];
      for (std::size_t k = 0; k < state.model.by_predictor.size(); ++k) {
        misses[i] += state.model.by_predictor[k][i] * (read_[k][i] - state.x[k][i]);
      }
    }
    state.explained = state.weights->apply(misses, magnitude_);
  }

  /// Moves state.x to the likeliest true values, by Gauss and Helmert's iteration. Where the curve
  /// bends so sharply that the steps grow, they are shortened.
  void adjust(fit_state& state, const std::vector<double>& p) const {
    coordinate_values weighted_at;
    double stride = 1;
    double previous = HUGE_VAL;
    for (int iteration = 0; iteration < 500; ++iteration) {
      if (state.model.by_predictor != weighted_at) {
        weighted_at = state.model.by_predictor;
        state.weights =
            std::make_shared<const whitening>(*errors_, weighted_at, problem_.deviations);
      }
      whiten_residuals(state);
      coordinate_values pulls{multipliers(state)};
      for (const auto& slopes : weighted_at) {
        auto pull = pulls[0];
        std::transform(pull.begin(), pull.end(), slopes.begin(), pull.begin(),
                       [](double a, double b) { return -a * b; });
        pulls.push_back(std::move(pull));
      }
      auto steps = errors_->times(pulls);
      steps.erase(steps.begin());
      const double largest = to_steps(steps, state.x);
      // Rounding in the model may keep the steps from shrinking further.
      if (!(largest > (iteration < 20 ? 1e-9 : 1e-5))) {
        return;
      }
      stride = largest > 0.9 * previous ? std::max(stride / 2, 0.05) : stride;
      previous = largest;
      for (std::size_t k = 0; k < steps.size(); ++k) {
        std::transform(state.x[k].begin(), state.x[k].end(), steps[k].begin(), state.x[k].begin(),
                       [stride](double x, double step) { return x + stride * step; });
      }
      state.model = problem_.model(p, state.x, true);
    }
    fail<solve_error>(
        "the errors of x are too large for the bends of the curve: no nearest point on it is "
        "found");
  }

  /// Turns the likeliest errors of x into steps from `x`. Returns the largest that is beyond
  /// rounding, in standard uncertainties.
  double to_steps(coordinate_values& errors, const coordinate_values& x) const {
    double largest = 0;
    for (std::size_t k = 0; k < x.size(); ++k) {
      for (std::size_t i = 0; i < x[k].size(); ++i) {
        const double rounding =
            1e-12 * std::abs(errors[k][i]) + 1e-15 * (std::abs(x[k][i]) + std::abs(read_[k][i]));
        const double step = errors[k][i] = (read_[k][i] - x[k][i]) - errors[k][i];
        if (std::abs(step) > rounding) {
          largest = std::max(largest, std::abs(step) / errors_->deviation(i, k + 1));
        }
      }
    }
    return largest;
  }

  const fit_problem& problem_;
  const point_errors* errors_;
  std::shared_ptr<const whitening> fixed_;  ///< if the weights do not depend on the parameters
  coordinate_values read_;
  double magnitude_ = 0;  ///< the largest |y|
};

}  // namespace aerometry::detail
