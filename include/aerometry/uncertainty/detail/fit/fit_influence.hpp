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

  /// ∂parameter/∂coordinate.
  [[nodiscard]] coordinate_values of_parameter(std::size_t j) const {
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

 private:
  static void add_multiple(std::vector<double>& total, double factor,
                           const std::vector<double>& more) {
    std::transform(total.begin(), total.end(), more.begin(), total.begin(),
                   [factor](double a, double b) { return a + factor * b; });
  }

  [[nodiscard]] std::vector<double> in_basis(const matrix& jacobian, std::size_t k) const {
    std::vector<double> column(jacobian.rows());
    for (std::size_t j = 0; j <= k; ++j) {
      add_multiple(column, factor_(j, k), column_of(jacobian, j));
    }
    return column;
  }

  /// Q. ∂J/∂x is a small correction, and differences give it without running the model on nested
  /// duals; for a line they are exact.
  void set_cross_terms(const fit_problem& problem, const point_errors& errors,
                       const std::vector<double>& p) {
    const auto pulls = fit_criterion::multipliers(state_);
    cross_.assign(count_,
                  coordinate_values(1 + state_.x.size(), std::vector<double>(pulls.size())));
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

  /// False unless the system is that of a minimum.
  [[nodiscard]] bool set_system(const point_errors* errors) {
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

  const fit_state& state_;
  matrix factor_;
  std::size_t count_;
  std::vector<coordinate_values> cross_;       ///< the columns of Q
  std::vector<std::vector<double>> whitened_;  ///< those of W K
  lu_factors system_;
};

}  // namespace aerometry::detail
