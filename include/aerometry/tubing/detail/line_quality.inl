#pragma once
// The bodies of tubing/line_quality.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/line_quality.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <utility>
#include <vector>

namespace aerometry::detail {

[[nodiscard]] inline array_1d fine_frequencies(const pressure_line<double>& line, double highest) {
  line.validate();
  require_positive(highest, "the end of the band");
  const double length = whole_length(line);
  return band_frequencies(
      highest, fine_count(resonances_within(highest, length, line.ambient.sound_speed())));
}

AEROMETRY_INLINE array_1d slope_weights(const array_1d& frequencies) {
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

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE line_quality assess_line(const measured_line& line, double flat_to) {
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

AEROMETRY_INLINE flatness_distribution simulate_flatness(const measured_line& line, double flat_to,
                                                         const monte_carlo_options& options) {
  const auto fine = detail::fine_frequencies(nominal(line), flat_to);
  const auto frequencies =
      detail::with_peaks(detail::band_frequencies(flat_to, fine.size() / 4), nominal(line));
  const detail::drawn_response response(line, frequencies);
  const auto flatness = [&response](const std::vector<double>& parameters) {
    double largest = 0;
    for (const double amplitude : response.amplitudes(parameters)) {
      largest = std::max(largest, std::abs(amplitude - 1));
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
