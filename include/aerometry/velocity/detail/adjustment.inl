#pragma once
// The bodies of velocity/adjustment.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/velocity/adjustment.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE instrument tsagi_pressure_sensor(const std::string& name) {
  constexpr double to_limit = default_coverage_factor / 1.96;
  return instrument(
      name,
      bias(by_range({{100, 0.03 * to_limit}, {630, 0.95 * to_limit}, {2500, 0.79 * to_limit}})));
}

AEROMETRY_INLINE adjusted_pressures adjust_pressures(const redundant_pressures<per_row>& read) {
  const auto& [p, p0, dp] = read;
  const auto residual = propagate_rows([](auto a, auto b, auto c) { return a - b - c; }, p, p0, dp);
  const auto unit_error = measure_rows(
      "residual of the pressures", std::vector<double>(residual.size()), standard(1).as_random());
  auto [static_depression, dynamic_pressure] = propagate_rows(
      []<class T>(T a, T b, T c, T error) {
        constexpr double low_range = 630;  // Pa
        const auto adjusted = adjust<T>({a, b, c});
        // Eq. 6: a third of the residual within the lower sensor's range, and half of it above.
        const T scatter = error * std::abs(value_of(a - b - c)) / (c < low_range ? 3.0 : 2.0);
        return std::array{adjusted.static_depression - scatter,
                          adjusted.dynamic_pressure + scatter};
      },
      p, p0, dp, unit_error);

  adjusted_pressures result{
      std::move(static_depression), std::move(dynamic_pressure), residual.values(), {}};
  const auto limits = residual.limits().expanded;
  std::size_t count = 0;
  std::size_t worst = 0;
  double worst_excess = 0;
  for (std::size_t i = 0; i < residual.size(); ++i) {
    // 1.5 U95 is 3 standard uncertainties. With exact sensors, a chosen 1 % of ΔP is the limit, and
    // the 1e-9 Pa keeps it above 0 with the wind off.
    const double allowed = limits(i) > 0 ? 1.5 * limits(i) : 0.01 * std::abs(dp.value(i)) + 1e-9;
    const double excess = std::abs(result.residual(i)) / allowed;
    result.inconsistent.push_back(excess > 1);
    count += excess > 1 ? 1U : 0U;
    worst = excess > worst_excess ? i : worst;
    worst_excess = std::max(worst_excess, excess);
  }
  // In a long log, 0.3 % of the rows pass 3 standard uncertainties by chance. So the warning needs
  // 2 % of them, or one row beyond 6.
  if (50 * count > residual.size() || worst_excess > 2) {
    result.warnings.add(detail::warning(
        "pressures_disagree", "The three pressures disagree in ", count, " of ", residual.size(),
        " reading(s): the residual is ", result.residual(worst), " Pa in reading ", worst + 1,
        ", where the sensors allow ±", limits(worst), " Pa. Look for a leak or swapped hoses."));
  }
  detail::attach_warnings(result.warnings, result.static_depression, result.dynamic_pressure);
  return result;
}

}  // namespace aerometry
