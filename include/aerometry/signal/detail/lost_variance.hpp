#pragma once
// The variance at the tap that a filter leaves out. The record's spectrum there is the tap's,
// damped by the line, plus the transducer's noise. Dividing all of it by |H|² would take that noise
// for a huge signal. So the top of the spectrum is fitted as a damped power law on a white floor.
// What stands clear of the floor is taken as measured, and the power law continues below it.

#include <aerometry/signal/filter_design.hpp>
#include <aerometry/signal/welch.hpp>

#include <algorithm>
#include <vector>

namespace aerometry::detail {

class lost_variance_estimator {
 public:
  /// Judges up to 64 segments, spread over the record. One of 16 periods of the cut-off puts two
  /// bins in each half of the fade above it; the bounds keep the estimate meaningful and cheap.
  lost_variance_estimator(const filter_kernel& kernel, std::span<const double> record) {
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

  /// The density of the transducer's noise.
  [[nodiscard]] double floor() const { return law_.floor; }

  struct variances {
    double removed = 0;
    double beyond = 0;  ///< that, and what the low-pass lets through above its cut-off
  };

  /// In the record's unit squared, as they would be with no damping.
  [[nodiscard]] variances found() const {
    // Noise alone passes this in fewer than 1 of 100,000 bins.
    const double clear = law_.floor * std::max(2.0, 1 + 5 / std::sqrt(averages_) + 8 / averages_);
    variances total;
    for (const auto& each : bins_) {
      const double continued = law_.size * std::pow(each.frequency, -law_.exponent);
      const double at_tap = each.damping < least_damping ? continued
                            : each.density > clear ? (each.density - law_.floor) / each.damping
                                                   : std::min(continued, clear / each.damping);
      total.removed += at_tap * each.lost * width_;
      total.beyond += at_tap * std::max(each.lost, each.above) * width_;
    }
    return total;
  }

 private:
  /// Below it, rounding and the window's leakage would pass for a signal.
  static constexpr double least_damping = 1e-7;

  struct bin {
    double frequency;  ///< over Nyquist
    double density;
    double damping;
    double lost = 0;
    double above = 0;  ///< the part of the bin above the cut-off
  };

  /// density = size × frequency^-exponent × damping + floor
  struct spectrum_law {
    double size = 0;
    double exponent = 0;
    double floor = 0;
  };

  /// The medians of bands, which pass over tones, from Nyquist down to where the density is 30
  /// times its least. Each spans a fifth of its frequency, or less in a narrow range.
  [[nodiscard]] std::vector<bin> top_bands() const {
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

  /// The misfit of a law to the bands, by Whittle's likelihood, once it has been scaled to them.
  [[nodiscard]] static double misfit(const std::vector<bin>& bands,
                                     const std::vector<double>& shape, spectrum_law& law) {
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

  void fit_floor() {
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
        spectrum_law law{bands.back().density / shape.back(), exponent,
                         floor * bands.back().density};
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

  std::vector<bin> bins_;  ///< those of which the filter loses a part
  double width_ = 0;       ///< Hz
  double averages_ = 0;
  spectrum_law law_;
};

}  // namespace aerometry::detail
