#pragma once
// The one test of whether a record drifts: the rise of a straight line through it is beyond three
// deviations, by Student's t. Callers differ only in how, and how well, they know the noise.

#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <cmath>
#include <span>
#include <string_view>

namespace aerometry::detail {

inline constexpr std::string_view drift_code = "drift";

/// `error` is the standard error of the rise, with `dof` degrees of freedom.
[[nodiscard]] inline bool is_drift(double rise, double error, double dof = HUGE_VAL) {
  return rise != 0 && is_beyond_chance(rise / error, dof, three_sigma_chance);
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

}  // namespace aerometry::detail
