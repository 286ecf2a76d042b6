#pragma once
// The bodies of wind_tunnel/balance_fit.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/balance_fit.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aerometry::detail {

/// The terms at one loading, after a 1 for the zero.
[[nodiscard]] inline std::vector<double> loading_row(const balance_loadings& given,
                                                     const std::vector<balance_term>& terms,
                                                     std::size_t loading) {
  std::vector<double> loads;
  loads.reserve(given.loads.size());
  for (const auto& each : given.loads) {
    loads.push_back(each[loading]);
  }
  std::vector<double> row{1};
  for (const auto& term : terms) {
    row.push_back(term_value(term, loads));
  }
  return row;
}

inline void validate(balance_loadings& given, const std::vector<balance_term>& terms) {
  const std::size_t n = given.loads.size();
  balance_calibration<double>{{}, terms, {n, std::vector<double>(terms.size())}}.validate();
  require(given.readings.size() == n, "there are ", n, " loads and ", given.readings.size(),
          " readings in each loading");
  for (std::size_t i = 0; i < n; ++i) {
    if (given.names.size() <= i) {
      given.names.push_back(text("load ", i + 1));
    }
    require(given.loads[i].size() == given.loads[0].size() &&
                given.readings[i].size() == given.loads[0].size(),
            "the loadings of ", given.names[i], " are not as many as the others");
    require_all_finite(given.loads[i], given.names[i]);
    require_all_finite(given.readings[i], text("reading ", i + 1));
  }
  require(given.loads[0].size() > terms.size() + 1, "a calibration of ", terms.size(),
          " terms needs at least ", terms.size() + 2, " loadings; there are ",
          given.loads[0].size());
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE balance_fit fit_balance(balance_loadings given,
                                         const std::vector<balance_term>& terms) {
  detail::validate(given, terms);
  const std::size_t n = given.loads.size();
  const std::size_t count = given.loads[0].size();
  const std::size_t unknowns = terms.size() + 1;
  std::vector<detail::qr_accumulator> systems(n, detail::qr_accumulator(unknowns));
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = 0; i < n; ++i) {
      auto row = detail::loading_row(given, terms, k);
      row.push_back(given.readings[i][k]);
      systems[i].add_row(row);
    }
  }
  if (const std::size_t open = systems[0].first_undetermined(); open < unknowns) {
    detail::fail("the loadings do not determine the term ",
                 name_of(terms.at(open - 1), given.names),
                 "; add loadings that vary it alone, or fit fewer terms");
  }
  std::vector<std::vector<double>> solutions(n);
  std::ranges::transform(systems, solutions.begin(), &detail::qr_accumulator::solution);

  balance_fit fit{
      {calibration_form::iterative, terms}, {}, static_cast<double>(count - unknowns), {}};
  fit.residuals.resize(n);
  detail::qr_accumulator residuals(n);
  for (std::size_t k = 0; k < count; ++k) {
    const auto row = detail::loading_row(given, terms, k);
    std::vector<double> misses(n + 1);
    for (std::size_t i = 0; i < n; ++i) {
      const double miss = given.readings[i][k] -
                          std::inner_product(row.begin(), row.end(), solutions[i].begin(), 0.0);
      misses[i] = fit.residuals[i].emplace_back(miss) / std::sqrt(fit.dof);
    }
    residuals.add_row(misses);
  }
  // The coefficients' covariance is the residuals' covariance ⊗ (XᵀX)⁻¹, and so are its factors.
  const auto between_readings = residuals.transposed_factor();
  const auto between_terms = systems[0].inverse_factor();
  detail::matrix factor(n * terms.size(), n * unknowns);
  std::vector<double> values;
  for (std::size_t row = 0; row < factor.rows(); ++row) {
    const std::size_t i = row / terms.size();
    const std::size_t j = row % terms.size() + 1;
    values.push_back(solutions[i][j]);
    for (std::size_t column = 0; column < factor.columns(); ++column) {
      factor(row, column) =
          between_readings(i, column / unknowns) * between_terms(j, column % unknowns);
    }
  }
  const auto inputs = detail::inputs_from_factor({values.size(), "balance calibration"}, values,
                                                 factor, {.dof = fit.dof});
  for (std::size_t i = 0; i < n; ++i) {
    auto& row = fit.calibration.coefficients.emplace_back();
    for (std::size_t j = 0; j < terms.size(); ++j) {
      row.push_back(detail::grouped(inputs[i * terms.size() + j], "balance calibration"));
    }
    fit.scatter.push_back(residuals.column_norm(i));
    const auto [low, high] = std::ranges::minmax(given.loads[i]);
    fit.ranges.push_back({low, high});
  }
  return fit;
}

}  // namespace aerometry
