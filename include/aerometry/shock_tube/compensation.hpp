#pragma once
// Removes a transducer's dynamics from a transient record (Zhang et al., §3.2).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/step_analysis.hpp>
#include <aerometry/signal/record_filter.hpp>

#include <optional>

namespace aerometry {

struct compensation_options {
  double start_time = 0;  ///< s, of the first sample
  /// Hz, of a Gaussian low-pass, which adds no overshoot. By default the lesser of twice the
  /// natural frequency and an eighth of the sample rate.
  std::optional<double> cutoff{};
  /// The standard deviation of the record's noise; by default that of its quiet start.
  std::optional<double> noise{};
};

/// In the record's unit, over the transducer's gain.
struct compensated_record {
  measured_array trace;       ///< its band holds the calibration and the noise, not the bandwidth
  measured<double> baseline;  ///< the level of the quiet start
  /// The extreme above or below the baseline. Its uncertainty also holds the part of a sharp peak
  /// that the low-pass takes off, judged by how much more half the cut-off would take.
  measured<double> peak;
  double peak_time = 0;  ///< s
  double cutoff = 0;     ///< Hz
  std::size_t edge_samples = 0;
  warning_list warnings{};
};

namespace detail {

/// The first half of the samples before the trace moves by a fifth of its span for more than one
/// sample.
[[nodiscard]] inline std::span<const double> quiet_start(const numbers& samples) {
  const double threshold = 0.2 * span_of_trace(samples);
  const double median =
      std::clamp(samples[0], std::min(samples[1], samples[2]), std::max(samples[1], samples[2]));
  const auto* const moved =
      std::adjacent_find(samples.begin(), samples.end(), [&](double a, double b) {
        return std::min(std::abs(a - median), std::abs(b - median)) > threshold;
      });
  require(moved != samples.end() && moved - samples.begin() >= 8,
          "the record has no transient after a quiet start, so it shows no baseline");
  return samples.span().first(static_cast<std::size_t>(moved - samples.begin()) / 2);
}

}  // namespace detail

[[nodiscard]] inline compensated_record compensate(const numbers& samples, double rate,
                                                   const measured_dynamics& transducer,
                                                   const compensation_options& options = {}) {
  const auto model = response_of(transducer);
  const double natural = transducer.natural_frequency.value();
  if (!(natural < rate / 2)) {
    detail::fail_as_undersampled(rate);
  }
  const double cutoff = options.cutoff.value_or(std::min(2 * natural, rate / 8));
  const auto filter_at = [&](double frequency) {
    return record_filter(model, rate,
                         {.cutoff = frequency, .shape = roll_off::gaussian, .keep_mean = false});
  };
  const auto filter = filter_at(cutoff);
  const auto quiet = detail::quiet_start(samples);
  const auto level = level_of(quiet);
  const double noise = options.noise.value_or(level.rms);
  detail::require_non_negative(noise, "the noise");
  const double filtered_noise = noise * filter.noise_gain();

  compensated_record result;
  const auto clean = filter.trace(samples);
  const auto& values = clean.values();
  result.baseline =
      measure("baseline", level.mean,
              standard(noise / std::sqrt(static_cast<double>(quiet.size()))).as_random()) /
      transducer.gain;
  const auto height = [&](double x) { return std::abs(x - result.baseline.value()); };
  const auto lower = [&](double a, double b) { return height(a) < height(b); };
  // The mirror image beyond the end puts a kink into any ringing, and that would pass for a peak.
  const std::size_t end =
      samples.size() - std::min(filter.edge_samples(), (samples.size() - 2 * quiet.size()) / 2);
  const auto top = static_cast<std::size_t>(
      std::max_element(values.data() + quiet.size(), values.data() + end, lower) - values.data());
  detail::require_unclipped(samples.span(), values(top) - result.baseline.value(), "the record");

  // The largest of many noisy samples near the peak stands higher than any one of them.
  const auto rivals = std::count_if(values.data(), values.data() + end, [&](double x) {
    return height(x) > height(values(top)) - 4 * filtered_noise;
  });
  const double chances = std::max(static_cast<double>(rivals) * 4 * filter.cutoff() / rate, 1.0);
  const auto reach = static_cast<std::size_t>(4 * rate / filter.cutoff());
  const std::size_t first = top - std::min(top, reach);
  const auto duller = filter_at(filter.cutoff() / 2)
                          .trace(samples, first, std::min(2 * reach, end - first))
                          .values();
  const double loss = std::abs(height(values(top)) -
                               height(*std::max_element(duller.begin(), duller.end(), lower)));
  result.peak =
      clean[top] - result.baseline +
      measure("noise", 0.0,
              standard(filtered_noise * std::sqrt(1 + std::log(chances) / 2)).as_random()) +
      measure("bandwidth", 0.0, rectangular(1.5 * loss));

  result.trace = detail::with_noise(clean, "noise", filtered_noise);
  result.peak_time = options.start_time + static_cast<double>(top) / rate;
  result.cutoff = filter.cutoff();
  result.edge_samples = filter.edge_samples();
  result.warnings = filter.warnings();
  if (loss > std::max(0.05 * height(values(top)), 3 * filtered_noise)) {
    result.warnings.emplace_back(
        "The peak is nearly as sharp as the transducer can follow, so it is probably too low; by "
        "more than its uncertainty if the wave lasts only a period or two.");
  }
  if (top + 1 == end) {
    result.warnings.emplace_back("The record ends too soon to show the peak.");
  }
  return result;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
