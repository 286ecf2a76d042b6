#pragma once
// The one fitting core: generalised least squares on the full covariance of the points.
//
// Where the stated errors cover every way in which the points can miss the model, they give the
// weights and χ². Where they do not, because the points are plain numbers or have only errors in
// common, the points count equally and their scatter becomes an error. Either way each stated error
// reaches the parameters through the estimator.

#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/detail/chance.hpp>
#include <aerometry/uncertainty/detail/fit_influence.hpp>
#include <aerometry/uncertainty/detail/slope_scan.hpp>
#include <aerometry/uncertainty/detail/uneven_scatter.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::detail {

struct fit_solution {
  measured_list parameters;       ///< they carry the warnings
  std::vector<double> residuals;  ///< y minus the model at x as read
  double sum_of_squares = 0;
  double dof = 0;
  bool by_stated_errors = false;  ///< whether those gave the weights, so that the sum is χ²
  double scatter = 0;             ///< what they leave unexplained, for a point of unit weight
  identity ensemble = 0;          ///< of that estimate
  matrix by_y{};                  ///< ∂parameter/∂y, points × parameters, unless all are plain
  warning_list warnings{};
};

/// Σ weightᵢ elementᵢ, less its value.
[[nodiscard]] inline gradient weighted_variation(const measured_numbers& elements,
                                                 const std::vector<double>& weights) {
  if (const auto* array = elements.given_array()) {
    return weighted_sum(*array, weights).gradient();
  }
  gradient total;
  for (std::size_t i = 0; i < elements.size() && !elements.is_plain(); ++i) {
    total.add(elements[i].gradient(), weights[i]);
  }
  return total;
}

class generalised_fit {
 public:
  explicit generalised_fit(fit_problem problem)
      : problem_(std::move(problem)),
        coordinates_(coordinates_of(problem_)),
        errors_(coordinates_) {
    const std::size_t count = problem_.y->size();
    problem_.relative.resize(count, 1.0);
    for (std::size_t j = problem_.labels.size(); j < problem_.guess.size(); ++j) {
      problem_.labels.push_back(text("parameter ", j + 1));
    }
  }

  [[nodiscard]] fit_solution run() {
    const bool stated = errors_.errors() > 0 || !problem_.deviations.empty();
    found_.by_stated_errors = stated && minimise_by_stated_errors();
    if (!found_.by_stated_errors) {
      require(points() > problem_.guess.size(), "a fit of ", problem_.guess.size(),
              " parameters needs ", problem_.guess.size() + 1, " points; there are ", points());
      criterion_.emplace(problem_, problem_.relative);
      best_ = criterion_->minimum_from(problem_.guess);
    }
    auto state = criterion_->at(best_.parameters);
    const auto as_read =
        problem_.model(best_.parameters, criterion_->predictors(), errors_.moves_predictors());
    found_.residuals = problem_.y->values();
    std::transform(found_.residuals.begin(), found_.residuals.end(),
                   as_read.by_parameter.values.begin(), found_.residuals.begin(), std::minus<>());
    found_.sum_of_squares = best_.sum_of_squares;
    found_.dof = static_cast<double>(points() - state.weights->redundant() - problem_.guess.size());
    if (!criterion_->adjusts_predictors()) {
      state.model.by_predictor = as_read.by_predictor;
    }
    set_parameters(state);
    return std::move(found_);
  }

 private:
  [[nodiscard]] static std::vector<const measured_numbers*> coordinates_of(
      const fit_problem& problem) {
    auto all = problem.x;
    all.insert(all.begin(), problem.y);
    return all;
  }

  [[nodiscard]] std::size_t points() const { return problem_.y->size(); }

