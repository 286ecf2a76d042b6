#pragma once
// Welch's method: periodic Hann windows that overlap by half, each less its own mean, as SciPy's
// default. Densities are one-sided, in the record's unit squared per hertz.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/numeric/sample_source.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/uncertainty/measured_array.hpp>
#include <aerometry/uncertainty/series.hpp>

#include <span>
#include <vector>

namespace aerometry {

/// Samples to a segment. A longer one resolves finer detail, but leaves fewer to average.
inline constexpr std::size_t default_segment = 1024;

/// A one-sided power spectral density, and the number of segments averaged for it.
struct power_spectrum {
  array_1d frequencies;    ///< Hz
  measured_array density;  ///< its precision holds the scatter of the estimate itself
  std::size_t segments = 0;
};

namespace detail {

class welch_estimator {
 public:
  /// The segment is shortened to the longest even product of 2, 3 and 5 that fits it and the
  /// record.
  welch_estimator(std::size_t samples, double rate, std::size_t segment);

  [[nodiscard]] std::size_t segments() const { return segments_; }
  /// How many independent ones they are worth. The spectra of half-overlapping Hann windows
  /// correlate by 1/6, which raises the variance of their mean by up to 2 / 6².
  [[nodiscard]] double averages() const {
    const auto count = static_cast<double>(segments_);
    return count / (1 + (count - 1) / (18 * count));
  }
  [[nodiscard]] std::size_t bins() const { return window_.size() / 2 + 1; }
  [[nodiscard]] array_1d frequencies() const { return evenly_spaced(0, rate_ / 2, bins()); }

  /// The mean of conj(A) B, as a density.
  [[nodiscard]] spectrum_bins cross(std::span<const double> a, std::span<const double> b) const;

  [[nodiscard]] array_1d density(std::span<const double> samples) const {
    const auto power = cross(samples, samples);
    return tabulate(power.size(), [&](std::size_t k) { return power[k].real(); });
  }

  /// The gain of a filter at each bin.
  [[nodiscard]] spectrum_bins gain_of(std::span<const double> taps) const;

  /// The mean density of an even number of segments spread over a record. A transform takes two.
  [[nodiscard]] std::vector<double> sampled_density(const sample_source& samples,
                                                    std::size_t count) const;

  /// The density with the scatter that a random signal gives it: 1 / sqrt(averages) of itself
  /// (Bendat and Piersol, Random Data, §8.5). A density that came out low would have too low an
  /// uncertainty, which the factor 1 + 4 / averages makes up for. Neighbouring bins correlate by
  /// 4/9, here by 1/2.
  [[nodiscard]] power_spectrum with_scatter(const measured_array& density) const;

 private:
  static std::size_t usable_length(std::size_t longest);

  [[nodiscard]] spectrum_bins transformed(std::span<const double> segment) const;

  double rate_;
  std::vector<double> window_;
  fourier_transform transform_;
  std::size_t segments_;
};

}  // namespace detail

/// The spectrum of samples taken at `rate` [Hz], with its scatter. The segment is shortened to
/// the longest even product of 2, 3 and 5 that fits the record.
[[nodiscard]] power_spectrum welch_spectrum(const numbers& samples, double rate,
                                            std::size_t segment = default_segment);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/welch.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
