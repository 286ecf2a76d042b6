#pragma once
// The bodies of uncertainty/surface_fit.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/surface_fit.hpp>

#include <iterator>

namespace aerometry {

AEROMETRY_INLINE surface_fit<plane_model> fit_linear(const std::vector<measured_numbers>& x,
                                                     const measured_numbers& y,
                                                     const fit_options& options) {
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