  /// False if they cannot weigh the points.
  [[nodiscard]] bool minimise_by_stated_errors() {
    auto start = problem_.guess;
    if (errors_.moves_predictors() || errors_.has_gain()) {
      const fit_criterion ordinary(
          problem_, problem_.deviations.empty() ? problem_.relative : problem_.deviations);
      start = ordinary.minimum_from(start).parameters;
      size_gains(ordinary.at(start));
    }
    constexpr int max_rounds = 50;  // a gain that the model can absorb takes two
    for (int round = 0; round < max_rounds; ++round) {
      criterion_.emplace(problem_, &errors_);
      std::vector<std::vector<double>> starts{start};
      if (round == 0 && problem_.straight && errors_.moves_predictors()) {
        const auto more = scan_slopes(problem_, errors_, start);
        starts.insert(starts.end(), more.begin(), more.end());
      }
      std::erase_if(starts, [this](const auto& each) { return !criterion_->at(each).explained; });
      if (starts.empty()) {
        return false;
      }
      take_lowest_minimum(starts);
      start = best_.parameters;
      if (!errors_.has_gain() || !size_gains(criterion_->at(start))) {
        return true;
      }
    }
    fail<solve_error>(
        "the fit does not settle: the gain errors that its points share are too large");
  }

  bool size_gains(fit_state state) {
    state.x.insert(state.x.begin(), std::move(state.model.by_parameter.values));
    return errors_.size_gains_at(state.x);
  }

  void take_lowest_minimum(const std::vector<std::vector<double>>& starts) {
    std::vector<least_squares_solution> minima;
    double lowest_start = HUGE_VAL;
    for (const auto& start : starts) {
      try {
        minima.push_back(criterion_->minimum_from(start));
      } catch (const solve_error&) {
        if (starts.size() == 1) {
          throw;
        }
        lowest_start =
            std::min(lowest_start, sum_of_squares(criterion_->at(start).whitened.values));
      }
    }
    const auto lowest = std::min_element(
        minima.begin(), minima.end(),
        [](const auto& a, const auto& b) { return a.sum_of_squares < b.sum_of_squares; });
    if (lowest == minima.end() || lowest_start < lowest->sum_of_squares * (1 - 1e-9) - 1e-9) {
      fail<solve_error>(
          "the best line is vertical, or too steep to tell from it; exchange x and y");
    }
    best_ = *lowest;
    // A rival within 2² of χ² lies inside the 95 % region.
    const std::size_t slope = best_.parameters.size() - 1;
    if (std::any_of(minima.begin(), minima.end(), [&](const auto& each) {
          return each.sum_of_squares < best_.sum_of_squares + 4 &&
                 std::abs(each.parameters[slope] - best_.parameters[slope]) >
                     0.1 * std::abs(best_.error_factor(slope, slope));
        })) {
      found_.warnings.emplace_back(
          "Another, quite different line fits the points nearly as well, which the uncertainties "
          "do not show: the errors of x are too large for its range.");
    }
  }

  /// Sets the scatter that the stated errors do not explain, and returns its degrees of freedom.
  double judge_misfit() {
    const double dof = found_.dof;
    if (dof == 0) {
      return infinite_dof;
    }
    const auto& misses = best_.residuals.values;
    const double widening = beyond_rounding() ? correlation_widening(misses, problem_.stride) : 1.0;
    double stated = 1;
    if (!found_.by_stated_errors) {
      stated = 0;
      for (std::size_t i = 0; i < points() && errors_.errors() > 0; ++i) {
        stated += square(errors_.deviation(i, 0, problem_.stride) / problem_.relative[i]) /
                  static_cast<double>(points());
      }
    } else if (!problem_.widen && found_.sum_of_squares > chi_squared_limit(dof, 3.09)) {  // 99.9 %
      found_.warnings.push_back(
          text(problem_.subject, " is poor: χ² is ", found_.sum_of_squares, " for ", dof,
               " degrees of freedom, so the model or the points' uncertainties are wrong, and the "
               "parameters' uncertainties too small."));
    }
    if (!found_.by_stated_errors ||
        (problem_.widen && found_.sum_of_squares > chi_squared_limit(dof, 1))) {
      found_.scatter = std::sqrt(std::max(found_.sum_of_squares / dof - stated, 0.0));
    }
    // A model's own error runs on from point to point, so it is worth fewer of them.
    if (problem_.serial) {
      found_.scatter *= widening;
      return std::max(dof / square(widening), 1.0);
    }
    if (!found_.by_stated_errors && widening > 1.2) {
      found_.warnings.push_back(text(problem_.subject,
                                     " has residuals that run on from point to point: the model is "
                                     "wrong or the noise correlated, and the uncertainties about ",
                                     format_number(widening, 2), " times too small."));
    }
    return dof;
  }

  [[nodiscard]] bool beyond_rounding() const {
    const auto& y = problem_.y->values();
    return sum_of_squares(found_.residuals) > 1e-24 * sum_of_squares(y);
  }

