#pragma once
// The bodies of signal/response_estimate.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/reference_noise.hpp>
#include <aerometry/signal/response_estimate.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace aerometry::detail {

struct coherent_points {
  std::vector<response_point> points{};
  std::vector<double> coherences{};
  std::vector<noisy_bin> bins{};
  double averages = 0;
  std::size_t left_out = 0;
  bool blurred = false;  ///< the window's bias somewhere stands clear of the random error
};

/// H = G_xy / G_xx. The random error of both ln|H| and the phase is sqrt((1 - γ²) / (2 n γ²)) for n
/// averages (Bendat and Piersol, Random Data, §9.2). A Hann window adds (H'' + 2 H' G_xx' / G_xx) /
/// 6, in differences over bins; taking that out raises the random error by a fifth. Neighbouring
/// bins are not independent, so every second one is kept, fewer from the 512th on, and none in the
/// last 3 % below Nyquist, where aliases spoil the phase.
[[nodiscard]] inline coherent_points estimate_points(const numbers& reference,
                                                     const numbers& through_line, double rate,
                                                     std::size_t segment, double min_coherence) {
  const welch_estimator welch(reference.size(), rate, segment);
  require(welch.segments() >= 8, "the records give ", welch.segments(),
          " segment(s); the coherence needs at least 8, so shorten the segment (",
          option_named("estimate_options::segment"), ")");
  const double averages = welch.averages();
  const auto frequencies = welch.frequencies();
  const auto input = welch.density(reference.span());
  const auto output = welch.density(through_line.span());
  const auto cross = welch.cross(reference.span(), through_line.span());
  // Bins that the reference does not excite hold only rounding, which can look coherent.
  const double floor = 1e-16 * *std::max_element(input.begin(), input.end());
  const auto ratio = [&](std::size_t k) { return cross[k] / input(k); };
  const auto coherence = [&](std::size_t k) {
    return std::min(std::abs(ratio(k)) * (std::abs(cross[k]) / output(k)), 1.0);
  };
  const auto scatter = [&](std::size_t k) {
    return std::sqrt((1 - coherence(k)) / (2 * (averages - 1) * coherence(k)));
  };
  const auto usable = [&](std::size_t k) {
    return coherence(k) >= min_coherence && coherence(k) > 0 && input(k) > floor;
  };
  coherent_points found{.averages = averages};
  for (std::size_t k = 2; k + 1 < welch.bins() && frequencies(k) < 0.97 * rate / 2;
       k += 2 + 2 * (k / 512)) {
    if (!usable(k)) {
      ++found.left_out;
      continue;
    }

    const bool inside = usable(k - 1) && usable(k + 1);
    const auto slope = inside ? (ratio(k + 1) - ratio(k - 1)) / (2.0 * ratio(k)) : 0.0;
    const double tilt = std::clamp((input(k + 1) - input(k - 1)) / (2 * input(k)), -1.0, 1.0);
    const auto bias =
        inside ? ((ratio(k - 1) + ratio(k + 1)) / ratio(k) - 2.0 + 2 * tilt * slope) / 6.0 : 0.0;
    const auto sharpened = ratio(k) * std::exp(-bias);
    // What is left of the bias is of the order of its square, but a narrow peak may leave half of
    // it.
    const double deviation = std::hypot((inside ? 1.2 : 1.0) * scatter(k),
                                        std::abs(bias) * std::min(0.1 + 10 * std::abs(bias), 1.0));
    found.points.push_back({frequencies(k), std::abs(sharpened), std::arg(sharpened),
                            std::abs(sharpened) * deviation, deviation});
    found.bins.push_back({input(k), std::norm(ratio(k)),
                          output(k) * (1 - coherence(k)) * averages / (averages - 1),
                          input(k) * std::norm(slope * ratio(k)) / 3});
    found.coherences.push_back(coherence(k));
    // Noise alone gives each part of the bias a quarter of the scatter, so 1.9 times the scatter is
    // over 7 deviations, which no bin reaches by chance. The floor, a choice, lets a bias below 0.1
    // % pass in records that have no noise.
    found.blurred = found.blurred || std::abs(bias) > 1.9 * std::max({scatter(k - 1), scatter(k),
                                                                      scatter(k + 1), 5e-4});
  }
  return found;
}

/// The points as a response, freed of the reference's noise and of what the options state.
[[nodiscard]] inline frequency_response corrected_response(coherent_points found,
                                                           const estimate_options& options) {
  const reference_noise noise(found.bins, found.averages);
  common_response_error of_noise{"noise of the reference"};
  for (std::size_t i = 0; i < found.points.size(); ++i) {
    auto& point = found.points[i];
    const auto [value, uncertainty] = noise.at(i);
    point.amplitude *= std::exp(value);
    point.amplitude_uncertainty *= std::exp(value);
    of_noise.amplitude.push_back(point.amplitude * uncertainty);
    point.phase += 2 * pi * point.frequency * options.delay.value();
    point.phase = std::remainder(point.phase, 2 * pi);
  }
  const auto response = response_from_points(found.points, {of_noise});
  require_positive(options.reference_gain, "the reference's gain");
  require_positive(options.channel_gain, "the channel's gain");
  const auto [amplitude, phase] = propagate_rows(
      []<class T>(T gain, T delay, T frequency) {
        return std::array{gain, 2 * pi * frequency * delay};
      },
      options.reference_gain / options.channel_gain, options.delay - options.delay.value(),
      measured_array(response.frequencies));
  return chained(response, make_response(response.frequencies, amplitude, phase));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE response_estimate estimate_response(const numbers& reference,
                                                     const numbers& through_line, double rate,
                                                     const estimate_options& options) {
  detail::require(reference.size() == through_line.size(), "the records have ", reference.size(),
                  " and ", through_line.size(), " samples; they must be equally long");
  constexpr std::size_t longest_chosen = 1U << 17U;
  std::size_t segment = options.segment.value_or(default_segment);
  // Eight segments that overlap by half need 4.5 lengths.
  while (!options.segment && segment > 256 && 9 * segment > 2 * reference.size()) {
    segment /= 2;
  }
  auto found =
      detail::estimate_points(reference, through_line, rate, segment, options.min_coherence);
  // Doubling stops while about 16 overlapping segments are left to average.
  while (found.blurred && !options.segment &&
         segment < std::min(reference.size() / 16, longest_chosen)) {
    segment *= 2;
    found = detail::estimate_points(reference, through_line, rate, segment, options.min_coherence);
  }
  detail::require(found.points.size() >= 2, detail::about_option("estimate_options::min_coherence"),
                  "the records are not coherent: only ", found.points.size(),
                  " frequencies reach a coherence of ", options.min_coherence);
  response_estimate estimate{detail::corrected_response(found, options), to_array(found.coherences),
                             segment};
  auto& warnings = estimate.response.warnings;
  if (found.blurred) {
    warnings.add(detail::warning("segment_too_short", "A segment of ", segment,
                                 " samples is too short for the line's delay or ringing, so "
                                 "peaks read low; use a longer segment or record."));
  }
  if (found.left_out > 0) {
    warnings.add(detail::warning("low_coherence", found.left_out, " of ",
                                 found.left_out + found.points.size(),
                                 " frequencies have a coherence below ", options.min_coherence,
                                 " and are left out of the response."));
  }
  detail::attach_warnings(estimate.response);
  return estimate;
}

}  // namespace aerometry
