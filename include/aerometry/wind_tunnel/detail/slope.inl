#pragma once
// The bodies of wind_tunnel/slope.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/slope.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE measured<double> sweep_slope(const measured_list& x, const measured_list& y) {
  detail::require(x.size() >= 3 && y.size() == x.size(),
                  "a slope needs 3 points or more; there are ", x.size(), " of x and ", y.size(),
                  " of y");
  const auto count = static_cast<double>(x.size());
  const auto across = statistics(values_of(x));
  const auto up = statistics(values_of(y));
  detail::require(across.standard_deviation > 1e-12 * std::abs(across.mean),
                  "the points of a slope must differ in x");
  const double spread = (count - 1) * square(across.standard_deviation);
  double value = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    value += (x[k].value() - across.mean) * (y[k].value() - up.mean) / spread;
  }
  detail::gradient slopes;
  double unexplained = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    const double arm = x[k].value() - across.mean;
    const double residual = y[k].value() - up.mean - value * arm;
    slopes.add(y[k].gradient(), arm / spread);
    slopes.add(x[k].gradient(), (residual - value * arm) / spread);
    // A point's precision explains the scatter only as far as it reaches the slope.
    unexplained += square(residual) / (count - 2) -
                   square(arm * (y[k] - value * x[k]).gradient().uncertainty().random) / spread;
  }
  slopes.settle();
  const auto scatter =
      measure("", 0.0, standard(std::sqrt(std::max(unexplained, 0.0) / spread), count - 2));
  const double limit = student_limit(scatter).value_or(scatter.expanded_uncertainty());
  return measured<double>(value, std::move(slopes)) +
         measure("scatter about the line", 0.0, precision(limit));
}

}  // namespace aerometry
