#pragma once
// The bodies of numeric/roots.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/newton.hpp>
#include <aerometry/numeric/roots.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <cstdint>
#include <limits>

namespace aerometry::detail {

AEROMETRY_INLINE double bracketed_root(function_ref<double(double)> residual, interval bracket,
                                       double tolerance) {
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

AEROMETRY_INLINE double length_of(const std::vector<double>& vector) {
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

AEROMETRY_INLINE lu_factors newton_solve(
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

}  // namespace aerometry::detail
