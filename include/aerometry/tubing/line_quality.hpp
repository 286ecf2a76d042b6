#pragma once
// How faithfully a line passes a band of frequencies.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/features.hpp>
#include <aerometry/tubing/validity.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>
#include <vector>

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
  warning_list warnings{};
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

[[nodiscard]] inline array_1d fine_frequencies(const pressure_line<double>& line, double highest) {
  line.validate();
  require_positive(highest, "the end of the band");
  double length = 0;
  std::ranges::for_each(line.tubes, [&](const auto& each) { length += each.length; });
  return band_frequencies(
      highest, fine_count(resonances_within(highest, length, line.ambient.sound_speed())));
}

/// The weights on the phases at band_frequencies whose sum is the slope [rad/Hz] of their line
/// through the origin. The last counts half, as in the trapezoidal rule.
[[nodiscard]] inline array_1d slope_weights(const array_1d& frequencies) {
  const std::size_t last = frequencies.size() - 1;
  double squares = -square(frequencies(last)) / 2;
  std::ranges::for_each(frequencies, [&](double each) { squares += square(each); });
  return tabulate(last + 1,
                  [&](std::size_t i) { return frequencies(i) / squares / (i == last ? 2 : 1); });
}

/// The frequencies with those of the line's peaks, which may be sharper than any grid.
[[nodiscard]] inline std::vector<double> with_peaks(const array_1d& frequencies,
                                                    const pressure_line<double>& line) {
  std::vector<double> all(frequencies.begin(), frequencies.end());
  for (const auto& peak : resonances(line, all.back())) {
    all.push_back(peak.frequency);
  }
  return all;
}

template <std::invocable<std::size_t> Size>
[[nodiscard]] std::size_t place_of_largest(std::size_t count, const Size& size) {
  std::size_t found = 0;
  for (std::size_t i = 1; i < count; ++i) {
    found = size(i) > size(found) ? i : found;
  }
  return found;
}

inline void assess_phase(line_quality& quality, const array_1d& grid, const measured_array& phase) {
  const auto weights = slope_weights(grid);
  std::vector<double> padded(weights.begin(), weights.end());
  padded.resize(phase.size());
  const auto by_frequency = weighted_sum(phase, padded);
  const std::size_t worst = place_of_largest(grid.size(), [&](std::size_t i) {
    return std::abs(phase.values()(i) - by_frequency.value() * grid(i));
  });
  const auto departure = phase[worst] - by_frequency * grid(worst);
  quality.phase_departure = departure < 0 ? -departure : departure;
  quality.delay = -by_frequency / (2 * pi);
}

}  // namespace detail

/// The quality of a line from 0 Hz to `flat_to` [Hz].
[[nodiscard]] inline line_quality assess_line(const measured_line& line, double flat_to) {
  const auto grid = detail::fine_frequencies(nominal(line), flat_to);
  const auto response = transfer_function(line, detail::with_peaks(grid, nominal(line)));
  const auto& amplitude = response.amplitude.values();
  const auto limit = response.amplitude.limits().expanded;
  const auto departure = [&](std::size_t i) { return std::abs(amplitude(i) - 1); };
  const std::size_t highest = detail::place_of_largest(response.size(), departure);
  const std::size_t limiting =
      detail::place_of_largest(response.size(), [&](auto i) { return departure(i) + limit(i); });
  const std::size_t vaguest =
      detail::place_of_largest(response.size(), [&](auto i) { return limit(i) / amplitude(i); });

  line_quality quality;
  quality.flatness = departure(highest) + (response.amplitude[limiting] - amplitude(limiting)) *
                                              (amplitude(limiting) < 1 ? -1 : 1);
  quality.flatness_with_tolerances = departure(limiting) + limit(limiting);
  quality.limiting_frequency = response.frequencies(limiting);
  quality.least_amplitude = std::min(std::ranges::min(amplitude), 1.0);
  quality.corrected_uncertainty = limit(vaguest) / amplitude(vaguest);
  quality.most_uncertain_frequency = response.frequencies(vaguest);
  quality.warnings = response.warnings;
  detail::assess_phase(quality, grid, response.phase);
  return quality;
}

/// The distribution of the largest departure of |H| from 1 up to `flat_to` [Hz], over lines that
/// are made to the tolerances.
[[nodiscard]] inline flatness_distribution simulate_flatness(const measured_line& line,
                                                             double flat_to,
                                                             const monte_carlo_options& options = {
                                                                 .trials = 10'000}) {
  const auto fine = detail::fine_frequencies(nominal(line), flat_to);
  const auto frequencies =
      detail::with_peaks(detail::band_frequencies(flat_to, fine.size() / 4), nominal(line));
  const auto flatness = [response = detail::with_model_error(line, frequencies)](
                            const std::vector<double>& parameters) {
    const auto drawn = response(parameters);
    double largest = 0;
    for (std::size_t i = 0; i < drawn.size(); i += 2) {
      largest = std::max(largest, std::abs(drawn[i] - 1));
    }
    return std::vector{largest};
  };
  auto drawn =
      detail::plain_model{flatness, detail::drawn_parameters(line)}.simulate(1, options).each[0];
  auto sample = drawn.sample;
  const auto place = sample.begin() + static_cast<std::ptrdiff_t>(
                                          options.probability * static_cast<double>(sample.size()));
  std::nth_element(sample.begin(), place, sample.end());
  return {std::move(drawn), *place};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
