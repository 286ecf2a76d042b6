#pragma once
// The bodies of shock_tunnel/driver.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/driver.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include <cmath>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE std::span<const std::pair<double, double>> gauss_rule() {
  static const auto points = [] {
    using rule = boost::math::quadrature::gauss<double, 20>;
    std::vector<std::pair<double, double>> all;
    for (std::size_t k = 0; k < rule::abscissa().size(); ++k) {
      for (const double side : {-0.5, 0.5}) {
        all.emplace_back(0.5 + side * rule::abscissa().at(k), rule::weights().at(k) / 2);
      }
    }
    return all;
  }();
  return points;
}

AEROMETRY_INLINE std::optional<double> first_root(function_ref<double(double)> residual,
                                                  interval range) {
  std::optional<std::pair<double, double>> last;
  double growth = 2;
  for (double x = range.low; x < range.high && growth > 1.001; x *= growth) {
    double miss = 0;
    if (refusal_of([&] { miss = residual(x); })) {
      // Beyond what can be solved, the steps close in on its edge.
      x = last ? last->first : x;
      growth = last ? std::sqrt(growth) : growth;
    } else if (last && (miss > 0) != (last->second > 0)) {
      return bracketed_root(residual, {last->first, x}, 1e-10);
    } else {
      last = {x, miss};
    }
  }
  return std::nullopt;
}

}  // namespace aerometry::detail
