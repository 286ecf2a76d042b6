#pragma once
// A transducer's dynamic sensitivity from a set of shots (Zhang et al., §3.1).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/coverage.hpp>
#include <aerometry/uncertainty/line_fit.hpp>
#include <aerometry/uncertainty/readings.hpp>

#include <vector>

namespace aerometry {

/// The result of calibrate_sensitivity, in the unit of the pressures over that of the outputs.
struct dynamic_sensitivity {
  measured<double> single_use;    ///< the mean ratio with the scatter of one shot, as in the paper
  measured<double> mean;          ///< the same value with the scatter of the mean
  measured<double> fitted;        ///< the slope of pressure against output through the origin
  double standard_deviation = 0;  ///< of the ratios
  std::vector<double> ratios{};
  /// The shots, from 0, that Grubbs's test at 5 % marks; those that it marks at 1 % are warned of.
  /// They are kept in the results.
  std::vector<std::size_t> outliers{};
  diagnostic_list warnings{};
};

/// The sensitivity from the pressure step and the output of each shot, of which there must be at
/// least two. Their own errors, such as those of the fill pressure and the timing, carry into all
/// three results beside the scatter.
[[nodiscard]] dynamic_sensitivity calibrate_sensitivity(const measured_list& pressures,
                                                        const measured_list& outputs);

/// The same, but an error that differs from shot to shot, such as that of an arrival, counts once:
/// it is taken out of the scatter, which shows it too.
[[nodiscard]] dynamic_sensitivity calibrate_from_shots(const measured_list& pressures,
                                                       const measured_list& outputs);

/// The output at no pressure, by a straight line through three shots or more. Take it off the
/// outputs to calibrate a transducer that has one.
[[nodiscard]] measured<double> output_offset(const measured_list& pressures,
                                             const measured_list& outputs);

/// Exact numbers as a list of quantities.
[[nodiscard]] inline measured_list exact(const numbers& values) {
  return {values.begin(), values.end()};
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/dynamic_sensitivity.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
