#pragma once
// The bodies of uncertainty/correlated.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/correlated.hpp>

#include <cmath>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE measured_list inputs_from_factor(const std::vector<std::string>& labels,
                                                  const std::vector<double>& values,
                                                  const matrix& factor,
                                                  const covariance_options& options) {
  require(options.dof > 0, "the degrees of freedom are ", options.dof, "; they must be positive");
  const identity ensemble = new_identities(factor.columns() + 1);
  const auto traits = share(source_traits{
      .label = "covariance", .kind = options.kind, .dof = options.dof, .ensemble = ensemble});
  measured_list inputs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    require_finite(values[i], labels[i]);
    std::vector<component> components;
    for (std::size_t k = 0; k < factor.columns(); ++k) {
      if (factor(i, k) != 0) {
        components.push_back({traits, ensemble + 1 + k, factor(i, k)});
      }
    }
    inputs.push_back(quantity_of(make_input(labels[i], values[i], std::move(components), true)));
  }
  return inputs;
}

/// F with F Fᵀ = covariance, by pivoted Cholesky factorisation of the correlation matrix. Scaling
/// first makes the test for semidefiniteness independent of the units.
[[nodiscard]] inline matrix covariance_factor(const std::vector<std::string>& labels,
                                              const array_2d& covariance) {
  constexpr double rounding = 1e-9;
  const std::size_t n = labels.size();
  std::vector<double> u(n);
  for (std::size_t i = 0; i < n; ++i) {
    require_non_negative(covariance(i, i), "the variance of ", labels[i]);
    u[i] = std::sqrt(covariance(i, i));
  }
  matrix rest(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      rest(i, j) = covariance(i, j) == 0 ? 0.0 : covariance(i, j) / u[i] / u[j];
      require(std::abs(rest(i, j)) <= 1 + rounding, "the covariance of ", labels[i], " and ",
              labels[j], " means a correlation of ", rest(i, j), "; it must lie within ±1");
      require(j >= i || std::abs(rest(i, j) - rest(j, i)) <= rounding,
              "the covariance matrix is not symmetric in ", labels[i], " and ", labels[j]);
    }
  }
  matrix factor(n, n);
  std::vector<double> column(n);
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = 0;
    for (std::size_t i = 0; i < n; ++i) {
      pivot = rest(i, i) > rest(pivot, pivot) ? i : pivot;
    }
    if (rest(pivot, pivot) <= 1e-14) {
      break;
    }
    for (std::size_t i = 0; i < n; ++i) {
      column[i] = rest(i, pivot) / std::sqrt(rest(pivot, pivot));
      factor(i, k) = u[i] * column[i];
    }
    for (std::size_t i = 0; i < n * n; ++i) {
      rest(i / n, i % n) -= column[i / n] * column[i % n];
    }
  }
  for (std::size_t i = 0; i < n * n; ++i) {
    require(std::abs(rest(i / n, i % n)) <= rounding,
            "the covariance matrix is not positive semidefinite: the correlations of ",
            labels[i / n], " contradict each other");
  }
  return factor;
}

template <class Element>
[[nodiscard]] array_2d pairwise(const measured_list& quantities, const Element& element) {
  auto result = unset_array(quantities.size(), quantities.size());
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      result(i, j) = result(j, i) = element(quantities[i], quantities[j], i == j);
    }
  }
  return result;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_list from_covariance(const std::vector<std::string>& labels,
                                               const numbers& values, const number_rows& rows,
                                               const covariance_options& options) {
  const auto& covariance = rows.array();
  const std::size_t n = values.size();
  detail::require(labels.size() == n && covariance.shape(0) == n && covariance.shape(1) == n, n,
                  " values need as many labels and a square covariance matrix of that size; there "
                  "are ",
                  labels.size(), " labels and it is ", covariance.shape(0), " × ",
                  covariance.shape(1));
  return detail::inputs_from_factor(labels, {values.begin(), values.end()},
                                    detail::covariance_factor(labels, covariance), options);
}

AEROMETRY_INLINE array_2d covariance_matrix(const measured_list& quantities) {
  return detail::pairwise(quantities,
                          [](const auto& a, const auto& b, bool) { return covariance(a, b); });
}

AEROMETRY_INLINE array_2d correlation_matrix(const measured_list& quantities) {
  return detail::pairwise(quantities, [](const auto& a, const auto& b, bool diagonal) {
    return diagonal ? 1.0 : correlation(a, b);
  });
}

}  // namespace aerometry
