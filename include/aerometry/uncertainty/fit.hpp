#pragma once
// Least-squares fits, whose parameters are correlated measured values.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/least_squares.hpp>
#include <aerometry/numeric/roots.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/detail/directions.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// The weights of a fit's points, and the names of its parameters.
struct fit_options {
  /// The standard uncertainty of each y. If given, they weight the points and set the parameters'
  /// uncertainty; if not, the scatter about the curve does.
  std::vector<double> standard_uncertainties{};
  /// Takes `standard_uncertainties` as relative weights only, and their scale from the scatter.
  bool scale_by_scatter = false;
  std::vector<std::string> labels{};  ///< of the parameters, for budgets
};

/// What every fit gives. The parameters are correlated, so whatever is computed from them has the
/// right uncertainty.
struct fit_result {
  measured_list parameters;
  std::vector<double> residuals;  ///< y minus the curve
  double sum_of_squares = 0;      ///< of the residuals; χ² if the points had uncertainties
  double dof = 0;                 ///< points minus parameters
  /// The error of one further y like those fitted, for `reading`.
  /// It exists if the points had equal weights.
  std::optional<error_source> scatter;
  interval range;  ///< of x
  warning_list warnings;

  /// sqrt(sum_of_squares / dof): the scatter of y, or for weighted points the scatter over their
  /// stated uncertainties. It is 0 if there are no degrees of freedom.
  [[nodiscard]] double residual_deviation() const {
    return dof > 0 ? std::sqrt(sum_of_squares / dof) : 0.0;
  }

  /// The mean of new readings of y, each with the scatter of the fitted points.
  [[nodiscard]] measured<double> reading(const std::string& label, const numbers& readings) const {
    detail::require(scatter.has_value(), "a weighted fit does not tell the uncertainty of ", label,
                    "; give it as a measured");
    detail::require(!readings.empty(), label, " has no readings");
    const auto n = static_cast<double>(readings.size());
    return measure(label, std::accumulate(readings.begin(), readings.end(), 0.0) / n,
                   scatter.value().with_size(residual_deviation() / std::sqrt(n)));
  }
};

namespace detail {

inline void warn_of_chi_squared(fit_result& fit) {
  // The 99.9 % point of χ², by Wilson and Hilferty's approximation.
  const double spread = 2 / (9 * fit.dof);
  if (fit.dof > 0 &&
      fit.sum_of_squares > fit.dof * std::pow(1 - spread + 3.09 * std::sqrt(spread), 3)) {
    fit.warnings.push_back(text("The fit is poor: χ² is ", fit.sum_of_squares, " for ", fit.dof,
                                " degrees of freedom, so the model or the points' uncertainties "
                                "are wrong, and the parameters' uncertainties too small."));
  }
}

[[nodiscard]] inline interval range_of(const numbers& values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return {*low, *high};
}

/// The parameters of a solution, for residuals whose standard deviation is `deviation`.
[[nodiscard]] inline measured_list fitted_parameters(const least_squares_solution& solution,
                                                     std::vector<std::string> labels,
                                                     double deviation, double dof) {
  auto factor = solution.error_factor;
  for (std::size_t i = 0; i < factor.rows(); ++i) {
    if (labels.size() <= i) {
      labels.push_back(text("parameter ", i + 1));
    }
    for (std::size_t j = 0; j < factor.columns(); ++j) {
      factor(i, j) *= deviation;
    }
  }
  return inputs_from_factor(labels, solution.parameters, factor,
                            {.dof = dof, .kind = error_kind::random});
}

inline void check_points(const numbers& x, const numbers& y, std::size_t parameters,
                         const fit_options& options) {
  require(x.size() == y.size(), "there are ", x.size(), " values of x and ", y.size(), " of y");
  require_all_finite(x, "x");
  require_all_finite(y, "y");
  const bool needs_scatter = options.standard_uncertainties.empty() || options.scale_by_scatter;
  const std::size_t needed = parameters + (needs_scatter ? 1 : 0);
  require(parameters > 0 && x.size() >= needed, "a fit of ", parameters, " parameters needs ",
          needed, " points; there are ", x.size());
  require(
      options.standard_uncertainties.empty() || options.standard_uncertainties.size() == y.size(),
      "there are ", options.standard_uncertainties.size(), " uncertainties for ", y.size(),
      " points");
  for (std::size_t i = 0; i < options.standard_uncertainties.size(); ++i) {
    require_positive(options.standard_uncertainties[i], "the uncertainty of point ", i + 1);
  }
}

[[nodiscard]] inline fit_result describe_fit(const least_squares_solution& solution,
                                             const numbers& x, const fit_options& options) {
  fit_result fit;
  fit.sum_of_squares = solution.sum_of_squares;
  fit.dof = static_cast<double>(x.size() - solution.parameters.size());
  fit.range = range_of(x);
  const bool weighted = !options.standard_uncertainties.empty();
  for (std::size_t i = 0; i < x.size(); ++i) {
    fit.residuals.push_back(-solution.residuals.values[i] *
                            (weighted ? options.standard_uncertainties[i] : 1.0));
  }
  if (weighted && !options.scale_by_scatter) {
    fit.parameters = fitted_parameters(solution, options.labels, 1, infinite_dof);
    warn_of_chi_squared(fit);
    return fit;
  }
  fit.parameters = fitted_parameters(solution, options.labels, fit.residual_deviation(), fit.dof);
  if (!weighted) {
    // New readings share the parameters' estimate of the scatter, and so its degrees of freedom.
    const auto& parts = sole_term(fit.parameters[0]).origin->components;
    fit.scatter = error_source({.label = "scatter",
                                .kind = error_kind::random,
                                .dof = fit.dof,
                                .ensemble = parts.empty() ? 0 : parts[0].traits->ensemble},
                               fit.residual_deviation(), 1);
  }
  return fit;
}

}  // namespace detail

