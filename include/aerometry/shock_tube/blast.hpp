#pragma once
// What a record tells of a blast wave. A gauge that rings may double the recorded peak, so the peak
// is also taken from a Friedlander wave that is fitted once the ringing has died.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/friedlander.hpp>
#include <aerometry/shock_tube/fronts.hpp>
#include <aerometry/shock_tube/second_order.hpp>

#include <optional>

namespace aerometry {

/// What analyse_blast may know besides the samples.
struct blast_options {
  double start_time = 0;  ///< s, of the first sample
  /// s on the record's clock, of the fit. By default it runs from the end of the ringing to the
  /// zero crossing.
  std::optional<interval> window{};
  /// The fit then starts four of its decay times after the arrival, at the earliest. Its gain is
  /// not applied.
  std::optional<second_order<double>> gauge{};
  std::optional<double> time_constant{};  ///< s, of an AC coupling, whose droop is then undone
};

/// The suction behind a blast, as it was recorded.
struct negative_phase {
  measured<double> peak;
  std::optional<measured<double>> duration{};  ///< s; none if the record ends before it does
  std::optional<measured<double>> impulse{};   ///< likewise
};

/// A later shock.
struct second_shock {
  measured<double> arrival_time;  ///< s
  measured<double> height;  ///< of its first peak, less the overshoot that the first front shows
};

/// The result of analyse_blast. Levels are above the baseline, in the record's unit, and all are
/// correlated.
struct blast_wave {
  measured<double> baseline;
  measured<double> arrival_time;                    ///< s, of the front's foot
  std::optional<measured<double>> recorded_peak{};  ///< with any ringing; none if it is clipped
  friedlander<measured<double>> fitted{};           ///< with the error of its shape
  measured<double> positive_duration{};  ///< s: the fit's, unless a second shock falls within it
  measured<double> positive_impulse{};   ///< of the record itself
  std::optional<negative_phase> negative{};  ///< if it stands clear of the noise
  std::optional<second_shock> second{};
  interval window{};  ///< s, of the fit
  diagnostic_list warnings{};
};

/// Analyses the first front, rising or falling, that is a quarter as high as the tallest and is no
/// precursor. The record must start quiet, and last until the positive phase has ended.
[[nodiscard]] blast_wave analyse_blast(const numbers& record, double rate,
                                       const blast_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/blast.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
