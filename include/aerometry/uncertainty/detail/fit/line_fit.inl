#pragma once
// The bodies of uncertainty/line_fit.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/line_fit.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace aerometry {

AEROMETRY_INLINE measured<double> line_fit::inverse(const measured<double>& y) const {
  const auto form = detail::working_form(centred, parameters, 1);
  const auto x = form.scales[0].origin +
                 form.scales[0].unit * (y - form.coefficients.at(0)) / form.coefficients.at(1);
  return detail::noting_extrapolation(x, range, x.value());
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE line_fit as_line(curve_fit<polynomial_model> fit) {
  auto centred = std::move(fit.centred);
  return {std::move(fit), std::move(centred)};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE line_fit fit_line_through(point fixed, const measured_numbers& x,
                                           const measured_numbers& y, const fit_options& options) {
  const auto middle = detail::centring::of(x);
  const detail::centring scale{fixed.x, std::abs(middle.origin - fixed.x) + middle.unit};
  const auto run = detail::linear_model(
      y.size(), [scale](const detail::coordinate_values& at, std::size_t i, std::size_t) {
        return detail::basis_value{scale(at[0][i]), 0, 1 / scale.unit};
      });
  const auto model = [&](const std::vector<double>& p, const detail::coordinate_values& at,
                         bool with_slopes) {
    auto line = run(p, at, with_slopes);
    std::for_each(line.by_parameter.values.begin(), line.by_parameter.values.end(),
                  [&](double& rise) { rise += fixed.y; });
    return line;
  };
  const detail::fit_problem problem{.y = &y,
                                    .x = {&x},
                                    .model = model,
                                    .guess = {0},
                                    .linear = true,
                                    .straight = true,
                                    .labels = {"slope"}};
  line_fit fit{detail::fit_points(problem, options)};
  fit.parameters[0] /= scale.unit;
  detail::label_parameters(fit, problem, options);
  const auto slope = fit.parameters[0];
  fit.parameters = {fixed.y - slope * fixed.x, slope};
  fit.range = {std::min(fit.range.low, fixed.x), std::max(fit.range.high, fixed.x)};
  fit.centred = std::make_shared<const detail::centred_form>(
      detail::centred_form{{{fixed.x, 1}}, {fixed.y, slope}, values_of(fit.parameters)});
  return fit;
}

AEROMETRY_INLINE line_fit fit_line_with_errors(const measured_numbers& x,
                                               const measured_numbers& y) {
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    detail::require(x[i].standard_uncertainty() + y[i].standard_uncertainty() > 0, "point ", i + 1,
                    " is exact in both x and y; use fit_line");
  }
  return detail::as_line(detail::fit_powers(x, y, 1, {}, {"intercept", "slope"}, true));
}

}  // namespace aerometry
