#pragma once
// Implicit equations. The iteration runs on plain numbers; the root x of r(x, p) = 0 then gets its
// sensitivities from the implicit-function theorem, dx = -(∂r/∂x)⁻¹ (∂r/∂p) dp. The parameters may
// be plain numbers, duals or measured values, and the root is of their type.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/function_ref.hpp>
#include <aerometry/numeric/detail/jacobian.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/detail/released_includes.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/interval.hpp>

#include <array>
#include <numeric>
#include <vector>

namespace aerometry {

namespace detail {

/// Gives a converged root the derivatives that keep residual(root) at zero. Each Newton step with
/// the fixed slope makes one more order of derivative exact.
template <real_scalar T, class Residual>
[[nodiscard]] T implicit_root(double root, double slope, const Residual& residual) {
  T x(root);
  for (int order = 0; order < derivative_order<T>; ++order) {
    x -= variation(T(residual(x))) / slope;
  }
  return x;
}

/// The root of a function of one double, to `tolerance` of its size, by Boost.Math's TOMS 748.
[[nodiscard]] double bracketed_root(function_ref<double(double)> residual, interval bracket,
                                    double tolerance = 2e-15);

template <class... Parameters>
using common_scalar = std::common_type_t<double, Parameters...>;

[[nodiscard]] double length_of(const std::vector<double>& vector);

/// Solves a user's system to the rounding of its terms, and returns the factors of the Jacobian at
/// the root.
[[nodiscard]] lu_factors newton_solve(
    function_ref<linearisation(const std::vector<double>&)> system, std::vector<double>& x);

}  // namespace detail

/// The x in `bracket` at which residual(x, parameters...) is zero. The residual must be generic
/// and change sign over the bracket.
template <class Residual, class... Parameters>
[[nodiscard]] auto find_root(const Residual& residual, interval bracket,
                             const Parameters&... parameters) {
  using T = detail::common_scalar<Parameters...>;
  using probe = dual<double, 1>;
  static_assert(
      plain_number<decltype(residual(0.0, static_cast<double>(value_of(parameters))...))>,
      "The residual captures an uncertain quantity. Pass it to find_root as a parameter.");
  const double root = detail::bracketed_root(
      [&](double x) { return residual(x, static_cast<double>(value_of(parameters))...); }, bracket);
  const probe at_root = residual(probe::variable(root, 0), probe(value_of(parameters))...);
  const double slope = at_root.derivative(0);
  const auto at = [&](double x) {
    return std::abs(residual(x, static_cast<double>(value_of(parameters))...));
  };
  // At a jump the residual is more than the slope explains; at a pole it is more than at the ends.
  const double miss = std::abs(at_root.value());
  const double at_ends = std::min(at(bracket.low), at(bracket.high));
  const double explained =
      std::abs(slope) * (1e-6 * std::abs(root) + 1e-12 * (bracket.high - bracket.low));
  if (miss > at_ends || miss > explained + 1e-9 * at_ends) {
    detail::fail<solve_error>("the residual jumps across zero at ", root, " without reaching it");
  }
  if (differentiable<T> && !std::isnormal(slope)) {
    detail::fail<solve_error>("the residual has slope ", slope, " at its root ", root,
                              ", so the root has no sensitivities");
  }
  return detail::implicit_root<T>(root, slope,
                                  [&](const T& x) { return residual(x, T(parameters)...); });
}

/// The x near `guess` at which all of residuals(x, parameters...) are zero. The function must be
/// generic, take x as a std::vector and return as many residuals in a vector or an array.
template <class Residuals, class... Parameters>
[[nodiscard]] auto solve_system(const Residuals& residuals, std::vector<double> guess,
                                const Parameters&... parameters) {
  using T = detail::common_scalar<Parameters...>;
  static_assert(
      plain_number<decltype(residuals(guess, static_cast<double>(value_of(parameters))...)[0])>,
      "The residuals capture an uncertain quantity. Pass it to solve_system as a parameter.");
  const auto on_duals = [&](const std::vector<detail::pass_dual>& x) {
    return residuals(x, detail::pass_dual(value_of(parameters))...);
  };
  const auto factors = detail::newton_solve(
      [&](const std::vector<double>& x) { return detail::linearise(on_duals, x); }, guess);
  std::vector<T> root(guess.begin(), guess.end());
  for (int order = 0; order < detail::derivative_order<T>; ++order) {
    std::vector<T> step;
    for (const auto& residual : residuals(std::as_const(root), T(parameters)...)) {
      step.push_back(detail::variation(T(residual)));
    }
    factors.solve(step);
    for (std::size_t i = 0; i < root.size(); ++i) {
      root[i] -= step[i];
    }
  }
  return root;
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/roots.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
