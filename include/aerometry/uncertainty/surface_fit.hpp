#pragma once
// Least-squares fits in several predictors.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/fit/fit_front.hpp>
#include <aerometry/uncertainty/fit_result.hpp>

#include <memory>
#include <numeric>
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
[[nodiscard]] surface_fit<plane_model> fit_linear(const std::vector<measured_numbers>& x,
                                                  const measured_numbers& y,
                                                  const fit_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/surface_fit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
