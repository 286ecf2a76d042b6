#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/quantiles.hpp>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <cmath>

namespace aerometry::detail {

namespace policies = boost::math::policies;

/// Doubles throughout, which is several times as fast as long doubles. What overflows is infinite.
using quantile_policy = policies::policy<policies::promote_double<false>,
                                         policies::overflow_error<policies::ignore_error>>;

AEROMETRY_INLINE double normal_quantile(double tail) {
  return quantile(complement(boost::math::normal_distribution<double, quantile_policy>(), tail));
}

AEROMETRY_INLINE double t_quantile(double tail, double dof) {
  const double t = quantile(
      complement(boost::math::students_t_distribution<double, quantile_policy>(dof), tail));
  // Where it would overflow, newer versions of Boost stop at a finite value that is too small.
  return dof < 1 && std::abs(t_tail(t, dof) / tail - 1) > 1e-6 ? HUGE_VAL : t;
}

AEROMETRY_INLINE double t_tail(double t, double dof) {
  return std::isinf(dof) || std::isinf(t)
             ? std::erfc(t / std::sqrt(2.0)) / 2
             : cdf(complement(boost::math::students_t_distribution<double, quantile_policy>(dof),
                              t));
}

AEROMETRY_INLINE double chi_squared_quantile(double tail, double dof) {
  return dof > 0 && std::isfinite(dof)
             ? quantile(complement(
                   boost::math::chi_squared_distribution<double, quantile_policy>(dof), tail))
             : dof;
}

}  // namespace aerometry::detail
