#pragma once
// Noise on the reference makes G_xy / G_xx low by the noise's share of G_xx. That share lies
// between 0 and 1 - γ² (Bendat and Piersol, Random Data, §6.1), and one frequency tells no more.
// Many do, if both noises are white: the output's incoherent power is N_y + |H|² N_x, a straight
// line in |H|².

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace aerometry::detail {

/// What the spectra show at one frequency.
struct noisy_bin {
  double input = 0;       ///< G_xx
  double gain = 0;        ///< |G_xy / G_xx|²
  double incoherent = 0;  ///< the power of the output that the input does not explain
  double blur = 0;        ///< the part of it that comes from the window
};

/// The correction of ln |H|, and its standard uncertainty.
struct noise_correction {
  double value = 0;
  double uncertainty = 0;
};

class reference_noise {
 public:
  reference_noise(const std::vector<noisy_bin>& bins, double averages)
      : bins_(bins), averages_(averages) {
    for (int round = 0; round < 6 && bins.size() >= 8; ++round) {
      fit(round == 0);
    }
  }

  /// Noise that enters the line at the tap would look the same, and needs no correction. So half of
  /// the correction counts as its uncertainty, and so does half of what white noise does not
  /// explain.
  [[nodiscard]] noise_correction at(std::size_t i) const {
    const auto& bin = bins_[i];
    const std::size_t first = i - std::min<std::size_t>(i, 4);
    const std::size_t end = std::min(i + 5, bins_.size());
    double excess = 0;
    for (std::size_t j = first; j < end && expected(bin) > 0; ++j) {
      excess += (bins_[j].incoherent / std::max(expected(bins_[j]), 1e-300) - 1) /
                static_cast<double>(end - first);
    }
    const double chance = 3 / std::sqrt(averages_ * static_cast<double>(end - first));
    const double coherent = bin.gain * bin.input;
    const double most = std::log1p(std::max(bin.incoherent - bin.blur, 0.0) / coherent);
    const double value = -std::log1p(-share(bin));
    const double unexplained = excess > chance ? excess * expected(bin) / coherent : 0.0;
    const double doubt = std::hypot(uncertainty_ / bin.input, value / 2, unexplained / 2);
    return {value, std::min(doubt, std::max(most, value) / 2)};
  }

 private:
  /// Of the noise in the reference; at most a little above what the coherence allows.
  [[nodiscard]] double share(const noisy_bin& bin) const {
    const double allowed = bin.incoherent / (bin.incoherent + bin.gain * bin.input);
    return std::min({of_reference_ / bin.input, allowed * (1 + 3 / std::sqrt(averages_)), 0.9});
  }

  [[nodiscard]] double predictor(const noisy_bin& bin) const { return bin.gain / (1 - share(bin)); }

  [[nodiscard]] double expected(const noisy_bin& bin) const {
    return of_output_ + of_reference_ * predictor(bin) + bin.blur;
  }

  /// Weighted least squares. The noise counts only if the slope stands clear of its uncertainty.
  void fit(bool first) {
    qr_accumulator line(2);
    std::vector<double> misses;
    for (const auto& bin : bins_) {
      const double size =
          std::max(first ? bin.incoherent : expected(bin), 1e-14 * bin.gain * bin.input);
      std::vector row{1 / size, predictor(bin) / size, (bin.incoherent - bin.blur) / size};
      line.add_row(row);
      misses.push_back(row[2]);
    }
    if (line.first_undetermined() < 2) {
      return;
    }
    const auto found = line.solution();
    uncertainty_ = std::abs(line.inverse_factor()(1, 1)) * correlation_widening(misses) *
                   std::sqrt(std::inner_product(misses.begin(), misses.end(), misses.begin(), 0.0) /
                             static_cast<double>(misses.size() - 2));
    of_reference_ = found[1] > 2 * uncertainty_ ? found[1] : 0.0;
    uncertainty_ = std::hypot(uncertainty_, std::max(found[1] - of_reference_, 0.0));
    double weights = 0;
    double rest = 0;
    for (const auto& bin : bins_) {
      const double weight =
          1 / square(std::max(bin.incoherent, 1e-14 * bin.gain * bin.input) / bins_[0].input);
      weights += weight;
      rest += weight * (bin.incoherent - bin.blur);
    }
    of_output_ = std::max(of_reference_ > 0 ? found[0] : rest / weights, 0.0);
  }

  const std::vector<noisy_bin>& bins_;
  double averages_;
  double of_reference_ = 0;        ///< N_x
  double of_output_ = 0;           ///< N_y
  double uncertainty_ = HUGE_VAL;  ///< of N_x
};

}  // namespace aerometry::detail
