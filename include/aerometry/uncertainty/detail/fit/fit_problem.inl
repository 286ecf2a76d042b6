#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/fit/fit_problem.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace aerometry::detail {

AEROMETRY_INLINE double slope_if_smooth(const point_function& function, std::vector<double> point,
                                        std::size_t k) {
  const double centre = point[k];
  const double step = 1e-8 * (centre != 0 ? std::abs(centre) : 1.0);
  double size = 0;
  const auto change = [&](double h) {
    point[k] = centre + h;
    const double above = function(point);
    point[k] = centre - h;
    size = std::abs(above);
    return above - function(point);
  };
  const double over_one = change(step);
  const double over_two = change(2 * step);
  const bool agree =
      std::abs(over_two - 2 * over_one) <= 1e-3 * std::abs(over_two) + 1e-14 * size + 1e-200;
  return agree ? over_one / (2 * step) : std::numeric_limits<double>::quiet_NaN();
}

AEROMETRY_INLINE void mend_slopes(model_values& at, const point_function& function,
                                  const std::vector<double>& p, const coordinate_values& x) {
  for (std::size_t i = 0; i < at.by_parameter.values.size(); ++i) {
    for (std::size_t k = 0; k < p.size() + at.by_predictor.size(); ++k) {
      double& slope =
          k < p.size() ? at.by_parameter.jacobian(i, k) : at.by_predictor[k - p.size()][i];
      if (!std::isfinite(slope) && std::isfinite(at.by_parameter.values[i])) [[unlikely]] {
        auto point = p;
        std::for_each(x.begin(), x.end(), [&](const auto& each) { point.push_back(each[i]); });
        slope = slope_if_smooth(function, point, k);
      }
    }
  }
}

}  // namespace aerometry::detail
