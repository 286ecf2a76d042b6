#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/lost_variance.hpp>
#include <aerometry/signal/welch.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE lost_variance_estimator::lost_variance_estimator(const filter_kernel& kernel,
                                                                  const sample_source& record) {
  const auto length = std::min(
      record.size(),
      static_cast<std::size_t>(std::clamp(16 * kernel.rate / kernel.cutoff, 256.0, 8192.0)));
  const welch_estimator welch(length, kernel.rate, length);
  const std::size_t segments = std::min<std::size_t>(record.size() / length * 2, 64);
  averages_ = static_cast<double>(std::min(segments, 2 * record.size() / length - 1));
  const auto density = welch.sampled_density(record, segments);
  const auto last = static_cast<double>(density.size() - 1);
  width_ = kernel.rate / 2 / last;
  for (std::size_t k = 1; k + 1 < density.size(); ++k) {
    const auto place = static_cast<std::size_t>(
        std::round(static_cast<double>(k * (kernel.lost.size() - 1)) / last));
    const double above =
        std::clamp(static_cast<double>(k) - kernel.cutoff / width_ + 0.5, 0.0, 1.0);
    if (const double lost = kernel.lost[place]; std::max(lost, above) > 1e-3) {
      bins_.push_back(
          {static_cast<double>(k) / last, density[k], kernel.damping[place], lost, above});
    }
  }
  if (kernel.options.action == filter_action::remove) {
    fit_floor();
  }
}

AEROMETRY_INLINE lost_variance_estimator::variances lost_variance_estimator::found() const {
  // Noise alone passes this in fewer than 1 of 100,000 bins.
  const double clear = law_.floor * std::max(2.0, 1 + 5 / std::sqrt(averages_) + 8 / averages_);
  variances total;
  for (const auto& each : bins_) {
    const double continued = law_.size * std::pow(each.frequency, -law_.exponent);
    const double at_tap = each.damping < least_damping ? continued
                          : each.density > clear       ? (each.density - law_.floor) / each.damping
                                                       : std::min(continued, clear / each.damping);
    total.removed += at_tap * each.lost * width_;
    total.beyond += at_tap * std::max(each.lost, each.above) * width_;
  }
  return total;
}

AEROMETRY_INLINE std::vector<lost_variance_estimator::bin> lost_variance_estimator::top_bands()
    const {
  std::vector<bin> bands;
  double least = HUGE_VAL;
  for (std::size_t end = bins_.size(), count = 0; end > 0; end -= count) {
    const auto fifth = static_cast<std::size_t>(bins_[end - 1].frequency /
                                                (bins_[1].frequency - bins_[0].frequency) / 5);
    count = std::min(end, std::max<std::size_t>(std::min(fifth, bins_.size() / 8), 1));
    const auto median = [&](double bin::*part) {
      std::vector<double> values(count);
      std::transform(&bins_[end - count], &bins_[end - 1] + 1, values.begin(), std::mem_fn(part));
      const auto middle = values.begin() + static_cast<std::ptrdiff_t>(count / 2);
      std::nth_element(values.begin(), middle, values.end());
      return *middle;
    };
    // The median of χ² lies below its mean.
    const double density = median(&bin::density) / (1 - 1 / (3 * averages_));
    least = std::min(least, density);
    if ((density > 30 * least && bands.size() >= 6) || bands.size() == 24) {
      break;
    }
    bands.push_back({median(&bin::frequency), density, median(&bin::damping)});
  }
  return least > 0 ? bands : std::vector<bin>();
}

AEROMETRY_INLINE double lost_variance_estimator::misfit(const std::vector<bin>& bands,
                                                        const std::vector<double>& shape,
                                                        spectrum_law& law) {
  double sum = 0;
  double product = 1;
  for (std::size_t b = 0; b < bands.size(); ++b) {
    const double ratio = bands[b].density / (law.size * shape[b] + law.floor);
    sum += ratio;
    product *= ratio;
  }
  const auto count = static_cast<double>(bands.size());
  law.size *= sum / count;
  law.floor *= sum / count;
  return std::isnormal(product) ? std::log(sum / count) - std::log(product) / count : HUGE_VAL;
}

AEROMETRY_INLINE void lost_variance_estimator::fit_floor() {
  const auto bands = bins_.size() >= 4 ? top_bands() : std::vector<bin>();
  if (bands.empty()) {
    return;
  }
  std::vector<double> shape(bands.size());
  spectrum_law noise_alone{.floor = bands[0].density};
  const double of_noise_alone = misfit(bands, shape, noise_alone);
  std::array<spectrum_law, 2> best;  // without a floor, and with one
  std::array<double, 2> least{HUGE_VAL, HUGE_VAL};
  for (const double exponent : {0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 6.0, 9.0, 14.0}) {
    std::transform(bands.begin(), bands.end(), shape.begin(), [&](const bin& each) {
      return std::max(each.damping, 1e-30) * std::pow(each.frequency, -exponent);
    });
    // The floor, over the signal in the lowest band: none, then from 1e-4 to 5.
    double floor = 0;
    for (std::size_t step = 0; step < 29; ++step, floor = std::max(1.5 * floor, 1e-4)) {
      spectrum_law law{bands.back().density / shape.back(), exponent, floor * bands.back().density};
      if (const double found = misfit(bands, shape, law); found < least[step > 0 ? 1 : 0]) {
        least[step > 0 ? 1 : 0] = found;
        best[step > 0 ? 1 : 0] = law;
      }
    }
  }
  // A further parameter must gain more than chance does. Where noise and signal fit alike, as
  // behind a flat response, it is taken for signal.
  const double chance = 1 / (averages_ * static_cast<double>(bands.size()));
  law_ = least[0] < 1.5 * least[1] + chance         ? best[0]
         : of_noise_alone < 1.5 * least[1] + chance ? noise_alone
                                                    : best[1];
}

}  // namespace aerometry::detail
