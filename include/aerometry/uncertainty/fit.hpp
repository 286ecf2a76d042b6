#pragma once
// Least-squares fits of a curve, whose parameters are correlated measured values. x and y may be
// plain numbers, lists of measured values or arrays; see detail/generalised_fit.hpp for how they
// are weighed.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/roots.hpp>
#include <aerometry/uncertainty/detail/fit/fit_front.hpp>
#include <aerometry/uncertainty/fit_result.hpp>

#include <memory>
#include <optional>
#include <vector>

namespace aerometry {

namespace detail {

/// A model of one x as a model of a vector of them.
template <class Model>
[[nodiscard]] auto of_first_predictor(const Model& model) {
  return [&model]<class T>(const std::vector<T>& x, const std::vector<T>& p) -> T {
    return model(x[0], p);
  };
}

}  // namespace detail

/// A fit together with its model.
template <class Model>
struct curve_fit : fit_result {
  Model model;

  /// For the library's own use.
  std::shared_ptr<const detail::centred_form> centred{};

  /// The curve at x, with the uncertainty of the parameters and of x. Outside `range` it carries a
  /// warning.
  [[nodiscard]] measured<double> predict(const measured<double>& x) const {
    const auto y = detail::predict_with(detail::of_first_predictor(model),
                                        detail::working_form(centred, parameters, 1), {x});
    return detail::noting_extrapolation(y, range, x.value());
  }

  /// The x at which the curve reaches y, within the fitted range unless another is given.
  [[nodiscard]] measured<double> inverse(const measured<double>& y,
                                         std::optional<interval> bracket = {}) const {
    using probe = dual<double, 1>;
    const auto form = detail::working_form(centred, parameters, 1);
    const auto values = values_of(form.coefficients);
    const std::vector<probe> constants(values.begin(), values.end());
    const auto curve = [&](double at) -> probe {
      return model(form.scales[0](probe::variable(at, 0)), constants);
    };
    const double x = detail::bracketed_root(
        [&](double at) { return curve(at).value() - y.value(); }, bracket.value_or(range));
    const double slope = curve(x).derivative(0);
    if (!std::isnormal(slope)) {
      detail::fail<solve_error>("the curve is flat at ", x, ", so it has no inverse there");
    }
    return detail::implicit_root<measured<double>>(
        x, slope, [&](const measured<double>& at) { return predict(at) - y; });
  }
};

/// Fits y ≈ model(x, p) from a first guess of p. The model must be generic; p is a std::vector.
template <class Model>
[[nodiscard]] curve_fit<Model> fit_curve(Model model, const measured_numbers& x,
                                         const measured_numbers& y,
                                         const std::vector<double>& guess,
                                         const fit_options& options = {}) {
  const auto function = detail::of_first_predictor(model);
  const detail::fit_problem problem{&y, {&x}, detail::general_model(function), guess};
  auto fit = detail::fit_points(problem, options);
  detail::label_parameters(fit, problem, options);
  return {std::move(fit), std::move(model)};
}

/// p[0] + p[1] x + p[2] x² + ...
struct polynomial_model {
  template <real_scalar T>
  [[nodiscard]] T operator()(const T& x, const std::vector<T>& p) const {
    T sum(0.0);
    for (auto coefficient = p.rbegin(); coefficient != p.rend(); ++coefficient) {
      sum = sum * x + *coefficient;
    }
    return sum;
  }
};

namespace detail {

[[nodiscard]] curve_fit<polynomial_model> fit_powers(const measured_numbers& x,
                                                     const measured_numbers& y, std::size_t degree,
                                                     const fit_options& options,
                                                     std::vector<std::string> labels,
                                                     bool y_may_be_exact = false);

}  // namespace detail

/// A polynomial. The parameters are its coefficients, the constant first. Far from x = 0 they
/// cancel, so compute the curve by `predict`, which loses no digits.
[[nodiscard]] inline curve_fit<polynomial_model> fit_polynomial(const measured_numbers& x,
                                                                const measured_numbers& y,
                                                                std::size_t degree,
                                                                const fit_options& options = {}) {
  return detail::fit_powers(x, y, degree, options, {});
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/fit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
