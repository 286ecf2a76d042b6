#pragma once
// The one test of whether a record drifts: the rise of a straight line through it is beyond chance
// at 0.1 %. Callers differ only in how they know the noise.

#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <string_view>
#include <vector>

namespace aerometry::detail {

inline constexpr std::string_view drift_code = "drift";

/// `error` is the standard error of the rise, with `dof` degrees of freedom.
[[nodiscard]] inline bool is_drift(double rise, double error, double dof = HUGE_VAL) {
  return rise != 0 && is_beyond_chance(rise / error, dof, rare_chance);
}

/// The change of a straight line through the values, from the first to the last.
[[nodiscard]] inline double rise_over(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  double moment = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    moment += (static_cast<double>(i) - (count - 1) / 2) * values[i];
  }
  // The least-squares slope is moment / (n (n² - 1) / 12), and the line runs for n - 1 samples.
  return 12 * moment / (count * (count + 1));
}

/// That rise if it is a drift, or else 0. Noise gives it √12 times the error of the values' mean.
[[nodiscard]] inline double drift_over(std::span<const double> values, double error_of_mean,
                                       double dof = HUGE_VAL) {
  const double rise = rise_over(values);
  return is_drift(rise, std::sqrt(12.0) * error_of_mean, dof) ? rise : 0.0;
}

/// The degrees of freedom of the RMS of values about 0, from the serial correlation r that their
/// rise leaves: n (1 - r²) / (1 + r²), as for a first-order autoregression.
[[nodiscard]] inline double dof_of_rms(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  const double slope = rise_over(values) / (count - 1);
  std::vector<double> level(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    level[i] = values[i] - slope * (static_cast<double>(i) - (count - 1) / 2);
  }
  const double r = serial_correlation(level);
  constexpr double fewest = 4;  // the worth that correlation_widening leaves
  return std::max(fewest, count * (1 - r * r) / (1 + r * r));
}

}  // namespace aerometry::detail
