#pragma once
// How faithfully a line passes a band of frequencies.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/features.hpp>
#include <aerometry/tubing/validity.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>

namespace aerometry {

/// The worst of a line from 0 Hz to the end of a band.
struct line_quality {
  /// The largest departure of |H| from 1. Its errors are those of |H| at `limiting_frequency`, so
  /// that value + U95 holds the whole band of |H|. A flat line has several equal peaks, and any
  /// error raises one of them; simulate_flatness gives that lopsided distribution.
  measured<double> flatness;
  double flatness_with_tolerances = 0;  ///< the largest sum of that departure and its U95
  double limiting_frequency = 0;        ///< Hz, where that is
  /// rad: the largest distance of the phase from the line through the origin that fits it best by
  /// least squares.
  measured<double> phase_departure;
  measured<double> delay;  ///< s, the slope of that line
  double least_amplitude = 0;
  /// The largest U95 of |H| over |H|, which is that of an amplitude after correction.
  double corrected_uncertainty = 0;
  double most_uncertain_frequency = 0;  ///< Hz, where that is
  diagnostic_list warnings{};
};

/// The flatness of lines as made. It has no verdict on first order.
struct flatness_distribution : monte_carlo_result {
  double bound = 0;  ///< what the fraction `probability` of them stay below
};

namespace detail {

/// So many frequencies in even steps from 0 Hz, which is left out, to the end of a band.
[[nodiscard]] inline array_1d band_frequencies(double highest, std::size_t count) {
  return evenly_spaced(highest / static_cast<double>(count), highest, count);
}

/// A closed tube resonates at every half wavelength.
[[nodiscard]] inline double resonances_within(double highest, double length, double sound_speed) {
  return 2 * length * highest / sound_speed;
}

/// Enough frequencies to place the top of every peak of a line with so many resonances.
[[nodiscard]] inline std::size_t fine_count(double resonances) {
  return 512 * static_cast<std::size_t>(std::clamp(std::ceil(resonances / 2), 1.0, 64.0));
}

/// The weights on the phases at band_frequencies whose sum is the slope [rad/Hz] of their line
/// through the origin. The last counts half, as in the trapezoidal rule.
[[nodiscard]] array_1d slope_weights(const array_1d& frequencies);

template <std::invocable<std::size_t> Size>
[[nodiscard]] std::size_t place_of_largest(std::size_t count, const Size& size) {
  std::size_t found = 0;
  for (std::size_t i = 1; i < count; ++i) {
    found = size(i) > size(found) ? i : found;
  }
  return found;
}

}  // namespace detail

/// The quality of a line from 0 Hz to `flat_to` [Hz].
[[nodiscard]] line_quality assess_line(const measured_line& line, double flat_to);

/// The distribution of the largest departure of |H| from 1 up to `flat_to` [Hz], over lines that
/// are made to the tolerances.
[[nodiscard]] flatness_distribution simulate_flatness(const measured_line& line, double flat_to,
                                                      const monte_carlo_options& options = {
                                                          .trials = 10'000});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/line_quality.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
