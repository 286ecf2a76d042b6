#pragma once
// The bodies of signal/welch.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/welch.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE welch_estimator::welch_estimator(std::size_t samples, double rate,
                                                  std::size_t segment)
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

AEROMETRY_INLINE spectrum_bins welch_estimator::cross(std::span<const double> a,
                                                      std::span<const double> b) const {
  const std::size_t length = window_.size();
  // 2 folds in the negative frequencies, and 0.375 is the mean square of the Hann window.
  const double scale = 2 / (rate_ * 0.375 * static_cast<double>(length * segments_));
  spectrum_bins sum(bins());
  for (std::size_t s = 0; s < segments_; ++s) {
    const auto of_a = transformed(a.subspan(s * length / 2, length));
    const auto of_b = a.data() == b.data() ? of_a : transformed(b.subspan(s * length / 2, length));
    for (std::size_t k = 0; k < sum.size(); ++k) {
      sum[k] += scale * std::conj(of_a[k]) * of_b[k];
    }
  }
  sum.front() /= 2;
  sum.back() /= 2;
  return sum;
}

AEROMETRY_INLINE spectrum_bins welch_estimator::gain_of(std::span<const double> taps) const {
  spectrum_bins wrapped(window_.size());
  for (std::size_t i = 0; i < taps.size(); ++i) {
    wrapped[i % wrapped.size()] += taps[i];
  }
  return transform_(wrapped);
}

AEROMETRY_INLINE std::vector<double> welch_estimator::sampled_density(const sample_source& samples,
                                                                      std::size_t count) const {
  const std::size_t length = window_.size();
  const double scale = 1 / (rate_ * 0.375 * static_cast<double>(length * count));
  std::vector<double> sum(bins());
  spectrum_bins pair(length);
  std::array<std::vector<double>, 2> buffers;
  for (std::size_t s = 0; s < count; s += 2) {
    const auto a = samples.part((samples.size() - length) * s / (count - 1), length, buffers[0]);
    const auto b =
        samples.part((samples.size() - length) * (s + 1) / (count - 1), length, buffers[1]);
    const std::complex means(level_of(a).mean, level_of(b).mean);
    for (std::size_t i = 0; i < length; ++i) {
      pair[i] = window_[i] * (std::complex(a[i], b[i]) - means);
    }
    const auto both = transform_(pair);
    for (std::size_t k = 0; k < sum.size(); ++k) {
      sum[k] += scale * (std::norm(both[k]) + std::norm(both[(length - k) % length]));
    }
  }
  return sum;
}

AEROMETRY_INLINE power_spectrum welch_estimator::with_scatter(const measured_array& density) const {
  const double relative = (1 + 4 / averages()) / std::sqrt(averages());
  const auto draws = measure_rows("scatter of the spectrum", std::vector(bins() + 1, 0.0),
                                  standard(relative / std::sqrt(2.0)).as_random());
  std::vector<std::size_t> below(bins());
  std::vector<std::size_t> above(bins());
  std::iota(below.begin(), below.end(), 0);
  std::iota(above.begin(), above.end(), 1);
  // The two end bins are real, and so have half the degrees of freedom.
  const auto weights = tabulate(
      bins(), [&](std::size_t k) { return k == 0 || k + 1 == bins() ? std::sqrt(2.0) : 1.0; });
  auto inputs = density.inputs();
  auto jacobian = density.jacobian();
  for (const auto& rows : {below, above}) {
    inputs.push_back(take(draws, rows).inputs()[0]);
    jacobian_rows row(1, bins());
    std::transform(weights.begin(), weights.end(), density.values().begin(), row[0].begin(),
                   std::multiplies<>());
    jacobian.append(row);
  }
  measured_array scattered(density.values(), std::move(inputs), std::move(jacobian),
                           density.doubted());
  if (segments_ < 3) {
    scattered.doubt(
        doubts(warning("few_segments",
                       "The spectrum rests on fewer than 3 segments, so it may lie far below "
                       "the true one; shorten the segment.")));
  }
  return {frequencies(), std::move(scattered), segments_};
}

AEROMETRY_INLINE std::size_t welch_estimator::usable_length(std::size_t longest) {
  require(longest >= 4, about_option("estimate_options::segment"),
          "a spectrum needs a record and a segment of at least 4 samples, not ", longest);
  while (longest % 2 != 0 || !is_smooth(longest)) {
    --longest;
  }
  return longest;
}

AEROMETRY_INLINE spectrum_bins welch_estimator::transformed(std::span<const double> segment) const {
  const double mean = level_of(segment).mean;
  spectrum_bins windowed(segment.size());
  for (std::size_t i = 0; i < segment.size(); ++i) {
    windowed[i] = window_[i] * (segment[i] - mean);
  }
  return transform_(windowed);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE power_spectrum welch_spectrum(const numbers& samples, double rate,
                                               std::size_t segment) {
  const detail::welch_estimator welch(samples.size(), rate, segment);
  return welch.with_scatter(measured_array(welch.density(samples.span())));
}

}  // namespace aerometry
