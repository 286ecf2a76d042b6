#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/fit/fit_influence.hpp>
#include <aerometry/uncertainty/detail/fit/generalised_fit.hpp>
#include <aerometry/uncertainty/detail/fit/slope_scan.hpp>
#include <aerometry/uncertainty/detail/fit/uneven_scatter.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <tuple>

namespace aerometry::detail {

AEROMETRY_INLINE gradient weighted_variation(const measured_numbers& elements,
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

AEROMETRY_INLINE generalised_fit::generalised_fit(fit_problem problem)
    : problem_(std::move(problem)), coordinates_(coordinates_of(problem_)), errors_(coordinates_) {
  const std::size_t count = problem_.y->size();
  problem_.relative.resize(count, 1.0);
  for (std::size_t j = problem_.labels.size(); j < problem_.guess.size(); ++j) {
    problem_.labels.push_back(text("parameter ", j + 1));
  }
}

AEROMETRY_INLINE fit_solution generalised_fit::run() {
  const bool stated = errors_.errors() > 0 || !problem_.deviations.empty();
  found_.by_stated_errors = stated && (lacks_errors_of_y() ? minimise_with_unknown_scatter()
                                                           : minimise_by_stated_errors());
  found_.by_stated_errors = found_.by_stated_errors && !is_led_astray();
  if (!found_.by_stated_errors) {
    require(points() > problem_.guess.size(), "a fit of ", problem_.guess.size(),
            " parameters needs ", problem_.guess.size() + 1, " points; there are ", points());
    criterion_.emplace(problem_, problem_.relative);
    best_ = criterion_->minimum_from(problem_.guess);
  }
  auto state = criterion_->at(best_.parameters);
  const auto as_read = problem_.model(best_.parameters, criterion_->predictors(),
                                      std::any_of(problem_.x.begin(), problem_.x.end(),
                                                  [](const auto* x) { return !x->is_plain(); }));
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

AEROMETRY_INLINE std::pair<fit_state, std::vector<double>> generalised_fit::first_fit() const {
  auto own = problem_.deviations;
  own.resize(points());
  for (std::size_t i = 0; i < points(); ++i) {
    own[i] = std::hypot(own[i], errors_.deviation(i, 0, problem_.stride));
  }
  const fit_criterion ordinary(
      problem_, std::find(own.begin(), own.end(), 0.0) == own.end() ? own : problem_.relative);
  auto parameters = ordinary.minimum_from(problem_.guess).parameters;
  return {ordinary.at(parameters), std::move(parameters)};
}

AEROMETRY_INLINE bool generalised_fit::is_led_astray() {
  bool shares = false;
  for (std::size_t error = 0; error < errors_.errors(); ++error) {
    shares = shares || errors_.is_shared(error);
  }
  const auto dof = static_cast<double>(points() - problem_.guess.size());
  if (!shares || !problem_.deviations.empty() || dof < 1 || !is_misfit(best_.sum_of_squares, dof)) {
    return false;
  }
  const fit_criterion ordinary(problem_, problem_.relative);
  const double times_the_least = problem_.widen ? astray_if_widened : astray_if_warned;
  const bool astray = sum_of_squares(ordinary.at(best_.parameters).whitened.values) >
                      times_the_least * ordinary.minimum_from(problem_.guess).sum_of_squares;
  if (astray && !problem_.widen) {
    found_.warnings.add(warning(
        "poor_fit", naming(problem_.subject), " is poor: χ² is ", best_.sum_of_squares, " for ",
        dof, " degrees of freedom, so the points count equally, and their scatter is added."));
  }
  return astray;
}

AEROMETRY_INLINE bool generalised_fit::lacks_errors_of_y() const {
  bool of_x = false;
  for (std::size_t c = 1; c < coordinates_.size(); ++c) {
    of_x = of_x || errors_.has_own_errors_in(c);
  }
  return of_x && !errors_.has_own_errors_in(0) && problem_.deviations.empty() &&
         !problem_.y_may_be_exact && points() > problem_.guess.size();
}

AEROMETRY_INLINE bool generalised_fit::minimise_with_unknown_scatter() {
  const auto dof = static_cast<double>(points() - problem_.guess.size());
  const auto excess_at = [&](double variance) {
    problem_.deviations = problem_.relative;
    std::for_each(problem_.deviations.begin(), problem_.deviations.end(),
                  [&](double& each) { each *= std::sqrt(variance); });
    return minimise_by_stated_errors() ? dof / best_.sum_of_squares - 1
                                       : std::numeric_limits<double>::quiet_NaN();
  };
  const double whole = sum_of_squares(first_fit().first.whitened.values) / dof;
  std::array variances{whole, whole / 2};
  double previous = excess_at(variances[0]);
  for (int step = 0; step < max_secant_steps && std::isfinite(previous) &&
                     (step > 0 || previous > variance_tolerance);
       ++step) {
    const double excess = excess_at(variances[1]);
    const double next =
        std::clamp(variances[1] - excess * (variances[1] - variances[0]) / (excess - previous),
                   variance_tolerance * whole, whole);
    if (!(std::abs(next - variances[1]) > variance_tolerance * whole)) {
      break;
    }
    variances = {variances[1], next};
    previous = excess;
  }
  scatter_in_weights_ = !std::isnan(previous);
  problem_.deviations.resize(scatter_in_weights_ ? points() : 0);
  return scatter_in_weights_;
}

AEROMETRY_INLINE bool generalised_fit::minimise_by_stated_errors() {
  auto start = problem_.guess;
  if (errors_.errors() > 0) {
    auto first = first_fit();
    start = std::move(first.second);
    if (!std::exchange(gains_sought_[0], true)) {
      errors_.find_gains(0, problem_.y->values(), first.first.model.by_parameter.values);
    }
    size_gains(std::move(first.first));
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
    auto state = criterion_->at(start);
    for (std::size_t k = 0; k < state.x.size() && errors_.moves_predictors() && !gains_sought_[1];
         ++k) {
      errors_.find_gains(k + 1, problem_.x[k]->values(), state.x[k]);
    }
    gains_sought_[1] = true;
    if (!size_gains(std::move(state))) {
      return true;
    }
  }
  fail<solve_error>("the fit does not settle: the gain errors that its points share are too large");
}

AEROMETRY_INLINE void generalised_fit::take_lowest_minimum(
    const std::vector<std::vector<double>>& starts) {
  std::vector<least_squares_solution> minima;
  double lowest_start = HUGE_VAL;
  for (const auto& start : starts) {
    try {
      minima.push_back(criterion_->minimum_from(start));
    } catch (const solve_error&) {
      if (starts.size() == 1) {
        throw;
      }
      lowest_start = std::min(lowest_start, sum_of_squares(criterion_->at(start).whitened.values));
    }
  }
  const auto lowest = std::min_element(
      minima.begin(), minima.end(),
      [](const auto& a, const auto& b) { return a.sum_of_squares < b.sum_of_squares; });
  if (lowest == minima.end() ||
      lowest_start < lowest->sum_of_squares * (1 - same_minimum) - same_minimum) {
    fail<solve_error>("the best line is vertical, or too steep to tell from it; exchange x and y");
  }
  best_ = *lowest;
  const std::size_t slope = best_.parameters.size() - 1;
  if (std::any_of(minima.begin(), minima.end(), [&](const auto& each) {
        return each.sum_of_squares < best_.sum_of_squares + rival_chi_squared &&
               std::abs(each.parameters[slope] - best_.parameters[slope]) >
                   rival_slope * std::abs(best_.error_factor(slope, slope));
      })) {
    found_.warnings.add(warning(
        "rival_line",
        "Another, quite different line fits the points nearly as well, which the uncertainties "
        "do not show: the errors of x are too large for its range."));
  }
}

AEROMETRY_INLINE double generalised_fit::judge_misfit() {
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
  } else if (!problem_.widen && is_misfit(found_.sum_of_squares, dof)) {
    found_.warnings.add(
        warning("poor_fit", naming(problem_.subject), " is poor: χ² is ", found_.sum_of_squares,
                " for ", dof,
                " degrees of freedom, so the model or the points' uncertainties are wrong, and the "
                "parameters' uncertainties too small."));
  }
  if (!found_.by_stated_errors ||
      (problem_.widen && is_misfit(found_.sum_of_squares, dof, widening_chance))) {
    found_.scatter = std::sqrt(std::max(found_.sum_of_squares / dof - stated, 0.0));
  }
  // A model's own error runs on from point to point, so it is worth fewer of them.
  if (problem_.serial) {
    found_.scatter *= widening;
    return std::max(dof / square(widening), 1.0);
  }
  // Weights from few readings favour the points whose scatter came out low. This is the fraction
  // by which that understates the variance (Meier 1953, Biometrics 9).
  if (found_.by_stated_errors &&
      4 * errors_.unsure_weights() * dof / static_cast<double>(points()) >
          notable_variance_deficit) {
    found_.warnings.add(warning(
        "unsure_weights", naming(problem_.subject),
        " has weights that rest on few readings each, so its uncertainty is too small; pool "
        "their scatter, or give the points as plain numbers."));
  }
  if (widening > notable_widening) {
    found_.warnings.add(warning("correlated_residuals", naming(problem_.subject),
                                " has residuals that run on from point to point: the model is "
                                "wrong or the noise correlated, and the uncertainties about ",
                                format_number(widening, 2), " times too small."));
  }
  return dof;
}

AEROMETRY_INLINE void generalised_fit::set_parameters(const fit_state& state) {
  const std::size_t count = best_.parameters.size();
  const double scatter_dof = judge_misfit();
  const bool plain = std::all_of(coordinates_.begin(), coordinates_.end(),
                                 [](const auto* each) { return each->is_plain(); });
  std::vector<gradient> slopes(count);
  if (!plain || !problem_.levels.empty()) {
    // The terms for moving weights take the errors as fixed, which a gain sized at the fit is
    // not.
    const bool exact = criterion_->adjusts_predictors() && !errors_.has_shared_gain();
    const fit_influence influence(problem_, exact ? &errors_ : nullptr, state, best_);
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
    double dof = infinite_dof;
    if (scatter_in_weights_) {
      dof = found_.dof;
    }
    std::ignore = add_inputs(plain ? best_.error_factor : factor_for(problem_.deviations), dof);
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

AEROMETRY_INLINE matrix generalised_fit::factor_for(const std::vector<double>& deviations) const {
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

AEROMETRY_INLINE matrix generalised_fit::factor_of_scatter(const fit_state& state,
                                                           bool plain) const {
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

AEROMETRY_INLINE matrix generalised_fit::factor_of_misfit(const fit_state& state) const {
  auto own = problem_.deviations;
  own.resize(points());
  for (std::size_t i = 0; i < points(); ++i) {
    for (std::size_t c = 0; c <= state.model.by_predictor.size(); ++c) {
      own[i] = std::hypot(own[i], errors_.deviation(i, c, problem_.stride) *
                                      (c == 0 ? 1.0 : state.model.by_predictor[c - 1][i]));
    }
  }
  return std::find(own.begin(), own.end(), 0.0) == own.end() ? factor_for(own) : best_.error_factor;
}

}  // namespace aerometry::detail
