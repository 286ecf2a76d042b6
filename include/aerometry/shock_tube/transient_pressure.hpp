#pragma once
// The peak of a transient pressure, with the budget of Zhang et al., §3.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/readings.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// How the overshoots seen in calibration enter a measured peak.
enum class overshoot_rule {
  largest_as_limit,  ///< the paper's: no correction, and the largest overshoot as the 95 % limit
  correct_for_mean   ///< divide by 1 + the mean overshoot; the scatter of one shot remains
};

/// A factor of 1 whose 95 % limit is a fraction of the result.
[[nodiscard]] inline measured<double> relative_error(std::string label, double limit) {
  return measure(std::move(label), 1.0, bias(limit));
}

/// The factor for the overshoot that is left in a peak, from those of calibration steps
/// (fractions).
[[nodiscard]] measured<double> overshoot_factor(const numbers& overshoots, overshoot_rule rule);

/// What turns a peak output into a pressure, and the further errors of that pressure.
struct transient_budget {
  measured<double> sensitivity;      ///< Pa per unit of output; take the one for a single use
  std::vector<double> overshoots{};  ///< none if the record's overshoot needs no allowance
  overshoot_rule rule = overshoot_rule::largest_as_limit;
  /// The 95 % limit of the response to impact, as a fraction of the peak (§3.3).
  double acceleration = 0;
  double flash = 0;        ///< the same for the flash (§3.4)
  measured_list others{};  ///< further factors, such as relative_error("mounting", 0.01)
};

/// The peak pressure [Pa] from the peak output above the baseline; `budget` then lists its parts.
[[nodiscard]] measured<double> transient_pressure(const measured<double>& peak_output,
                                                  const transient_budget& parts);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/transient_pressure.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
