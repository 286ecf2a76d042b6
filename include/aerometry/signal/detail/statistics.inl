#pragma once
// The bodies of signal/statistics.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/signal/statistics.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace aerometry {

AEROMETRY_INLINE signal_level level_of(const numbers& samples) {
  detail::require(!samples.empty(), "the record is empty");
  const auto count = static_cast<double>(samples.size());
  const double first = samples[0];
  const double mean = first + detail::moments_about(samples.span(), first).sum / count;
  double rms = std::sqrt(detail::moments_about(samples.span(), mean).squares / count);
  // The squares may have overflowed or underflowed, or a sample is not finite.
  if (!(rms > 1e-140 && rms < 1e140)) {
    detail::require_all_finite(samples, "the record");
    rms = std::accumulate(samples.begin(), samples.end(), 0.0,
                          [=](double sum, double x) { return std::hypot(sum, x - mean); }) /
          std::sqrt(count);
    detail::require_finite(rms, "the RMS of the record");
  }
  return {mean, rms};
}

AEROMETRY_INLINE void detail::running_level::add(std::span<const double> block) {
  const auto own = level_of(block);
  count += block.size();
  const double share = static_cast<double>(block.size()) / static_cast<double>(count);
  const double shift = own.mean - mean;
  rms = std::hypot(std::sqrt(1 - share) * rms, std::sqrt(share) * own.rms,
                   std::sqrt(share * (1 - share)) * shift);
  mean += share * shift;
}

AEROMETRY_INLINE signal_level level_over(const sample_source& samples) {
  detail::require(samples.size() > 0, "the record is empty");
  detail::running_level level;
  samples.for_each_block(
      [&](std::size_t /*first*/, std::span<const double> block) { level.add(block); });
  return {level.mean, level.rms};
}

AEROMETRY_INLINE double lag_between(const numbers& reference, const numbers& delayed, double rate) {
  detail::require_rate(rate);
  const std::size_t count = reference.size();
  detail::require(delayed.size() == count, "the records have ", count, " and ", delayed.size(),
                  " samples; they must be equally long");
  const std::size_t size = std::bit_ceil(2 * count);
  const auto spectrum = [&](const numbers& samples) {
    const auto [mean, rms] = level_of(samples);
    detail::require(rms > 0, "a constant record has no lag");
    detail::spectrum_bins padded(size);
    std::transform(samples.begin(), samples.end(), padded.begin(),
                   [m = mean, r = rms](double x) { return (x - m) / r; });
    return detail::fourier_transform(size, false)(padded);
  };
  auto product = spectrum(delayed);
  const auto other = spectrum(reference);
  for (std::size_t k = 0; k < size; ++k) {
    product[k] *= std::conj(other[k]);
  }
  const auto correlation = detail::fourier_transform(size, true)(product);
  double best = correlation[0].real();
  double lag = 0;
  for (std::size_t k = 1; k < count; ++k) {
    for (const bool behind : {true, false}) {
      if (const double value = correlation[behind ? k : size - k].real();
          value > best + 1e-9 * std::abs(best)) {
        best = value;
        lag = (behind ? 1 : -1) * static_cast<double>(k);
      }
    }
  }
  return lag / rate;
}

}  // namespace aerometry