  void set_parameters(const fit_state& state) {
    const std::size_t count = best_.parameters.size();
    const double scatter_dof = judge_misfit();
    const bool plain = std::all_of(coordinates_.begin(), coordinates_.end(),
                                   [](const auto* each) { return each->is_plain(); });
    std::vector<gradient> slopes(count);
    if (!plain || !problem_.levels.empty()) {
      const fit_influence influence(problem_, criterion_->adjusts_predictors() ? &errors_ : nullptr,
                                    state, best_);
      found_.by_y = matrix(points(), count);
      for (std::size_t j = 0; j < count; ++j) {
        const auto weights = influence.of_parameter(j);
        for (std::size_t c = 0; c < weights.size(); ++c) {
          slopes[j].add(weighted_variation(*coordinates_[c], weights[c]), 1);
        }
        for (std::size_t i = 0; i < points(); ++i) {
          found_.by_y(i, j) = weights[0][i];
        }
      }
    }
    const auto add_inputs = [&](const matrix& factor, double dof) {
      const auto inputs = inputs_from_factor(problem_.labels, best_.parameters, factor,
                                             {.dof = dof, .kind = error_kind::random});
      for (std::size_t j = 0; j < count; ++j) {
        slopes[j].add(inputs[j].gradient(), 1);
      }
      const auto parts = inputs[0].gradient().contributions();
      return parts.empty() ? 0 : parts[0].traits->ensemble;
    };
    if (!problem_.deviations.empty()) {
      std::ignore =
          add_inputs(plain ? best_.error_factor : factor_for(problem_.deviations), infinite_dof);
    }
    if (found_.scatter > 0 || !found_.by_stated_errors) {
      found_.ensemble =
          add_inputs(scaled(factor_of_scatter(state, plain), found_.scatter), scatter_dof);
    }
    for (std::size_t j = 0; j < count; ++j) {
      slopes[j].settle();
      slopes[j].doubt(doubts(found_.warnings));
      found_.parameters.emplace_back(best_.parameters[j], std::move(slopes[j]));
    }
  }

  /// A factor of the parameters' covariance, for independent errors of y.
  [[nodiscard]] matrix factor_for(const std::vector<double>& deviations) const {
    qr_accumulator rows(found_.by_y.columns());
    std::vector<double> row(found_.by_y.columns() + 1);
    for (std::size_t i = 0; i < points(); ++i) {
      for (std::size_t j = 0; j + 1 < row.size(); ++j) {
        row[j] = found_.by_y(i, j) * deviations[i];
      }
      rows.add_row(row);
    }
    return rows.transposed_factor();
  }

  /// For a scatter of 1.
  [[nodiscard]] matrix factor_of_scatter(const fit_state& state, bool plain) const {
    if (found_.by_stated_errors) {
      return plain ? best_.error_factor : factor_of_misfit(state);
    }
    if (problem_.levels.empty() || !beyond_rounding()) {
      return best_.error_factor;
    }
    const auto deviations = uneven_deviations(found_.residuals, problem_.levels,
                                              state.model.by_parameter.jacobian, found_.by_y);
    return scaled(factor_for(deviations), std::sqrt(found_.dof / found_.sum_of_squares));
  }

  /// A misfit says that the points' own errors are larger than stated, but nothing of shared ones.
  /// Points that have none of their own are scaled as a whole.
  [[nodiscard]] matrix factor_of_misfit(const fit_state& state) const {
    auto own = problem_.deviations;
    own.resize(points());
    for (std::size_t i = 0; i < points(); ++i) {
      for (std::size_t c = 0; c <= state.model.by_predictor.size(); ++c) {
        own[i] = std::hypot(own[i], errors_.deviation(i, c, problem_.stride) *
                                        (c == 0 ? 1.0 : state.model.by_predictor[c - 1][i]));
      }
    }
    return std::find(own.begin(), own.end(), 0.0) == own.end() ? factor_for(own)
                                                               : best_.error_factor;
  }

  fit_problem problem_;
  std::vector<const measured_numbers*> coordinates_;
  point_errors errors_;
  std::optional<fit_criterion> criterion_;
  least_squares_solution best_;
  fit_solution found_;
};

}  // namespace aerometry::detail
