#pragma once
// The bodies of uncertainty/fit.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/fit.hpp>

#include <cmath>

namespace aerometry::detail {

/// The coefficients of p(offset + factor × x), by Horner's scheme on polynomials.
[[nodiscard]] inline measured_list substituted(measured_list p, double offset, double factor) {
  for (std::size_t done = 0; done + 1 < p.size(); ++done) {
    for (std::size_t j = p.size() - 1; j > done; --j) {
      p[j - 1] += offset * p[j];
    }
  }
  for (std::size_t j = 1; j < p.size(); ++j) {
    p[j] *= std::pow(factor, static_cast<double>(j));
  }
  return p;
}

AEROMETRY_INLINE curve_fit<polynomial_model> fit_powers(
    const measured_numbers& x, const measured_numbers& y, std::size_t degree,
    const fit_options& options, std::vector<std::string> labels, bool y_may_be_exact) {
  require(degree < x.size() || degree < 100, "a polynomial of degree ", degree,
          " needs more points than that; there are ", x.size());
  const auto scale = centring::of(x);
  const auto power = [scale](const coordinate_values& at, std::size_t i, std::size_t j) {
    const double t = scale(at[0][i]);
    const double lower = j < 2 ? 1.0 : std::pow(t, static_cast<double>(j - 1));
    return j == 0 ? basis_value{1}
                  : basis_value{lower * t, 0, static_cast<double>(j) * lower / scale.unit};
  };
  const fit_problem problem{.y = &y,
                            .x = {&x},
                            .model = linear_model(y.size(), power),
                            .guess = std::vector<double>(degree + 1),
                            .linear = true,
                            .straight = degree == 1,
                            .y_may_be_exact = y_may_be_exact,
                            .labels = std::move(labels)};
  curve_fit<polynomial_model> fit{fit_points(problem, options), {}};
  const auto accurate = fit.parameters;
  fit.parameters = substituted(accurate, -scale.origin / scale.unit, 1 / scale.unit);
  label_parameters(fit, problem, options);
  fit.centred = centred_form::make(
      {scale}, std::pow(1 + scale.cancellation(), static_cast<double>(degree)), accurate,
      substituted(fit.parameters, scale.origin, scale.unit), fit.parameters);
  return fit;
}

}  // namespace aerometry::detail
