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

#include <optional>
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
  warning_list warnings{};
  /// On an even grid from 0 Hz to Nyquist: the power in the record for a unit of it at the tap,
  /// relative to 0 Hz, and the share of the tap's power that the filter leaves out.
  std::vector<double> damping{};
  std::vector<double> lost{};
};

class filter_designer {
 public:
  filter_designer(const response_model& model, double rate, const filter_options& options)
      : model_(model), kernel_{rate, options}, low_pass_(options.shape, options.order) {
    require_rate(rate);
    require_non_negative(options.regularisation, "the regularisation");
    require_positive(options.transducer_range.value_or(1), "the transducer's range");
    require_positive(options.cutoff.value_or(1), "the cut-off frequency");
    require(options.regularisation == 0 || removes(),
            "regularisation is for removing a response, not for applying it");
  }

  [[nodiscard]] filter_kernel design() {
    // The grid of frequencies doubles until the kernel has died away within its length.
    std::size_t size = 4096;
    evaluate(size);
    choose_cutoff();
    for (shape(); !set_taps(); shape()) {
      size *= 2;
      constexpr std::size_t max_jacobian = 1U << 27U;  // numbers: 1 GB
      require(
          size <= 2 * max_kernel_taps && size * response_.amplitude.inputs().size() <= max_jacobian,
          "the filter for a cut-off of ", kernel_.cutoff, " Hz at a sample rate of ", kernel_.rate,
          " Hz needs more than ", size / 4, " taps; decimate the record first",
          response_.amplitude.inputs().size() > 100 ? ", or thin out the response's table" : "");
      evaluate(size);
    }
    set_slopes();
    set_shares();
    add_warnings();
    return std::move(kernel_);
  }

 private:
  [[nodiscard]] bool removes() const { return kernel_.options.action == filter_action::remove; }
  [[nodiscard]] double nyquist() const { return kernel_.rate / 2; }

  /// -1 for a system that inverts.
  [[nodiscard]] double polarity() const { return std::copysign(1.0, std::cos(bins_[0].phase)); }

  void evaluate(std::size_t size) {
    response_ = {};  // frees the last Jacobian first
    response_ = model_.evaluate(evenly_spaced(0, nyquist(), size / 2 + 1));
    require_consistent(response_);
    require_positive(response_.amplitude.values()(0), "the response at 0 Hz");
    inverse_.emplace(size, true);
  }

  void choose_cutoff() {
    const auto& options = kernel_.options;
    constexpr double fade_end = 1.25;
    // A table must reach to the end of the fade, unless it ends within 6 % of Nyquist. That admits
    // those of estimate_response, which stop 3 % short, and up to two bins more.
    const double known = model_.highest_frequency >= 0.94 * nyquist()
                             ? nyquist()
                             : model_.highest_frequency / fade_end;
    kernel_.cutoff = std::min(options.cutoff.value_or(known), nyquist());
    require(kernel_.cutoff <= known, "the cut-off is ", kernel_.cutoff,
            " Hz, but a response that ends at ", model_.highest_frequency, " Hz allows at most ",
            known, " Hz");
    if (options.cutoff || !removes() || options.regularisation > 0) {
      return;
    }
    const auto& amplitude = response_.amplitude.values();
    const double level = usable_amplitude * amplitude(0);
    const auto k = static_cast<std::size_t>(
        std::find_if(amplitude.begin(), amplitude.end(), [level](double a) { return a < level; }) -
        amplitude.begin());
    if (k < amplitude.size()) {
      double low = response_.frequencies(k - 1);
      double high = response_.frequencies(k);
      for (int halving = 0; halving < 60 && high - low > 1e-9 * high; ++halving) {
        const double middle = (low + high) / 2;
        (model_.evaluate({middle}).amplitude.values()(0) < level ? high : low) = middle;
      }
      kernel_.cutoff = std::min(kernel_.cutoff, high);
    }
  }

