#pragma once
// Least-squares fits in several predictors.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/detail/fit/fit_front.hpp>
#include <aerometry/uncertainty/fit_result.hpp>

#include <memory>
#include <vector>

namespace aerometry {

/// A fit in several predictors, together with its model.
template <class Model>
struct surface_fit : fit_result {
  Model model;
  std::vector<interval> ranges{};  ///< of each predictor

  /// For the library's own use.
  std::shared_ptr<const detail::centred_form> centred{};

  /// The surface at one value of each predictor. If one is outside its range, it carries a warning.
  [[nodiscard]] measured<double> predict(const measured_list& x) const {
    detail::require(x.size() == ranges.size(), "the fit has ", ranges.size(),
                    " predictors; there are ", x.size(), " values");
    auto y = detail::predict_with(model, detail::working_form(centred, parameters, x.size()), x);
    for (std::size_t k = 0; k < x.size(); ++k) {
      y = detail::noting_extrapolation(y, ranges[k], x[k].value());
    }
    return y;
  }
};

namespace detail {

template <class Model>
[[nodiscard]] surface_fit<Model> fit_predictors(const Model& model, fit_problem& problem,
                                                const std::vector<measured_numbers>& x,
                                                const fit_options& options) {
  require(!x.empty(), "a fit needs at least one predictor");
  std::for_each(x.begin(), x.end(), [&](const auto& each) { problem.x.push_back(&each); });
  surface_fit<Model> fit{fit_points(problem, options), model};
  std::for_each(x.begin(), x.end(), [&](const auto& each) {
    fit.ranges.push_back(range_of(numbers(each.values()).span()));
  });
  return fit;
}

}  // namespace detail

/// Fits y ≈ model(x, p) from a first guess of p. `x` holds the values of each predictor. The model
/// must be generic, and takes one point's predictors as a std::vector.
template <class Model>
[[nodiscard]] surface_fit<Model> fit_surface(const Model& model,
                                             const std::vector<measured_numbers>& x,
                                             const measured_numbers& y,
                                             const std::vector<double>& guess,
                                             const fit_options& options = {}) {
  detail::fit_problem problem{&y, {}, detail::general_model(model), guess};
  auto fit = detail::fit_predictors(model, problem, x, options);
  detail::label_parameters(fit, problem, options);
  return fit;
}

/// p[0] + p[1] x[0] + p[2] x[1] + ...
struct plane_model {
  template <real_scalar T>
  [[nodiscard]] T operator()(const std::vector<T>& x, const std::vector<T>& p) const {
    return std::inner_product(x.begin(), x.end(), p.begin() + 1, p[0]);
  }
};

/// Multiple linear regression. The parameters are the constant, then each predictor's coefficient.
[[nodiscard]] inline surface_fit<plane_model> fit_linear(const std::vector<measured_numbers>& x,
                                                         const measured_numbers& y,
                                                         const fit_options& options = {}) {
  std::vector<detail::centring> scales;
  std::transform(x.begin(), x.end(), std::back_inserter(scales), detail::centring::of);
  const auto basis = [scales](const detail::coordinate_values& at, std::size_t i, std::size_t j) {
    return j == 0 ? detail::basis_value{1}
                  : detail::basis_value{scales[j - 1](at[j - 1][i]), j - 1, 1 / scales[j - 1].unit};
  };
  detail::fit_problem problem{
      &y, {}, detail::linear_model(y.size(), basis), std::vector<double>(x.size() + 1), true};
  auto fit = detail::fit_predictors(plane_model{}, problem, x, options);
  const auto accurate = fit.parameters;
  for (std::size_t k = 0; k < x.size(); ++k) {
    fit.parameters[k + 1] /= scales[k].unit;
    fit.parameters[0] -= scales[k].origin * fit.parameters[k + 1];
  }
  detail::label_parameters(fit, problem, options);
  auto derived = fit.parameters;
  double cancellation = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    derived[0] += scales[k].origin * derived[k + 1];
    derived[k + 1] *= scales[k].unit;
    cancellation = std::max(cancellation, scales[k].cancellation());
  }
  fit.centred = detail::centred_form::make(scales, cancellation, accurate, derived, fit.parameters);
  return fit;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
