#pragma once
// Noise on the reference makes G_xy / G_xx low by the noise's share of G_xx. That share lies
// between 0 and 1 - γ² (Bendat and Piersol, Random Data, §6.1), and one frequency tells no more.
// Many do, if both noises are white: the output's incoherent power is N_y + |H|² N_x, a straight
// line in |H|².

#include <algorithm>
#include <cmath>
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
  [[nodiscard]] noise_correction at(std::size_t i) const;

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
  void fit(bool first);

  const std::vector<noisy_bin>& bins_;
  double averages_;
  double of_reference_ = 0;        ///< N_x
  double of_output_ = 0;           ///< N_y
  double uncertainty_ = HUGE_VAL;  ///< of N_x
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/reference_noise.inl>
#endif
