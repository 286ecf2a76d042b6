#pragma once
// The bodies of gas/equilibrium.hpp.

#include <aerometry/gas/equilibrium.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/newton.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE lu_factors converge_state(
    const std::function<std::array<state_probe, 2>(const state_probe&, const state_probe&)>&
        conditions,
    std::array<double, 2>& x) {
  using pair = std::array<double, 2>;
  const auto equations = [&](const pair& point) {
    return linearised_from(conditions(exp(state_probe::variable(point[0], 0)),
                                      exp(state_probe::variable(point[1], 1))));
  };
  // Along an isentrope ln ρ moves a few times as far as ln T.
  const auto size = [](const pair& step) { return std::hypot(step[0], step[1] / 4); };
  const auto judge = [&](const auto& /*current*/, const pair& step, int iteration) {
    require(iteration == 0 || (x[0] < std::log(2e5) && x[0] > 0), coded("beyond_gas_fits"),
            "the temperature would be ", x[0] > 0 ? "above 200,000" : "below 1",
            " K, far outside the gas fits");
    constexpr double longest_step = 0.5;  // a factor of 1.6 in temperature
    // The fits jump by 3e-7 where they join, and a root there can be met no better.
    return step_verdict{size(step) < (iteration < 30 ? 1e-8 : 1e-6),
                        std::min(1.0, longest_step / size(step))};
  };
  // Such a jump can also make every trial look worse, so a short step is taken regardless.
  const auto is_progress = [&](const pair& correction, const pair& step, int halvings) {
    return halvings == 8 || size(correction) < size(step);
  };
  auto result = newton_iterate(x, 100, equations, judge, is_progress);
  if (!result.converged()) {
    fail<solve_error>(coded("no_equilibrium"),
                      "no state meets the conditions; the search ended at ", std::exp(x[0]),
                      " K and ", std::exp(x[1]), " kg/m³");
  }
  return std::move(result.factors);
}

}  // namespace aerometry::detail
