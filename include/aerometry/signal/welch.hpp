#pragma once
// Welch's method: periodic Hann windows that overlap by half, each less its own mean, as SciPy's
// default. Densities are one-sided, in the record's unit squared per hertz.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/uncertainty/measured_array.hpp>

#include <span>
#include <vector>

namespace aerometry {

/// Samples to a segment. A longer one resolves finer detail, but leaves fewer to average.
inline constexpr std::size_t default_segment = 1024;

/// A one-sided power spectral density, and the number of segments averaged for it.
struct power_spectrum {
  array_1d frequencies;    ///< Hz
  measured_array density;  ///< its uncertainty leaves out the scatter of the estimate itself
  std::size_t segments = 0;
};

namespace detail {

class welch_estimator {
 public:
  /// The segment is shortened to the longest even product of 2, 3 and 5 that fits it and the
  /// record.
  welch_estimator(std::size_t samples, double rate, std::size_t segment)
      : rate_(rate),
        window_(usable_length(std::min(samples, segment))),
        transform_(window_.size(), false),
        segments_(2 * samples / window_.size() - 1) {
    require_rate(rate);
    for (std::size_t i = 0; i < window_.size(); ++i) {
      window_[i] =
          square(std::sin(pi * static_cast<double>(i) / static_cast<double>(window_.size())));
    }
  }

  [[nodiscard]] std::size_t segments() const { return segments_; }
  [[nodiscard]] std::size_t bins() const { return window_.size() / 2 + 1; }
  [[nodiscard]] array_1d frequencies() const { return evenly_spaced(0, rate_ / 2, bins()); }

  /// The mean of conj(A) B, as a density.
  [[nodiscard]] spectrum_bins cross(std::span<const double> a, std::span<const double> b) const {
    const std::size_t length = window_.size();
    // 2 folds in the negative frequencies, and 0.375 is the mean square of the Hann window.
    const double scale = 2 / (rate_ * 0.375 * static_cast<double>(length * segments_));
    spectrum_bins sum(bins());
    for (std::size_t s = 0; s < segments_; ++s) {
      const auto of_a = transformed(a.subspan(s * length / 2, length));
      const auto of_b =
          a.data() == b.data() ? of_a : transformed(b.subspan(s * length / 2, length));
      for (std::size_t k = 0; k < sum.size(); ++k) {
        sum[k] += scale * std::conj(of_a[k]) * of_b[k];
      }
    }
    sum.front() /= 2;
    sum.back() /= 2;
    return sum;
  }

  [[nodiscard]] array_1d density(std::span<const double> samples) const {
    const auto power = cross(samples, samples);
    return tabulate(power.size(), [&](std::size_t k) { return power[k].real(); });
  }

 private:
  static std::size_t usable_length(std::size_t longest) {
    require(longest >= 4, "a spectrum needs a record and a segment of at least 4 samples, not ",
            longest);
    while (longest % 2 != 0 || !is_smooth(longest)) {
      --longest;
    }
    return longest;
  }

  [[nodiscard]] spectrum_bins transformed(std::span<const double> segment) const {
    const double mean = level_of(segment).mean;
    spectrum_bins windowed(segment.size());
    for (std::size_t i = 0; i < segment.size(); ++i) {
      windowed[i] = window_[i] * (segment[i] - mean);
    }
    return transform_(windowed);
  }

  double rate_;
  std::vector<double> window_;
  fourier_transform transform_;
  std::size_t segments_;
};

}  // namespace detail

/// The spectrum of samples taken at `rate` [Hz], with no uncertainty. The segment is shortened to
/// the longest even product of 2, 3 and 5 that fits the record.
[[nodiscard]] inline power_spectrum welch_spectrum(const numbers& samples, double rate,
                                                   std::size_t segment = default_segment) {
  const detail::welch_estimator welch(samples.size(), rate, segment);
  return {welch.frequencies(), measured_array(welch.density(samples.span())), welch.segments()};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
