#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/fit/fit_front.hpp>
#include <aerometry/uncertainty/detail/fit/generalised_fit.hpp>

#include <algorithm>
#include <numeric>

namespace aerometry::detail {

AEROMETRY_INLINE fit_result fit_points(fit_problem problem, const fit_options& options) {
  const auto& y = *problem.y;
  const auto& given = options.standard_uncertainties;
  for (const auto* x : problem.x) {
    require(x->size() == y.size(), "there are ", x->size(), " values of x and ", y.size(), " of y");
    require_all_finite(x->values(), "x");
  }
  require_all_finite(y.values(), "y");
  require(given.empty() || given.size() == y.size(), "there are ", given.size(),
          " uncertainties for ", y.size(), " points");
  for (std::size_t i = 0; i < given.size(); ++i) {
    require_positive(given[i], "the uncertainty of point ", i + 1);
  }
  const std::size_t count = problem.guess.size();
  const std::size_t needed =
      count +
      ((y.is_plain() && given.empty() && problem.x[0]->is_plain()) || options.scale_by_scatter ? 1
                                                                                               : 0);
  require(count > 0 && y.size() >= needed, "a fit of ", count, " parameters needs ", needed,
          " points; there are ", y.size());
  (options.scale_by_scatter ? problem.relative : problem.deviations) = given;
  problem.labels = options.labels.empty() ? problem.labels : options.labels;
  problem.widen = options.scale_by_scatter;
  const interval range = range_of(numbers(problem.x[0]->values()).span());
  auto found = generalised_fit(std::move(problem)).run();
  fit_result fit{std::move(found.parameters),
                 std::move(found.residuals),
                 found.sum_of_squares,
                 found.dof,
                 {},
                 range,
                 std::move(found.warnings)};
  if (!found.by_stated_errors && given.empty()) {
    // New readings share the parameters' estimate of the scatter, and so its degrees of freedom.
    fit.scatter = error_source({.label = "scatter",
                                .kind = error_kind::random,
                                .dof = fit.dof,
                                .ensemble = found.ensemble},
                               fit.residual_deviation(), 1);
  }
  return fit;
}

AEROMETRY_INLINE void label_parameters(fit_result& fit, const fit_problem& problem,
                                       const fit_options& options) {
  const auto& labels = options.labels.empty() ? problem.labels : options.labels;
  const bool plain =
      problem.y->is_plain() &&
      std::all_of(problem.x.begin(), problem.x.end(), [](const auto* x) { return x->is_plain(); });
  for (std::size_t j = 0; j < fit.parameters.size() && (plain || !options.labels.empty()); ++j) {
    fit.parameters[j] =
        as_input(j < labels.size() ? labels[j] : text("parameter ", j + 1), fit.parameters[j]);
  }
}

AEROMETRY_INLINE centring centring::of(const measured_numbers& x) {
  if (x.size() == 0) {
    return {};
  }
  const auto [low, high] = range_of(numbers(x.values()).span());
  return {std::midpoint(low, high), high > low ? high / 2 - low / 2 : 1.0};
}

AEROMETRY_INLINE std::shared_ptr<const centred_form> centred_form::make(
    std::vector<centring> scales, double cancellation, const measured_list& accurate,
    const measured_list& derived, const measured_list& parameters) {
  if (cancellation < 1e3) {
    return nullptr;
  }
  centred_form form{std::move(scales), accurate, values_of(parameters)};
  for (std::size_t j = 0; j < accurate.size(); ++j) {
    if (const auto terms = parameters[j].gradient().terms();
        terms.size() == 1 && !terms[0].origin->behind().empty()) {
      auto behind = accurate[j].gradient().all_terms();
      for (const auto& [origin, sensitivity] : derived[j].gradient().terms()) {
        behind.push_back({origin->id, sensitivity});
      }
      form.coefficients[j] =
          quantity_of(make_composite("centred " + terms[0].origin->label, accurate[j].value(),
                                     accurate[j].gradient().components(), std::move(behind)),
                      accurate[j].gradient().doubted());
    }
  }
  return std::make_shared<const centred_form>(std::move(form));
}

}  // namespace aerometry::detail
