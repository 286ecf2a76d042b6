#pragma once
// The bodies of signal/filter_design.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/filter_design.hpp>

#include <numeric>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE filter_designer::filter_designer(const response_model& model, double rate,
                                                  const filter_options& options)
    : model_(model), kernel_{rate, options}, low_pass_(options.shape, options.order) {
  require_rate(rate);
  require_non_negative(options.regularisation, "the regularisation");
  require_positive(options.transducer_range.value_or(1), "the transducer's range");
  require_positive(options.cutoff.value_or(1), "the cut-off frequency");
  require(options.regularisation == 0 || removes(),
          "regularisation is for removing a response, not for applying it");
}

AEROMETRY_INLINE filter_kernel filter_designer::design() {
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

AEROMETRY_INLINE void filter_designer::evaluate(std::size_t size) {
  response_ = {};  // frees the last Jacobian first
  response_ = model_.evaluate(evenly_spaced(0, nyquist(), size / 2 + 1));
  require_consistent(response_);
  require_positive(response_.amplitude.values()(0), "the response at 0 Hz");
  inverse_.emplace(size, true);
}

AEROMETRY_INLINE void filter_designer::choose_cutoff() {
  const auto& options = kernel_.options;
  constexpr double fade_end = 1.25;
  // A table must reach to the end of the fade, unless it ends within 6 % of Nyquist. That admits
  // those of estimate_response, which stop 3 % short, and up to two bins more.
  const double known = model_.highest_frequency >= 0.94 * nyquist()
                           ? nyquist()
                           : model_.highest_frequency / fade_end;
  kernel_.cutoff = std::min(options.cutoff.value_or(known), nyquist());
  require(kernel_.cutoff <= known, about_option("filter_options::cutoff"), "the cut-off is ",
          kernel_.cutoff, " Hz, but a response that ends at ", model_.highest_frequency,
          " Hz allows at most ", known, " Hz");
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

AEROMETRY_INLINE void filter_designer::shape() {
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

AEROMETRY_INLINE std::size_t filter_designer::reach_for(const std::vector<double>& taps,
                                                        double fraction) {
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

AEROMETRY_INLINE bool filter_designer::set_taps() {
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
  // A tail that falls as t^(-3/2) is cut once all else has died away. The gain at the lowest
  // frequency of the grid departs from that at 0 Hz by about twice what is lost.
  constexpr std::size_t grid_for_tail = 1U << 18U;
  if (model_.has_long_tail && 3 * kernel_.reach > taps.size() && taps.size() >= grid_for_tail &&
      8 * reach_for(taps, 1e-3) < taps.size()) {
    kernel_.reach = taps.size() / 4;
    tail_error_ =
        std::abs(bins_[1].gain * bins_[1].turn / (bins_[0].gain * bins_[0].turn) - 1.0) / 2;
  }
  // The outer third must be empty, as proof that the tails have not wrapped round.
  if (3 * kernel_.reach > taps.size()) {
    return false;
  }
  // The edge ends where the taps beyond it hold 2e-5 of the norm: a choice that gives up fewer
  // samples than the full reach would, at an error far below any sensor's.
  kernel_.edge = std::min(kernel_.reach, reach_for(taps, std::max(2e-5, model_.tolerance)));
  kernel_.steady_gain = polarity() * bins_[0].gain;
  kernel_.taps.resize(2 * kernel_.reach + 1);
  cut(taps, kernel_.steady_gain, kernel_.taps);
  return true;
}

AEROMETRY_INLINE void filter_designer::cut(const std::vector<double>& taps, double sum,
                                           std::span<double> kept) const {
  std::copy_n(taps.data() + taps.size() / 2 - kernel_.reach, kept.size(), kept.begin());
  const double lost =
      (sum - std::accumulate(kept.begin(), kept.end(), 0.0)) / static_cast<double>(kept.size());
  std::for_each(kept.begin(), kept.end(), [lost](double& tap) { tap += lost; });
}

AEROMETRY_INLINE void filter_designer::set_slopes() {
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

AEROMETRY_INLINE void filter_designer::set_shares() {
  const auto& amplitude = response_.amplitude.values();
  for (std::size_t k = 0; k < bins_.size(); ++k) {
    const double passed = removes() ? bins_[k].gain * amplitude(k)
                                    : low_pass_.at(response_.frequencies(k) / kernel_.cutoff).gain;
    kernel_.damping.push_back(removes() ? square(amplitude(k) / amplitude(0)) : 1.0);
    kernel_.lost.push_back(1 - std::min(square(passed), 1.0));
  }
}

AEROMETRY_INLINE void filter_designer::add_warnings() {
  const auto& amplitude = response_.amplitude.values();
  const auto peak = static_cast<std::size_t>(std::max_element(amplitude.begin(), amplitude.end()) -
                                             amplitude.begin());
  kernel_.peak_frequency = response_.frequencies(peak);
  kernel_.peak_amplitude = amplitude(peak) / amplitude(0);
  kernel_.warnings = model_.evaluate({kernel_.cutoff}).warnings;
  if (removes() && model_.doubts) {
    kernel_.warnings.merge(model_.doubts(kernel_.cutoff));
  }
  constexpr double notable_tail = 0.005;
  if (tail_error_ > notable_tail) {
    kernel_.warnings.add(
        warning("long_tail", "A matched end settles so slowly that its filter is cut after ",
                format_number(static_cast<double>(kernel_.reach) / kernel_.rate, 2),
                " s. Changes that last about as long or longer may be off by ",
                format_number(100 * tail_error_, 2), " %."));
  }
  // A chosen limit, four times the gain at the default cut-off.
  if (const double boost = largest_gain_ / bins_[0].gain; removes() && boost > 10) {
    kernel_.warnings.add(
        warning("noise_amplified", "The correction amplifies some frequencies, and their noise, ",
                format_number(boost, 3), " times; lower the cut-off or regularise."));
  }
}

}  // namespace aerometry::detail