  /// Sets the gain at each frequency, and how it depends on |H| there and at 0 Hz.
  void shape() {
    const auto& amplitude = response_.amplitude.values();
    const double sign = removes() ? -1 : 1;
    bins_.assign(response_.size(), {});
    double largest = 0;
    for (std::size_t k = bins_.size(); k-- > 0;) {
      using probe = dual<double, 2>;
      const auto a = probe::variable(amplitude(k), 0);
      const auto steady = probe::variable(amplitude(0), 1);
      const double frequency = response_.frequencies(k);
      auto& bin = bins_[k];
      if (const auto [passed, lead] = low_pass_.at(frequency / kernel_.cutoff); passed > 0) {
        const probe gain = passed * filter_gain(kernel_.options, a, steady);
        // Beyond a gain of 1e6, the kernel's error of 1e-6 would be as large as the signal.
        require(gain * amplitude(0) < 1e6 || !removes(), "the response is only ", amplitude(k),
                " at ", frequency, " Hz, too little to correct; lower the cut-off");
        bin = {gain.value(), sign * response_.phase.values()(k) + lead, gain.derivative(0),
               gain.derivative(1)};
        largest = std::max(largest, bin.gain);
      }
      const auto& last = bins_.back();
      // Over the last 3 % below Nyquist, blend into the real gain that a real filter has there.
      bin.own = fade((frequency / nyquist() - 0.97) / 0.03);
      bin.gain = std::lerp(last.gain, bin.gain, bin.own);
      bin.phase = std::lerp(pi * std::round(last.phase / pi), bin.phase, bin.own);
    }
    largest_gain_ = largest;
  }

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
  [[nodiscard]] static std::size_t reach_for(const std::vector<double>& taps, double fraction) {
    double allowed =
        square(fraction) * std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0);
    const std::size_t middle = taps.size() / 2;
    std::size_t reach = middle - 1;
    while (reach > 1 &&
           (allowed -= square(taps[middle - reach]) + square(taps[middle + reach])) > 0) {
      --reach;
    }
    return reach;
  }

  /// Returns whether the grid of frequencies is fine enough.
  [[nodiscard]] bool set_taps() {
    for (std::size_t k = 0; k < bins_.size(); ++k) {
      // A long delay would wrap round and could pass for a short one, so the phase may turn by at
      // most 180° from bin to bin, wherever the gain is large enough to matter.
      if (k > 0 && std::min(bins_[k].gain, bins_[k - 1].gain) > 1e-4 * largest_gain_ &&
          std::abs(bins_[k].phase - bins_[k - 1].phase) > pi) {
        return false;
      }
      bins_[k].turn = std::polar(1.0, bins_[k].phase);
    }
    const auto taps = centred_kernel([this](std::size_t k) { return bins_[k].gain; });
    kernel_.reach = reach_for(taps, model_.tolerance);
    // The outer third must be empty, as proof that the tails have not wrapped round.
    if (3 * kernel_.reach > taps.size()) {
      return false;
    }
    // The edge ends where the taps beyond it hold 2e-5 of the norm: a choice that gives up fewer
    // samples than the full reach would, at an error far below any sensor's.
    kernel_.edge = reach_for(taps, std::max(2e-5, model_.tolerance));
    kernel_.steady_gain = polarity() * bins_[0].gain;
    kernel_.taps.resize(2 * kernel_.reach + 1);
    cut(taps, kernel_.steady_gain, kernel_.taps);
    return true;
  }

  /// Copies the taps within reach, and spreads what that loses of their sum over them.
  void cut(const std::vector<double>& taps, double sum, std::span<double> kept) const {
    std::copy_n(taps.data() + taps.size() / 2 - kernel_.reach, kept.size(), kept.begin());
    const double lost =
        (sum - std::accumulate(kept.begin(), kept.end(), 0.0)) / static_cast<double>(kept.size());
    std::for_each(kept.begin(), kept.end(), [lost](double& tap) { tap += lost; });
  }

  void set_slopes() {
    kernel_.inputs = response_.amplitude.inputs();
    kernel_.slopes = unset_array(kernel_.inputs.size(), kernel_.taps.size());
    const double sign = removes() ? -1 : 1;
    for (std::size_t j = 0; j < kernel_.inputs.size(); ++j) {
      const auto amplitude = response_.amplitude.jacobian()[j];
      const auto phase = response_.phase.jacobian()[j];
      const auto gain_change = [&](std::size_t k) {
        return bins_[k].by_amplitude * amplitude[k] + bins_[k].by_steady * amplitude[0];
      };
      const auto taps = centred_kernel([&](std::size_t k) {
        const auto& bin = bins_[k];
        return std::complex(std::lerp(gain_change(bins_.size() - 1), gain_change(k), bin.own),
                            bin.gain * bin.own * sign * phase[k]);
      });
      kernel_.steady_slopes.push_back(polarity() * gain_change(0));
      cut(taps, kernel_.steady_slopes.back(), row_of(kernel_.slopes, j));
    }
  }

  void set_shares() {
    const auto& amplitude = response_.amplitude.values();
    for (std::size_t k = 0; k < bins_.size(); ++k) {
      const double passed = removes()
                                ? bins_[k].gain * amplitude(k)
                                : low_pass_.at(response_.frequencies(k) / kernel_.cutoff).gain;
      kernel_.damping.push_back(removes() ? square(amplitude(k) / amplitude(0)) : 1.0);
      kernel_.lost.push_back(1 - std::min(square(passed), 1.0));
    }
  }

  void add_warnings() {
    const auto& amplitude = response_.amplitude.values();
    const auto peak = static_cast<std::size_t>(
        std::max_element(amplitude.begin(), amplitude.end()) - amplitude.begin());
    kernel_.peak_frequency = response_.frequencies(peak);
    kernel_.peak_amplitude = amplitude(peak) / amplitude(0);
    kernel_.warnings = model_.evaluate({kernel_.cutoff}).warnings;
    // A chosen limit, four times the gain at the default cut-off.
    if (const double boost = largest_gain_ / bins_[0].gain; removes() && boost > 10) {
      kernel_.warnings.add(
          warning("noise_amplified", "The correction amplifies some frequencies, and their noise, ",
                  format_number(boost, 3), " times; lower the cut-off or regularise."));
    }
  }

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
};

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
