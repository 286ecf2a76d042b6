#pragma once
// Straight lines: ordinary, weighted, through a fixed point, and with errors in both variables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/fit.hpp>

#include <vector>

namespace aerometry {

/// y = intercept + slope x.
struct line_fit : fit_result {
  /// y at x = 0. It is correlated with the slope.
  [[nodiscard]] measured<double> intercept() const { return parameters.at(0); }
  /// dy/dx.
  [[nodiscard]] measured<double> slope() const { return parameters.at(1); }
  /// The line at any x, with the uncertainty of the parameters and of x, but without the scatter of
  /// a new reading.
  [[nodiscard]] measured<double> predict(const measured<double>& x) const {
    return intercept() + slope() * x;
  }
  /// The x that gives y. For new readings of y, pass `reading(label, values)`.
  [[nodiscard]] measured<double> inverse(const measured<double>& y) const {
    return (y - intercept()) / slope();
  }
};

/// Least squares in y, for exact x. It needs three points, or two if their uncertainties are given.
[[nodiscard]] inline line_fit fit_line(const numbers& x, const numbers& y,
                                       fit_options options = {}) {
  if (options.labels.empty()) {
    options.labels = {"intercept", "slope"};
  }
  return {fit_polynomial(x, y, 1, options)};
}

/// An exact point for fit_line_through. `{}` is the origin.
struct point {
  double x = 0;
  double y = 0;
};

/// Least squares in y for a line that must pass through `fixed`, so that only its slope is free.
[[nodiscard]] inline line_fit fit_line_through(point fixed, const numbers& x, const numbers& y,
                                               fit_options options = {}) {
  if (options.labels.empty()) {
    options.labels = {"slope"};
  }
  const auto rise = tabulate(y.size(), [&](std::size_t i) { return y[i] - fixed.y; });
  line_fit fit{detail::fit_linear([&](std::size_t i, std::size_t) { return x[i] - fixed.x; }, 1, x,
                                  rise, options)};
  fit.parameters.insert(fit.parameters.begin(), fixed.y - fit.parameters[0] * fixed.x);
  return fit;
}

/// Minimises Σ (y - a - b x)² / (u_y² + b² u_x²), York's criterion. The parameters depend on the
/// points through the estimator, so errors that the points share carry into them.
[[nodiscard]] inline line_fit fit_line_with_errors(const measured_list& x, const measured_list& y) {
  const auto x_values = values_of(x);
  const auto y_values = values_of(y);
  fit_options weights;
  std::vector<std::pair<double, double>> variances;
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    variances.emplace_back(square(x[i].standard_uncertainty()),
                           square(y[i].standard_uncertainty()));
    detail::require(variances[i].first + variances[i].second > 0, "point ", i + 1,
                    " is exact in both x and y; use fit_line");
    weights.standard_uncertainties.push_back(1);
  }
  line_fit fit = fit_line(x_values, y_values, weights);
  // The line is held by its height at the middle of x, where that is least tied to the slope.
  const double middle = std::midpoint(fit.range.low, fit.range.high);
  const auto miss = [&](std::size_t i, const auto& p, const auto& x_i, const auto& y_i) {
    return (y_i - p[0] - p[1] * (x_i - middle)) /
           sqrt(variances[i].second + p[1] * p[1] * variances[i].first);
  };
  const auto misses = [&](const std::vector<detail::pass_dual>& p) {
    std::vector<detail::pass_dual> all;
    for (std::size_t i = 0; i < x.size(); ++i) {
      all.push_back(miss(i, p, x_values[i], y_values[i]));
    }
    return all;
  };
  const auto solution = detail::minimise_squares(
      [&](const std::vector<double>& p) { return detail::linearise(misses, p); },
      {fit.predict(middle).value(), fit.slope().value()});

  // The criterion's gradient stays zero as the points move. Its derivatives come from nested duals
  // in the order height, slope, x, y.
  using inner = dual<double, 4>;
  using outer = dual<inner, 2>;
  const auto& best = solution.parameters;
  const std::array p{outer::variable(inner::variable(best[0], 0), 0),
                     outer::variable(inner::variable(best[1], 1), 1)};
  detail::matrix curvature(2, 2);
  measured_list step(2);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const outer term = square(
        miss(i, p, outer(inner::variable(x_values[i], 2)), outer(inner::variable(y_values[i], 3))));
    for (std::size_t k = 0; k < 2; ++k) {
      const inner& slope = term.derivative(k);
      curvature(k, 0) += slope.derivative(0);
      curvature(k, 1) += slope.derivative(1);
      step[k] += slope.value() + slope.derivative(2) * detail::variation(x[i]) +
                 slope.derivative(3) * detail::variation(y[i]);
    }
  }
  detail::lu_factors(curvature).solve(step);
  const auto slope = best[1] - step[1];
  fit.parameters = {best[0] - step[0] - slope * middle, slope};
  fit.sum_of_squares = solution.sum_of_squares;
  for (std::size_t i = 0; i < x.size(); ++i) {
    fit.residuals[i] = y_values[i] - fit.intercept().value() - slope.value() * x_values[i];
  }
  fit.warnings.clear();
  detail::warn_of_chi_squared(fit);
  return fit;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
