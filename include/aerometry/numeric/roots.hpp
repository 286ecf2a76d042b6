#pragma once
// Implicit equations. The iteration runs on plain numbers; the root x of r(x, p) = 0 then gets its
// sensitivities from the implicit-function theorem, dx = -(∂r/∂x)⁻¹ (∂r/∂p) dp. The parameters may
// be plain numbers, duals or measured values, and the root is of their type.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/function_ref.hpp>
#include <aerometry/numeric/detail/jacobian.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/detail/newton.hpp>
#include <aerometry/numeric/detail/released_includes.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/interval.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <array>
#include <limits>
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
[[nodiscard]] inline double bracketed_root(function_ref<double(double)> residual, interval bracket,
                                           double tolerance = 2e-15) {
  require(bracket.low < bracket.high && std::isfinite(bracket.high - bracket.low), "the bracket [",
          bracket.low, ", ", bracket.high, "] must be finite and in increasing order");
  const auto checked = [&](double x) {
    const double r = residual(x);
    if (!std::isfinite(r)) {
      fail<solve_error>("the residual is ", r, " at ", x, ", inside the bracket");
    }
    return r;
  };
  const double at_low = checked(bracket.low);
  const double at_high = checked(bracket.high);
  if (at_low != 0 && at_high != 0 && (at_low < 0) == (at_high < 0)) {
    fail<solve_error>("no root is bracketed: the residual is ", at_low, " at ", bracket.low,
                      " and ", at_high, " at ", bracket.high);
  }
  // A root at 0 has no size for the tolerance to be relative to.
  constexpr double floor = std::numeric_limits<double>::min();
  const auto is_narrow = [=](double low, double high) {
    return high - low <= tolerance * std::min(std::abs(low), std::abs(high)) + floor;
  };
  constexpr std::uintmax_t max_steps = 10'000;  // every fourth bisects, and 2100 span all doubles
  boost::uintmax_t steps = max_steps;
  const auto [low, high] = boost::math::tools::toms748_solve(checked, bracket.low, bracket.high,
                                                             at_low, at_high, is_narrow, steps);
  if (!is_narrow(low, high)) {
    fail<solve_error>("the root between ", low, " and ", high, " did not converge");
  }
  return low + (high - low) / 2;
}

template <class... Parameters>
using common_scalar = std::common_type_t<double, Parameters...>;

[[nodiscard]] inline double length_of(const std::vector<double>& vector) {
  double length = 0;
  for (const double element : vector) {
    length = std::hypot(length, element);
  }
  return length;
}

/// Whether every residual is lost in the rounding of its own terms.
[[nodiscard]] inline bool is_rounding(const linearisation& residuals,
                                      const std::vector<double>& x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    double terms = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
      terms += std::abs(residuals.jacobian(i, j) * x[j]);
    }
    if (std::abs(residuals.values[i]) > 1e-15 * terms) {
      return false;
    }
  }
  return true;
}

/// Solves a user's system to the rounding of its terms, and returns the factors of the Jacobian at
/// the root.
[[nodiscard]] inline lu_factors newton_solve(
    function_ref<linearisation(const std::vector<double>&)> system, std::vector<double>& x) {
  const auto equations = [&](const std::vector<double>& point) {
    auto found = system(point);
    require(found.values.size() == point.size(), "the system has ", found.values.size(),
            " equations for ", point.size(), " unknowns");
    return found;
  };
  // The largest that each unknown has been: the scale for one that converges on 0.
  std::vector<double> scales(x.size(), std::numeric_limits<double>::min());
  const auto judge = [&](const linearisation& current, const std::vector<double>& step, int) {
    // Convergence is quadratic, so a step of 1e-10 leaves only rounding.
    bool tiny = true;
    for (std::size_t i = 0; i < x.size(); ++i) {
      scales[i] = std::max(scales[i], std::abs(x[i]));
      tiny = tiny && std::abs(step[i]) <= 1e-10 * std::abs(x[i]) + 1e-15 * scales[i];
    }
    return step_verdict{tiny || is_rounding(current, x)};
  };
  const auto is_progress = [&](const std::vector<double>& correction,
                               const std::vector<double>& step, int) {
    const auto relative_length = [&](std::vector<double> change) {
      for (std::size_t i = 0; i < change.size(); ++i) {
        change[i] /= std::max(scales[i], std::abs(step[i]));
      }
      return length_of(change);
    };
    return length_of(correction) < length_of(step) ||
           relative_length(correction) < relative_length(step);
  };
  const auto result = newton_iterate(x, 200, equations, judge, is_progress);
  if (result.end == newton_end::too_many_steps) {
    fail<solve_error>("Newton's method did not converge in ", result.steps, " steps");
  }
  const auto last = system(x);
  if (result.end == newton_end::stalled) {
    fail<solve_error>("Newton's method stalled with a residual of ", length_of(last.values),
                      "; the system may have no root near the first guess");
  }
  lu_factors factors(last.jacobian);
  if (!result.converged() || factors.singular() || !std::isfinite(length_of(last.values))) {
    fail<solve_error>("the system is singular or not finite after ", result.steps,
                      " Newton steps; try another first guess");
  }
  return factors;
}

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

#include <aerometry/numeric/detail/restore_macros.hpp>
