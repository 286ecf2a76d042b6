#pragma once
// A frequency response from simultaneous records at the tap and at the transducer.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/measured_response.hpp>
#include <aerometry/signal/welch.hpp>

#include <optional>
#include <vector>

namespace aerometry {

/// The resolution of estimate_response, and which frequencies it trusts.
struct estimate_options {
  /// Samples. By default 1024, doubled until the line's delay and ringing fit in it.
  std::optional<std::size_t> segment{};
  double min_coherence = 0.5;  ///< frequencies below it are left out
};

/// A measured response, its coherence, and the samples to a segment that were used.
struct response_estimate {
  frequency_response response;
  array_1d coherence;  ///< γ², at the response's frequencies
  std::size_t segment = 0;
};

namespace detail {

struct coherent_points {
  std::vector<response_point> points;
  std::vector<double> coherences;
  std::size_t left_out = 0;
  bool blurred = false;  ///< the window's bias somewhere stands clear of the random error
};

/// H = G_xy / G_xx. The random error of both ln|H| and the phase is sqrt((1 - γ²) / (2 n γ²)) for n
/// averages (Bendat and Piersol, Random Data, §9.2), and a Hann window biases H by a sixth of its
/// second difference over bins. Neighbouring bins are not independent, so every second one is kept,
/// fewer from the 512th on, and none in the last 3 % below Nyquist, where aliases spoil the phase.
[[nodiscard]] inline coherent_points estimate_points(const numbers& reference,
                                                     const numbers& through_line, double rate,
                                                     std::size_t segment, double min_coherence) {
  const welch_estimator welch(reference.size(), rate, segment);
  require(welch.segments() >= 8, "the records give ", welch.segments(),
          " segment(s); the coherence needs at least 8, so shorten the segment");
  // The spectra of half-overlapping Hann windows correlate by 1/6, which raises the variance of
  // their mean by 1 + 2 / 6² = 19/18.
  const double averages = static_cast<double>(welch.segments()) * 18 / 19;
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
    return std::sqrt((1 - coherence(k)) / (2 * averages * coherence(k)));
  };
  const auto usable = [&](std::size_t k) {
    return coherence(k) >= min_coherence && coherence(k) > 0 && input(k) > floor;
  };
  coherent_points found;
  for (std::size_t k = 2; k + 1 < welch.bins() && frequencies(k) < 0.97 * rate / 2;
       k += 2 + 2 * (k / 512)) {
    if (!usable(k)) {
      ++found.left_out;
      continue;
    }

    const auto bias = usable(k - 1) && usable(k + 1)
                          ? ((ratio(k - 1) + ratio(k + 1)) / ratio(k) - 2.0) / 6.0
                          : 0.0;
    const double amplitude = std::abs(ratio(k));
    found.points.push_back({frequencies(k), amplitude, std::arg(ratio(k)),
                            amplitude * std::hypot(scatter(k), bias.real()),
                            std::hypot(scatter(k), bias.imag())});
    found.coherences.push_back(coherence(k));
    // Noise alone gives each part of the bias a quarter of the scatter, so 1.9 times the scatter is
    // over 7 deviations, which no bin reaches by chance. The floor, a choice, lets a bias below 0.1
    // % pass in records that have no noise.
    found.blurred = found.blurred || std::abs(bias) > 1.9 * std::max({scatter(k - 1), scatter(k),
                                                                      scatter(k + 1), 5e-4});
  }
  return found;
}

}  // namespace detail

/// H from `reference` to `through_line`, two records taken together at `rate` [Hz]. Its uncertainty
/// holds the random error and the window's bias, but not the sensors' calibrations. Throws
/// input_error if the records give fewer than 8 segments, or are not coherent.
[[nodiscard]] inline response_estimate estimate_response(const numbers& reference,
                                                         const numbers& through_line, double rate,
                                                         const estimate_options& options = {}) {
  detail::require(reference.size() == through_line.size(), "the records have ", reference.size(),
                  " and ", through_line.size(), " samples; they must be equally long");
  constexpr std::size_t longest_chosen = 1U << 17U;
  std::size_t segment = options.segment.value_or(default_segment);
  auto found =
      detail::estimate_points(reference, through_line, rate, segment, options.min_coherence);
  // Doubling stops while about 16 overlapping segments are left to average.
  while (found.blurred && !options.segment &&
         segment < std::min(reference.size() / 16, longest_chosen)) {
    segment *= 2;
    found = detail::estimate_points(reference, through_line, rate, segment, options.min_coherence);
  }
  detail::require(found.points.size() >= 2, "the records are not coherent: only ",
                  found.points.size(), " frequencies reach a coherence of ", options.min_coherence);
  response_estimate estimate{response_from_points(found.points), to_array(found.coherences),
                             segment};
  auto& warnings = estimate.response.warnings;
  if (found.blurred) {
    warnings.push_back(detail::text("A segment of ", segment,
                                    " samples is too short for the line's delay or ringing, so "
                                    "peaks read low; use a longer segment or record."));
  }
  if (found.left_out > 0) {
    warnings.push_back(detail::text(found.left_out, " of ", found.left_out + found.points.size(),
                                    " frequencies have a coherence below ", options.min_coherence,
                                    " and are left out of the response."));
  }
  detail::attach_warnings(estimate.response);
  return estimate;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
