#pragma once
// Removes a transducer's dynamics from a transient record (Zhang et al., §3.2).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/step_analysis.hpp>
#include <aerometry/signal/record_filter.hpp>

#include <optional>

namespace aerometry {

/// The time origin of a record, and what `compensate` would otherwise choose or estimate.
struct compensation_options {
  double start_time = 0;  ///< s, of the first sample
  /// Hz, of a Gaussian low-pass, which adds no overshoot. By default the lesser of twice the
  /// natural frequency and an eighth of the sample rate.
  std::optional<double> cutoff{};
  /// The standard deviation of the record's noise; by default that of its quiet start.
  std::optional<double> noise{};
};

/// The transducer's input as `compensate` recovers it, in the record's unit over the gain.
struct compensated_record {
  measured_array trace;       ///< its band holds the calibration and the noise, not the bandwidth
  measured<double> baseline;  ///< the level of the quiet start
  /// The extreme above or below the baseline. Its uncertainty also holds the part of a sharp peak
  /// that the low-pass takes off, judged by how much more half the cut-off would take.
  measured<double> peak;
  double peak_time = 0;          ///< s
  double cutoff = 0;             ///< Hz
  std::size_t edge_samples = 0;  ///< at each end; they depend on what the record does not hold
  diagnostic_list warnings{};
};

/// Divides a record taken at `rate` [Hz] by the transducer's response, under a low-pass, and finds
/// its peak. Throws input_error if the record does not start quiet, is clipped, or is sampled at no
/// more than twice the natural frequency.
[[nodiscard]] compensated_record compensate(const numbers& samples, double rate,
                                            const measured_dynamics& transducer,
                                            const compensation_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/compensation.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
