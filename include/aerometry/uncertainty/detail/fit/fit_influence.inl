#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/fit/fit_influence.hpp>

#include <numeric>
#include <tuple>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE fit_influence::fit_influence(const fit_problem& problem,
                                              const point_errors* errors, const fit_state& state,
                                              const least_squares_solution& solution)
    : state_(state), factor_(solution.error_factor), count_(factor_.rows()) {
  if (errors != nullptr) {
    set_cross_terms(problem, *errors, solution.parameters);
  }
  if (!set_system(errors)) {  // at a flat or bent minimum
    cross_.clear();
    std::ignore = set_system(nullptr);
  }
}

AEROMETRY_INLINE coordinate_values fit_influence::of_parameter(std::size_t j) const {
  std::vector<double> mix(count_);
  for (std::size_t k = 0; k < count_; ++k) {
    mix[k] = factor_(j, k);
  }
  system_.solve(mix);
  const auto& slopes = state_.model.by_predictor;
  coordinate_values influence(1 + slopes.size(), std::vector<double>(whitened_[0].size()));
  for (std::size_t k = 0; k < count_; ++k) {
    add_multiple(influence[0], mix[k], whitened_[k]);
  }
  state_.weights->apply_transposed(influence[0]);
  for (std::size_t c = 1; c < influence.size(); ++c) {
    std::transform(influence[0].begin(), influence[0].end(), slopes[c - 1].begin(),
                   influence[c].begin(), [](double a, double b) { return -a * b; });
    for (std::size_t k = 0; k < cross_.size(); ++k) {
      add_multiple(influence[c], mix[k], cross_[k][c]);
    }
  }
  return influence;
}

AEROMETRY_INLINE std::vector<double> fit_influence::in_basis(const matrix& jacobian,
                                                             std::size_t k) const {
  std::vector<double> column(jacobian.rows());
  for (std::size_t j = 0; j <= k; ++j) {
    add_multiple(column, factor_(j, k), column_of(jacobian, j));
  }
  return column;
}

AEROMETRY_INLINE void fit_influence::set_cross_terms(const fit_problem& problem,
                                                     const point_errors& errors,
                                                     const std::vector<double>& p) {
  const auto pulls = fit_criterion::multipliers(state_);
  cross_.assign(count_, coordinate_values(1 + state_.x.size(), std::vector<double>(pulls.size())));
  for (std::size_t c = 0; c < state_.x.size(); ++c) {
    auto moved = state_.x;
    for (std::size_t i = 0; i < pulls.size(); ++i) {
      moved[c][i] += 0.01 * errors.deviation(i, c + 1);
    }
    const auto there = problem.model(p, moved, false).by_parameter.jacobian;
    for (std::size_t k = 0; k < count_; ++k) {
      auto& term = cross_[k][c + 1] = in_basis(there, k);
      add_multiple(term, -1, in_basis(state_.model.by_parameter.jacobian, k));
      for (std::size_t i = 0; i < pulls.size(); ++i) {
        const double step = moved[c][i] - state_.x[c][i];
        term[i] = step != 0 ? pulls[i] * term[i] / step : 0.0;
      }
    }
  }
}

AEROMETRY_INLINE bool fit_influence::set_system(const point_errors* errors) {
  matrix system(count_, count_);
  whitened_.clear();
  for (std::size_t k = 0; k < count_; ++k) {
    auto column = in_basis(state_.model.by_parameter.jacobian, k);
    if (errors != nullptr) {
      const auto moves = errors->times(cross_[k]);
      add_multiple(column, -1, moves[0]);
      for (std::size_t c = 1; c < moves.size(); ++c) {
        for (std::size_t i = 0; i < column.size(); ++i) {
          column[i] += state_.model.by_predictor[c - 1][i] * moves[c][i];
        }
        for (std::size_t m = 0; m < count_; ++m) {
          system(m, k) -=
              std::inner_product(moves[c].begin(), moves[c].end(), cross_[m][c].begin(), 0.0);
        }
      }
    }
    state_.weights->apply(column);
    whitened_.push_back(std::move(column));
  }
  for (std::size_t k = 0; k < count_ * count_; ++k) {
    const auto& row = whitened_[k / count_];
    system(k / count_, k % count_) +=
        std::inner_product(row.begin(), row.end(), whitened_[k % count_].begin(), 0.0);
  }
  system_ = lu_factors(system);
  return system_.determinant() > 1e-12;
}

}  // namespace aerometry::detail
