#pragma once
// Turns an uncertain frequency response into a finite kernel, with its derivative by every input.
//
// The gain is shaped so that it is smooth all round the circle of frequencies, which makes the
// kernel short. Above the cut-off it fades to zero. Over the last 3 % below Nyquist its phase turns
// to the nearest multiple of 180°, since a real filter has no other phase there.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/signal/low_pass.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/signal/statistics.hpp>

#include <complex>
#include <optional>
#include <span>
#include <vector>

namespace aerometry {

/// The bound on a filter's length. It allows a cut-off down to about 1e-4 of the sample rate.
inline constexpr std::size_t max_kernel_taps = 1U << 20U;

/// Which way a record goes through the response H.
enum class filter_action {
  remove,  ///< divide by H: recover the input from the record
  apply    ///< multiply by H: predict the record from the input
};

/// The choices in designing a record_filter.
struct filter_options {
  filter_action action = filter_action::remove;
  /// Hz. By default the lesser of Nyquist and where |H| falls to 0.4 |H(0)|; when applying H or
  /// regularising, Nyquist. Never beyond the end of a tabulated response.
  std::optional<double> cutoff{};
  roll_off shape = roll_off::steep;
  /// Wiener's λ, the noise-to-signal power ratio: 1/H becomes conj(H) / (|H|² + λ |H(0)|²), scaled
  /// to keep the steady gain.
  double regularisation = 0;
  /// Keeps the mean of a steady record exactly, by a shift of the edge samples at its end. One that
  /// ends at another level than it starts is left alone, since a delay does change its mean.
  bool keep_mean = true;
  std::optional<double> transducer_range{};  ///< ± this, in the record's unit, for a warning
  int order = 2;  ///< of a critically damped, Butterworth or Bessel low-pass
};

namespace detail {

/// A filter's gain, but for its low-pass, where the response has this amplitude; `steady` is the
/// amplitude at 0 Hz.
template <real_scalar T>
[[nodiscard]] T filter_gain(const filter_options& options, const T& amplitude, const T& steady) {
  const double lambda = options.regularisation;
  return options.action == filter_action::remove
             ? (1 + lambda) * amplitude / (amplitude * amplitude + lambda * steady * steady)
             : amplitude;
}

struct filter_kernel {
  double rate = 0;
  filter_options options;
  double cutoff = 0;
  std::size_t reach = 0;  ///< taps on each side of the middle one
  std::size_t edge = 0;   ///< samples at each end of a record that its unknown surroundings affect
  std::vector<double> taps{};
  std::vector<array_input> inputs{};
  array_2d slopes{};  ///< inputs × taps
  double steady_gain = 1;
  std::vector<double> steady_slopes{};
  double peak_frequency = 0;  ///< of |H|
  double peak_amplitude = 0;  ///< over |H(0)|
  diagnostic_list warnings{};
  /// On an even grid from 0 Hz to Nyquist: the power in the record for a unit of it at the tap,
  /// relative to 0 Hz, and the share of the tap's power that the filter leaves out.
  std::vector<double> damping{};
  std::vector<double> lost{};
};

class filter_designer {
 public:
  filter_designer(const response_model& model, double rate, const filter_options& options);

  [[nodiscard]] filter_kernel design();

 private:
  [[nodiscard]] bool removes() const { return kernel_.options.action == filter_action::remove; }
  [[nodiscard]] double nyquist() const { return kernel_.rate / 2; }

  /// -1 for a system that inverts.
  [[nodiscard]] double polarity() const { return std::copysign(1.0, std::cos(bins_[0].phase)); }

  void evaluate(std::size_t size);

  void choose_cutoff();

  /// Sets the gain at each frequency, and how it depends on |H| there and at 0 Hz.
  void shape();

  /// The real sequence whose spectrum is spectrum(k), with time 0 in its middle.
  template <class Spectrum>
  [[nodiscard]] std::vector<double> centred_kernel(const Spectrum& spectrum) const {
    const std::size_t size = 2 * (bins_.size() - 1);
    spectrum_bins full(size);
    for (std::size_t k = 0; k < bins_.size(); ++k) {
      full[k] =
          spectrum(k) * bins_[k].turn * ((k % 2 == 0 ? 1.0 : -1.0) / static_cast<double>(size));
      full[(size - k) % size] = std::conj(full[k]);
    }
    const auto sequence = inverse_.value()(full);
    std::vector<double> taps(size);
    std::transform(sequence.begin(), sequence.end(), taps.begin(), [](auto z) { return z.real(); });
    return taps;
  }

  /// The least reach outside which the taps hold less than `fraction` of their norm.
  [[nodiscard]] static std::size_t reach_for(const std::vector<double>& taps, double fraction);

  /// Returns whether the grid of frequencies is fine enough.
  [[nodiscard]] bool set_taps();

  /// Copies the taps within reach, and spreads what that loses of their sum over them.
  void cut(const std::vector<double>& taps, double sum, std::span<double> kept) const;

  void set_slopes();

  void set_shares();

  void add_warnings();

  struct gain_bin {
    double gain = 0;
    double phase = 0;
    double by_amplitude = 0;
    double by_steady = 0;
    double own = 1;  ///< the weight of this frequency's own gain, against that at Nyquist
    std::complex<double> turn{};
  };

  const response_model& model_;
  filter_kernel kernel_;
  low_pass low_pass_;
  frequency_response response_;
  std::optional<fourier_transform> inverse_;
  std::vector<gain_bin> bins_;
  double largest_gain_ = 0;
  double tail_error_ = 0;  ///< relative, at the slowest changes, if a long tail was cut
};

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/filter_design.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
