#pragma once
// From the readings of a balance of one to six components to its loads (AIAA R-091).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/jacobian.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/dual.hpp>

#include <algorithm>
#include <functional>
#include <iterator>
#include <string>
#include <vector>

namespace aerometry {

/// The most components that a balance can have.
inline constexpr std::size_t max_balance_components = 6;

/// One factor of a calibration's term: a component, from 0, or its magnitude.
struct balance_factor {
  std::size_t component = 0;
  bool absolute = false;

  friend bool operator==(const balance_factor&, const balance_factor&) = default;
};

/// A product of factors, such as Z M or |X|.
using balance_term = std::vector<balance_factor>;

/// The usual sets of terms.
enum class balance_model {
  linear,     ///< the components themselves
  quadratic,  ///< then their products: 11, 12, ... 66
  absolute    ///< then their magnitudes, for a balance that is stiffer one way
};

/// The terms of a model, in that order.
[[nodiscard]] std::vector<balance_term> balance_terms(std::size_t components, balance_model model);

/// A term as text, such as "Z*|M|", from the names of the components.
[[nodiscard]] std::string name_of(const balance_term& term, const std::vector<std::string>& names);

/// Which way a calibration's polynomial runs.
enum class calibration_form {
  direct,    ///< the loads, from terms of the readings
  iterative  ///< the readings, from terms of the loads
};

/// A calibration's polynomial. The coefficients may be uncertain, and correlated.
template <real_scalar T>
struct balance_calibration {
  calibration_form form = calibration_form::direct;
  std::vector<balance_term> terms{};
  std::vector<std::vector<T>> coefficients{};  ///< a row for each component, a column for each term

  /// The number of components.
  [[nodiscard]] std::size_t size() const { return coefficients.size(); }

  /// Throws input_error unless the sizes agree.
  void validate() const {
    detail::require(size() >= 1 && size() <= max_balance_components, "the calibration has ", size(),
                    " rows; a balance has from 1 to 6 components");
    for (const auto& row : coefficients) {
      detail::require(row.size() == terms.size(), "a row of the calibration has ", row.size(),
                      " coefficients for ", terms.size(), " terms");
    }
    for (const auto& term : terms) {
      detail::require(
          !term.empty() &&
              std::ranges::all_of(term, [&](auto each) { return each.component < size(); }),
          "a term of the calibration is not made of its ", size(), " components");
    }
  }
};

namespace detail {

template <real_scalar T>
[[nodiscard]] T term_value(const balance_term& term, const std::vector<T>& x) {
  T product(1.0);
  for (const auto& [component, absolute] : term) {
    product *= absolute ? T(abs(x[component])) : x[component];
  }
  return product;
}

template <real_scalar Coefficient, real_scalar T>
[[nodiscard]] std::vector<T> apply_polynomial(const balance_calibration<Coefficient>& calibration,
                                              const std::vector<T>& x) {
  std::vector<T> y(x.size(), T(0.0));
  for (std::size_t k = 0; k < calibration.terms.size(); ++k) {
    const T term = term_value(calibration.terms[k], x);
    for (std::size_t i = 0; i < y.size(); ++i) {
      y[i] += calibration.coefficients[i][k] * term;
    }
  }
  return y;
}

/// The x of y = C₁ x + C₂ h(x), by x ← C₁⁻¹ (y − C₂ h(x)).
[[nodiscard]] std::vector<double> iterate_polynomial(const balance_calibration<double>& calibration,
                                                     const std::vector<double>& y);

/// The same with its sensitivities, by the implicit-function theorem.
template <real_scalar T>
[[nodiscard]] std::vector<T> invert_polynomial(const balance_calibration<T>& calibration,
                                               const std::vector<T>& y) {
  const auto values = [](const std::vector<T>& list) {
    std::vector<double> plain(list.size());
    std::transform(list.begin(), list.end(), plain.begin(), [](const T& x) { return value_of(x); });
    return plain;
  };
  balance_calibration<double> plain{calibration.form, calibration.terms};
  std::ranges::transform(calibration.coefficients, std::back_inserter(plain.coefficients), values);
  const auto root = iterate_polynomial(plain, values(y));
  std::vector<T> x(root.begin(), root.end());
  for (int order = 0; order < derivative_order<T>; ++order) {
    const lu_factors slopes(
        linearise([&](const auto& at) { return apply_polynomial(plain, at); }, root).jacobian);
    auto step = apply_polynomial(calibration, x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      step[i] = variation(T(step[i] - y[i]));
    }
    slopes.solve(step);
    std::transform(x.begin(), x.end(), step.begin(), x.begin(), std::minus<>());
  }
  return x;
}

template <real_scalar T>
[[nodiscard]] std::vector<T> convert(const balance_calibration<T>& calibration,
                                     const std::vector<T>& given, calibration_form forwards) {
  calibration.validate();
  require(given.size() == calibration.size(), "there are ", given.size(),
          " values for a balance of ", calibration.size(), " components");
  return calibration.form == forwards ? apply_polynomial(calibration, given)
                                      : invert_polynomial(calibration, given);
}

}  // namespace detail

/// The loads for readings from which the zero of the unloaded balance has been taken. Throws
/// solve_error if an iterative calibration does not converge.
template <real_scalar T>
[[nodiscard]] std::vector<T> balance_loads(const balance_calibration<T>& calibration,
                                           const std::vector<T>& readings) {
  return detail::convert(calibration, readings, calibration_form::direct);
}

/// The readings, less their zero, that loads give.
template <real_scalar T>
[[nodiscard]] std::vector<T> balance_readings(const balance_calibration<T>& calibration,
                                              const std::vector<T>& loads) {
  return detail::convert(calibration, loads, calibration_form::iterative);
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/balance.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
