#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/fit/fit_criterion.hpp>
#include <aerometry/uncertainty/detail/fit/slope_scan.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE std::vector<std::vector<double>> scan_slopes(const fit_problem& problem,
                                                              const point_errors& errors,
                                                              const std::vector<double>& ordinary) {
  const std::size_t count = problem.y->size();

  auto unit = std::vector(ordinary.size(), 0.0);
  const auto flat = problem.model(unit, {problem.x[0]->values()}, false);
  unit.back() = 1;
  const double per_x = problem.model(unit, {problem.x[0]->values()}, true).by_predictor[0][0];
  const auto [bottom, top] =
      std::minmax_element(problem.y->values().begin(), problem.y->values().end());
  const double typical = *top > *bottom ? *top - *bottom : 1.0;  // the basis runs from -1 to 1
  interval range{typical, typical};
  for (std::size_t i = 0; i < count; ++i) {
    const double of_y = std::hypot(errors.deviation(i, 0, 1),
                                   problem.deviations.empty() ? 0.0 : problem.deviations[i]);
    if (const double ratio = of_y / (errors.deviation(i, 1, 1) * per_x); std::isnormal(ratio)) {
      range = {std::min(range.low, std::max(ratio, 1e-6 * typical)),
               std::max(range.high, std::min(ratio, 1e6 * typical))};
    }
  }
  const auto weights_at = [&](double slope) {
    return whitening(errors, {std::vector(count, slope * per_x)}, problem.deviations);
  };
  // Many points blur the minima into one, so fewer slopes serve and the time stays bounded.
  const auto side = static_cast<int>(std::clamp(
      1e4 / (static_cast<double>(count) + weights_at(typical).work() / 2000), 6.0, 160.0));
  std::vector<std::pair<double, std::vector<double>>> scan;
  for (int k = -side; k < side; ++k) {
    const double fraction = (std::abs(k + 0.5) - 0.5) / (side - 1);
    const double slope =
        std::copysign(range.low / 300 * std::pow(1e5 * range.high / range.low, fraction), k + 0.5);
    const auto weights = weights_at(slope);
    auto misses = problem.y->values();
    for (std::size_t i = 0; i < count; ++i) {
      misses[i] -=
          flat.by_parameter.values[i] + slope * flat.by_parameter.jacobian(i, unit.size() - 1);
    }
    std::vector<double> level(count, 1.0);
    weights.apply(misses);
    weights.apply(level);
    const double height =
        ordinary.size() == 1 ? 0.0
                             : std::inner_product(level.begin(), level.end(), misses.begin(), 0.0) /
                                   sum_of_squares(level);
    std::transform(misses.begin(), misses.end(), level.begin(), misses.begin(),
                   [height](double miss, double one) { return miss - height * one; });
    scan.emplace_back(sum_of_squares(misses),
                      ordinary.size() == 1 ? std::vector{slope} : std::vector{height, slope});
  }
  std::vector<std::size_t> dips;
  for (std::size_t k = 0; k < scan.size(); ++k) {
    if ((k == 0 || scan[k].first < scan[k - 1].first) &&
        (k + 1 == scan.size() || scan[k].first <= scan[k + 1].first)) {
      dips.push_back(k);
    }
  }
  std::vector<std::vector<double>> guesses;
  for (const auto& [rank, k] : order_by(
           dips, [&](std::size_t dip) { return std::bit_cast<std::uint64_t>(scan[dip].first); })) {
    guesses.push_back(scan[dips[k]].second);
  }
  constexpr std::size_t max_guesses = 8;
  guesses.resize(std::min(guesses.size(), max_guesses));
  return guesses;
}

}  // namespace aerometry::detail
