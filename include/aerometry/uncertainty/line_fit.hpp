#pragma once
// Straight lines: ordinary, weighted, through a fixed point, and with errors in both variables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/fit.hpp>

#include <memory>

namespace aerometry {

/// y = intercept + slope x.
struct line_fit : fit_result {
  /// For the library's own use.
  std::shared_ptr<const detail::centred_form> centred{};

  /// y at x = 0. It is correlated with the slope.
  [[nodiscard]] measured<double> intercept() const { return parameters.at(0); }
  /// dy/dx.
  [[nodiscard]] measured<double> slope() const { return parameters.at(1); }

  /// The line at any x, with the uncertainty of the parameters and of x, but without the scatter of
  /// a new reading. Outside `range` it carries a warning.
  [[nodiscard]] measured<double> predict(const measured<double>& x) const {
    const auto form = detail::working_form(centred, parameters, 1);
    return detail::noting_extrapolation(
        form.coefficients.at(0) + form.coefficients.at(1) * form.scales[0](x), range, x.value());
  }

  /// The x that gives y. For new readings of y, pass `reading(label, values)`.
  [[nodiscard]] measured<double> inverse(const measured<double>& y) const;
};

namespace detail {

[[nodiscard]] line_fit as_line(curve_fit<polynomial_model> fit);

}  // namespace detail

/// A straight line. It needs three points, or two if they have uncertainties. With errors in x, it
/// finds the lowest minimum of York's criterion.
[[nodiscard]] inline line_fit fit_line(const measured_numbers& x, const measured_numbers& y,
                                       const fit_options& options = {}) {
  return detail::as_line(detail::fit_powers(x, y, 1, options, {"intercept", "slope"}));
}

/// An exact point for fit_line_through. `{}` is the origin.
struct point {
  double x = 0;
  double y = 0;
};

/// A line that must pass through `fixed`, so that only its slope is free. Its `range` reaches to
/// that point.
[[nodiscard]] line_fit fit_line_through(point fixed, const measured_numbers& x,
                                        const measured_numbers& y, const fit_options& options = {});

/// fit_line, for points whose errors are all stated: each must have one, and a y without is exact.
[[nodiscard]] line_fit fit_line_with_errors(const measured_numbers& x, const measured_numbers& y);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/line_fit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
