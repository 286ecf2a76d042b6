#pragma once
// The bodies of wind_tunnel/balance.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/balance.hpp>

#include <cmath>

namespace aerometry {

AEROMETRY_INLINE std::vector<balance_term> balance_terms(std::size_t components,
                                                         balance_model model) {
  std::vector<balance_term> terms;
  for (std::size_t i = 0; i < components; ++i) {
    terms.push_back({{i}});
  }
  for (std::size_t i = 0; i < components && model != balance_model::linear; ++i) {
    for (std::size_t j = i; j < components; ++j) {
      terms.push_back({{i}, {j}});
    }
  }
  for (std::size_t i = 0; i < components && model == balance_model::absolute; ++i) {
    terms.push_back({{i, true}});
  }
  return terms;
}

AEROMETRY_INLINE std::string name_of(const balance_term& term,
                                     const std::vector<std::string>& names) {
  std::string name;
  for (const auto& [component, absolute] : term) {
    const char* const bar = absolute ? "|" : "";
    name += detail::text(name.empty() ? "" : "*", bar, names.at(component), bar);
  }
  return name;
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE std::vector<double> iterate_polynomial(
    const balance_calibration<double>& calibration, const std::vector<double>& y) {
  const std::size_t n = y.size();
  matrix linear(n, n);
  for (std::size_t k = 0; k < calibration.terms.size(); ++k) {
    const auto& term = calibration.terms[k];
    for (std::size_t i = 0; i < n && term.size() == 1 && !term[0].absolute; ++i) {
      linear(i, term[0].component) += calibration.coefficients[i][k];
    }
  }
  const lu_factors factors(linear);
  require(!factors.singular(), "the linear terms of the balance's calibration are singular");
  constexpr int max_steps = 200;
  std::vector<double> x(n);
  for (int steps = 0; steps < max_steps; ++steps) {
    auto step = apply_polynomial(calibration, x);
    std::transform(y.begin(), y.end(), step.begin(), step.begin(), std::minus<>());
    factors.solve(step);
    double change = 0;
    double size = 0;
    for (std::size_t i = 0; i < n; ++i) {
      x[i] += step[i];
      change += std::abs(step[i]);
      size += std::abs(x[i]);
    }
    if (std::isfinite(size) && change <= 1e-12 * size) {
      return x;
    }
  }
  fail<solve_error>("the balance's calibration does not converge at these readings: they are far ",
                    "outside its range, or its second-order terms are too large");
}

}  // namespace aerometry::detail