/// A fit together with its model.
template <class Model>
struct curve_fit : fit_result {
  Model model;

  /// The curve at x, with the uncertainty of the parameters and of x.
  [[nodiscard]] measured<double> predict(const measured<double>& x) const {
    return evaluate(x, parameters);
  }

  /// The x at which the curve reaches y, within the fitted range unless another is given.
  [[nodiscard]] measured<double> inverse(const measured<double>& y,
                                         std::optional<interval> bracket = {}) const {
    using probe = dual<double, 1>;
    const auto values = values_of(parameters);
    const std::vector<probe> constants(values.begin(), values.end());
    const double x = detail::bracketed_root(
        [&](double at) { return evaluate(at, values) - y.value(); }, bracket.value_or(range));
    const double slope = evaluate(probe::variable(x, 0), constants).derivative(0);
    if (!std::isnormal(slope)) {
      detail::fail<solve_error>("the curve is flat at ", x, ", so it has no inverse there");
    }
    return detail::implicit_root<measured<double>>(
        x, slope, [&](const measured<double>& at) { return predict(at) - y; });
  }

 private:
  template <class T>
  [[nodiscard]] T evaluate(const T& x, const std::vector<T>& p) const {
    return model(x, p);
  }
};

/// Fits y ≈ model(x, p) from a first guess of p. The model must be generic; p is a std::vector.
template <class Model>
[[nodiscard]] curve_fit<Model> fit_curve(Model model, const numbers& x, const numbers& y,
                                         const std::vector<double>& guess,
                                         const fit_options& options = {}) {
  detail::check_points(x, y, guess.size(), options);
  const auto residuals = [&](const std::vector<detail::pass_dual>& p) {
    std::vector<detail::pass_dual> misses(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
      misses[i] =
          (model(detail::pass_dual(x[i]), p) - y[i]) /
          (options.standard_uncertainties.empty() ? 1.0 : options.standard_uncertainties[i]);
    }
    return misses;
  };
  const auto solution = detail::minimise_squares(
      [&](const std::vector<double>& p) { return detail::linearise(residuals, p); }, guess);
  return {detail::describe_fit(solution, x, options), std::move(model)};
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

/// A fit that is linear in its parameters, solved in one step. basis(i, j) is the j-th function at
/// the i-th point.
template <class Basis>
[[nodiscard]] fit_result fit_linear(const Basis& basis, std::size_t count, const numbers& x,
                                    const numbers& y, const fit_options& options) {
  check_points(x, y, count, options);
  least_squares_solution solution;
  auto& [misses, design] = solution.residuals;
  design = matrix(x.size(), count);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double u =
        options.standard_uncertainties.empty() ? 1.0 : options.standard_uncertainties[i];
    misses.push_back(-y[i] / u);
    for (std::size_t j = 0; j < count; ++j) {
      design(i, j) = basis(i, j) / u;
    }
  }
  const auto system = gauss_newton_system(solution.residuals);
  require(system.first_undetermined() == count, "the values of x do not determine ", count,
          " parameters: too few differ, or they lie too far from 0 for their spread");
  solution.parameters = system.solution();
  solution.error_factor = system.inverse_factor();
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      misses[i] += design(i, j) * solution.parameters[j];
    }
  }
  solution.sum_of_squares = sum_of_squares(misses);
  return describe_fit(solution, x, options);
}

}  // namespace detail

/// Least squares in y for a polynomial. The parameters are its coefficients, the constant first.
[[nodiscard]] inline curve_fit<polynomial_model> fit_polynomial(const numbers& x, const numbers& y,
                                                                std::size_t degree,
                                                                const fit_options& options = {}) {
  const auto power = [&](std::size_t i, std::size_t j) {
    return std::pow(x[i], static_cast<double>(j));
  };
  return {detail::fit_linear(power, degree + 1, x, y, options), {}};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
