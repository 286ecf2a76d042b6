#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/fit/fit_criterion.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE std::vector<double> column_of(const matrix& m, std::size_t j) {
  std::vector<double> column(m.rows());
  for (std::size_t i = 0; i < m.rows(); ++i) {
    column[i] = m(i, j);
  }
  return column;
}

AEROMETRY_INLINE fit_criterion::fit_criterion(const fit_problem& problem,
                                              const point_errors* errors)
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

AEROMETRY_INLINE fit_state fit_criterion::at(const std::vector<double>& p) const {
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

AEROMETRY_INLINE least_squares_solution
fit_criterion::minimum_from(const std::vector<double>& guess) const {
  const residual_function residuals = [this](const std::vector<double>& p) {
    auto state = at(p);
    require(state.explained, "the points' errors do not reach every residual");
    return std::move(state.whitened);
  };
  return problem_.linear && fixed_ ? solve_linear(residuals, guess)
                                   : minimise_squares_persistently(residuals, guess);
}

AEROMETRY_INLINE std::vector<double> fit_criterion::multipliers(const fit_state& state) {
  auto pulls = state.whitened.values;
  std::transform(pulls.begin(), pulls.end(), pulls.begin(), std::negate<>());
  state.weights->apply_transposed(pulls);
  return pulls;
}

AEROMETRY_INLINE void fit_criterion::whiten_residuals(fit_state& state) const {
  auto& misses = state.whitened.values = state.model.by_parameter.values;
  for (std::size_t i = 0; i < misses.size(); ++i) {
    misses[i] -= problem_.y->values()[i];
    for (std::size_t k = 0; k < state.model.by_predictor.size(); ++k) {
      misses[i] += state.model.by_predictor[k][i] * (read_[k][i] - state.x[k][i]);
    }
  }
  state.explained = state.weights->apply(misses, magnitude_);
}

AEROMETRY_INLINE void fit_criterion::adjust(fit_state& state, const std::vector<double>& p) const {
  coordinate_values weighted_at;
  double stride = 1;
  double previous = HUGE_VAL;
  for (int iteration = 0; iteration < 500; ++iteration) {
    if (state.model.by_predictor != weighted_at) {
      weighted_at = state.model.by_predictor;
      state.weights = std::make_shared<const whitening>(*errors_, weighted_at, problem_.deviations);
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

AEROMETRY_INLINE double fit_criterion::to_steps(coordinate_values& errors,
                                                const coordinate_values& x) const {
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

}  // namespace aerometry::detail
