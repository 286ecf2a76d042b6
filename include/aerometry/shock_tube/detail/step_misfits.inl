#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/shock_tube/detail/step_misfits.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE measured<double> slow_change_across(std::span<const double> before,
                                                     std::span<const double> after) {
  measured<double> change;
  for (const auto misses : {before, after}) {
    // The end of a line is half its rise from the mean, and √3 times as uncertain as that mean.
    if (const auto count = static_cast<double>(misses.size()); count > 2) {
      const double error =
          std::sqrt(3 * moments_about(misses).squares) / count * correlation_widening(misses);
      change += measure("", rise_over(misses) / 2, standard(error).as_random());
    }
  }
  return as_input("hum and drift", change);
}

AEROMETRY_INLINE std::optional<double> period_of_ringing(std::span<const double> misses) {
  constexpr double clear_correlation = 0.5;
  constexpr std::size_t longest = 2000;  // samples, of which a period may be a quarter
  misses = misses.first(std::min(misses.size(), longest));
  bool has_reversed = false;
  double last = 1;
  for (std::size_t lag = 1; 4 * lag < misses.size(); ++lag) {
    const double r = serial_correlation(misses, 0, lag);
    if (has_reversed && r < last && last > clear_correlation) {
      return static_cast<double>(lag - 1);
    }
    has_reversed = has_reversed || r < -clear_correlation;
    last = r;
  }
  return std::nullopt;
}

}  // namespace aerometry::detail
