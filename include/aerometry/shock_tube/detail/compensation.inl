#pragma once
// The bodies of shock_tube/compensation.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/compensation.hpp>
#include <aerometry/shock_tube/detail/trace_checks.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace aerometry::detail {

/// The samples that give the baseline and the noise: the first half of those before the transient.
/// The second half is left out, as it may hold the foot of the front.
[[nodiscard]] inline std::span<const double> quiet_start(const numbers& samples) {
  // The transient starts where two samples in a row leave the starting level by a fifth of the
  // span. That fraction is a choice: high enough to clear noise, low enough to be early in the
  // rise. Asking for two samples, and taking the level as the median of three, ignores a single
  // spike.
  const double threshold = 0.2 * span_of_trace(samples);
  const double median =
      std::clamp(samples[0], std::min(samples[1], samples[2]), std::max(samples[1], samples[2]));
  const auto* const moved =
      std::adjacent_find(samples.begin(), samples.end(), [&](double a, double b) {
        return std::min(std::abs(a - median), std::abs(b - median)) > threshold;
      });
  // Half of 8 samples leaves 4, a bare minimum from which to estimate the noise.
  require(moved != samples.end() && moved - samples.begin() >= 8,
          "the record has no transient after a quiet start, so it shows no baseline");
  return samples.span().first(static_cast<std::size_t>(moved - samples.begin()) / 2);
}

/// The amplitude of any ringing from a peak on: half its first swing, if two more follow that are
/// over `least`. It is 0 otherwise.
[[nodiscard]] inline double ringing_amplitude(std::span<const double> from_peak, double least) {
  std::vector<double> swings;
  double turned_at = from_peak[0];
  for (std::size_t i = 1; i + 1 < from_peak.size(); ++i) {
    if ((from_peak[i] - from_peak[i - 1]) * (from_peak[i + 1] - from_peak[i]) < 0) {
      swings.push_back(std::abs(from_peak[i] - std::exchange(turned_at, from_peak[i])));
    }
  }
  constexpr std::size_t needed = 3;
  return swings.size() >= needed &&
                 *std::min_element(swings.begin(), swings.begin() + needed) > least
             ? swings[0] / 2
             : 0;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE compensated_record compensate(const numbers& samples, double rate,
                                               const measured_dynamics& transducer,
                                               const compensation_options& options) {
  const auto model = response_of(transducer);
  const double natural = transducer.natural_frequency.value();
  if (!(natural < rate / 2)) {
    detail::fail_as_undersampled(rate);
  }
  // The default trades a rounded peak against noise. Above resonance 1/H grows as f²; with the
  // low-pass at twice the natural frequency, a lightly damped transducer's noise is amplified at
  // most about 4 times. With it at an eighth of the rate, the low-pass is down to 1/256 at Nyquist.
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

  // The largest of many noisy values stands higher than any one of them is expected to. The rivals
  // are the samples that noise could have made the largest: those within 4 deviations (a chosen
  // margin) of it. The low-pass averages over about 1 / (4 cutoff) seconds, which is two standard
  // deviations of its Gaussian kernel, so each such stretch counts as one independent chance.
  const auto rivals = std::count_if(values.data(), values.data() + end, [&](double x) {
    return height(x) > height(values(top)) - 4 * filtered_noise;
  });
  const double chances = std::max(static_cast<double>(rivals) * 4 * filter.cutoff() / rate, 1.0);
  // What the low-pass takes off the peak cannot be seen, so it is judged from the further `loss` at
  // half the cut-off. That duller peak is sought within 4 periods of the cut-off on either side,
  // which is 15 standard deviations of the duller kernel.
  const auto reach = static_cast<std::size_t>(4 * rate / filter.cutoff());
  const std::size_t first = top - std::min(top, reach);
  const auto duller = filter_at(filter.cutoff() / 2)
                          .trace(samples, first, std::min(2 * reach, end - first))
                          .values();
  const double loss = std::abs(height(values(top)) -
                               height(*std::max_element(duller.begin(), duller.end(), lower)));
  // Two and a half natural periods hold three swings of any higher mode.
  const auto behind = std::span(
      values.data() + top, std::min(end - top, static_cast<std::size_t>(2.5 * rate / natural) + 1));
  const double ringing =
      detail::ringing_amplitude(behind, std::max(0.05 * height(values(top)), 8 * filtered_noise));
  // Noise: the largest of n normal values lies up to sqrt(2 ln n) deviations high. That and the
  // usual 2 deviations, by root sum square, give a 95 % limit of 2 sqrt(1 + ln(n) / 2).
  // Bandwidth: a peak with a corner, like a blast's, loses height about in proportion to the
  // kernel's width, so the hidden loss is about `loss` itself; a rounded peak hides only a third of
  // it. The factor 1.5 is a chosen margin.
  result.peak =
      clean[top] - result.baseline +
      measure("noise", 0.0,
              standard(filtered_noise * std::sqrt(1 + std::log(chances) / 2)).as_random()) +
      measure(ringing > loss ? "ringing that remains" : "bandwidth", 0.0,
              rectangular(1.5 * std::max(loss, ringing)));

  result.trace = detail::with_noise(clean, "noise", filtered_noise);
  result.peak_time = options.start_time + static_cast<double>(top) / rate;
  result.cutoff = filter.cutoff();
  result.edge_samples = filter.edge_samples();
  result.warnings = filter.warnings();
  if (ringing > 0) {
    result.warnings.add(detail::warning(
        "second_mode", "The compensated trace still rings, by ±", format_number(ringing, 2),
        ". If that is a second mode of the transducer, the peak is too high by as much, which its "
        "uncertainty holds; a lower cut-off removes it."));
  } else if (loss > std::max(0.05 * height(values(top)), 3 * filtered_noise)) {
    // A chosen limit of 5 % of the peak, provided that the loss is more than noise could fake.
    result.warnings.add(detail::warning(
        "peak_unresolved",
        "The peak is nearly as sharp as the transducer can follow, so it is probably too low; by "
        "more than its uncertainty if the wave lasts only a period or two."));
  }
  if (top + 1 == end) {
    result.warnings.add(
        detail::warning("peak_cut_off", "The record ends too soon to show the peak."));
  }
  detail::attach_warnings(result.warnings, result.trace, result.baseline, result.peak);
  return result;
}

}  // namespace aerometry
