#pragma once
// What a recorded step tells of a transducer (Zhang et al., §3.2). The figures come from a fitted
// second-order response, since noise would inflate a peak that is read off the trace.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/fronts.hpp>
#include <aerometry/shock_tube/second_order.hpp>

#include <functional>
#include <optional>

namespace aerometry {

/// A trace has a step, but the transducer's dynamics cannot be told from it. find_fronts still
/// works.
struct unresolved_step_error : input_error {
  using input_error::input_error;
};

/// The result of analyse_step. Levels are in the record's unit, and all quantities are correlated.
struct step_analysis {
  measured<double> baseline;
  measured<double> arrival_time;         ///< s, when the response starts
  measured<double> plateau;              ///< above the baseline; negative for a falling step
  measured<double> peak;                 ///< above the baseline
  measured<double> overshoot;            ///< peak / plateau - 1
  measured<double> rise_time;            ///< s, from 10 to 90 % of the plateau
  measured<double> ringing_frequency;    ///< Hz, damped; 0 if the damping is critical or more
  measured_dynamics dynamics;            ///< with a gain of 1
  interval window;                       ///< s
  double noise = 0;                      ///< standard deviation of the baseline
  double residual = 0;                   ///< RMS miss after the arrival, over the plateau
  std::function<double(double)> fitted;  ///< the fitted second-order step at a time [s]
  diagnostic_list warnings{};
};

/// Analyses the first step, rising or falling, that is at least 8 % of the record's span. So a
/// precursor is passed over, yet an incident shock counts beside a much larger reflected one.
[[nodiscard]] step_analysis analyse_step(const numbers& record, double rate,
                                         const step_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/step_analysis.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
