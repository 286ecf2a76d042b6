#pragma once
// The bodies of shock_tube/surface_heating.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/shock_tube/surface_heating.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
#include <aerometry/signal/detail/clipping.hpp>
#include <aerometry/uncertainty/array_arithmetic.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <vector>

namespace aerometry::detail {

/// Cook and Felderman's sums. The transform is twice as long as the record, so its end does not
/// wrap.
[[nodiscard]] inline std::vector<double> half_derivative(std::span<const double> values) {
  const std::size_t size = std::bit_ceil(2 * values.size());
  const fourier_transform transform(size, false);
  const auto spectrum_of = [&](const auto& term) {
    spectrum_bins terms(size);
    for (std::size_t i = 0; i < values.size(); ++i) {
      terms[i] = term(i);
    }
    return transform(terms);
  };
  auto product =
      spectrum_of([&](std::size_t i) { return i > 0 ? values[i] - values[i - 1] : 0.0; });
  std::ranges::transform(
      product, spectrum_of([](std::size_t k) { return 1 / (std::sqrt(k + 1) + std::sqrt(k)); }),
      product.begin(), [](auto a, auto b) { return std::conj(a * b); });
  product = transform(product);  // of the conjugate, and so the inverse
  std::vector<double> sums(values.size());
  std::transform(product.begin(), product.begin() + std::ssize(sums), sums.begin(),
                 [size](auto each) { return each.real() / static_cast<double>(size); });
  return sums;
}

/// Fewer samples before the heating give no level.
inline constexpr std::size_t shortest_quiet = 8;

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE surface_heating::surface_heating(const numbers& record, double rate,
                                                  const surface_gauge& gauge, double start_time)
    : rate_(rate), start_time_(start_time), gauge_(gauge) {
  using namespace detail;
  require_rate(rate);
  require_positive(gauge.thermal_product, "the thermal product");
  require(gauge.scale != 0, about_option("surface_gauge::scale"), "the gauge's scale is 0");
  require(record.size() >= 2 * shortest_quiet && record.size() <= max_heating_samples,
          "the record has ", record.size(), " samples; it needs from ", 2 * shortest_quiet, " to ",
          max_heating_samples);
  require_all_finite(record, "the temperature");
  if (gauge.substrate) {
    require_positive(gauge.substrate->thickness, "the thickness");
    require_positive(gauge.substrate->diffusivity, "the diffusivity");
  }
  rise_.assign(record.begin(), record.end());
  factor_ = 2 * std::sqrt(rate / pi) * gauge.thermal_product * gauge.scale;
  read_baseline();
  sums_ = half_derivative(rise_);

  // White noise reaches a sum 1.165 times. A long baseline shows what noise of any colour does.
  constexpr std::size_t ample_quiet = 200;
  flux_noise_ = std::abs(factor_.value()) *
                (onset_ >= ample_quiet
                     ? std::max(level_of(std::span(sums_).first(onset_ * 9 / 10)).rms, white_noise_)
                     : 1.165 * white_noise_);
  // With no noise to blur them, each of the recorder's steps is a spike, which the band must hold.
  flux_noise_ =
      std::max(flux_noise_, std::abs(factor_.value()) * undithered_step_ / default_coverage_factor);
  const auto roots = tabulate(sums_.size(), [](std::size_t i) { return std::sqrt(i); });
  flux_ = with_warnings(with_noise(factor_ * (measure_rows("temperature", sums_, {}) +
                                              drift_ * measure_rows("time", roots, {})),
                                   "noise", flux_noise_),
                        warnings_until(time_of(rise_.size() - 1)));
}

AEROMETRY_INLINE void surface_heating::read_baseline() {
  using namespace detail;
  const auto [low, high] = std::ranges::minmax(rise_);
  const double quantum = recorder_step(rise_, 1e-6 * (high - low));
  slow_noise_ = white_noise_ = std::max(white_noise_of(rise_), quantum / std::sqrt(12.0));

  // From a fifth of the way, the heating is followed back until it is within the noise.
  double level =
      std::accumulate(rise_.begin(), rise_.begin() + shortest_quiet, 0.0) / shortest_quiet;
  const auto departs = [&](double by) {
    return [&, by](double x) { return std::abs(x - level) > by; };
  };
  const auto clear =
      std::ranges::find_if(rise_, departs(std::max((high - low) / 5, 6 * white_noise_)));
  is_heated_ = clear != rise_.end();
  const auto last_quiet = std::find_if_not(std::make_reverse_iterator(clear), rise_.rend(),
                                           departs(white_noise_ + (high - low) / 200));
  onset_ = static_cast<std::size_t>(std::max<std::ptrdiff_t>(rise_.rend() - last_quiet - 1, 0));
  level = rise_[0];
  // What only moves one way has no noise, and may be a gentle start of the heating.
  if (const auto before = std::span(rise_).first(onset_);
      std::ranges::is_sorted(before) || std::ranges::is_sorted(before, std::greater())) {
    onset_ = static_cast<std::size_t>(std::ranges::find_if(rise_, departs(0)) - rise_.begin() - 1);
  }
  if (onset_ >= 2 * shortest_quiet) {
    // The last quarter may hold a gentle start.
    const auto zero =
        drifting_zero::with_any_drift(std::span(rise_).first(onset_ * 3 / 4), 0, 1, quantum);
    level = rise_[0] = zero.level().value();  // the sums start from it
    drift_ = measure("drift of the baseline", 0.0, bias(1.5 * std::abs(zero.drift_rate())));
    slow_noise_ = std::max(zero.noise(), white_noise_);
    undithered_step_ = zero.undithered_step();
  }
  std::ranges::for_each(rise_, [level](double& x) { x -= level; });
}

AEROMETRY_INLINE measured<double> surface_heating::mean_over(interval window) const {
  detail::require_within_record(rise_, rate_, {start_time_, window});
  const auto part = detail::within_window(sums_, rate_, {start_time_, window}).samples;
  const auto first = static_cast<double>(part.data() - sums_.data());
  const auto count = static_cast<double>(part.size());
  // The weights of k terms sum to √k, which gives the weight of each step of the temperature.
  const auto weight = [&](double i) {
    return (std::sqrt(std::max(first + count - i, 0.0)) - std::sqrt(std::max(first - i, 0.0))) /
           count;
  };
  const auto level_samples = std::max(0.75 * static_cast<double>(onset_), 1.0);
  double squares = square(weight(1)) / level_samples;
  for (std::size_t i = 1; static_cast<double>(i) < first + count; ++i) {
    squares += square(weight(static_cast<double>(i)) - weight(static_cast<double>(i + 1)));
  }
  // Like windows of a long baseline show what hum and other slow noise do.
  const std::size_t windows = onset_ * 9 / 10 / part.size();
  double shown = 0;
  for (std::size_t k = 0; k < windows && windows >= 4; ++k) {
    shown += square(level_of(std::span(sums_).subspan(k * part.size(), part.size())).mean) /
             static_cast<double>(windows);
  }
  const double scale = factor_.value();
  const auto noise =
      measure("noise", 0.0,
              standard(std::abs(scale) * std::sqrt(std::max(square(slow_noise_) * squares, shown)))
                  .as_random());
  const auto drift =
      as_input("drift of the baseline", scale * drift_ * std::sqrt(first + count / 2));
  auto mean = factor_ * (std::accumulate(part.begin(), part.end(), 0.0) / count) + noise + drift;
  if (undithered_step_ > 0) {
    // The baseline's rounding is a false step at the onset. At the window's ends, the rounding of
    // a slow rise is a sawtooth, each tooth of which lasts `dwell` samples.
    const auto onset = static_cast<double>(onset_);
    const double steps =
        std::abs(rise_until(window.high) / gauge_.scale.value()) / undithered_step_;
    const double dwell = 2 * std::max(first + count - onset, 1.0) / std::max(steps, 1.0);
    mean += measure("rounding", 0.0,
                    resolution(std::abs(scale) * undithered_step_ *
                               std::hypot(weight(onset), std::sqrt(dwell) / count)));
  }
  return with_warnings(mean, warnings_until(window.high));
}

AEROMETRY_INLINE double surface_heating::rise_until(double time) const {
  const auto [low, high] = std::ranges::minmax(
      detail::within_window(rise_, rate_, {start_time_, {{start_time_, time}}}).samples);
  return gauge_.scale.value() * (high > -low ? high : low);
}

AEROMETRY_INLINE diagnostic_list surface_heating::warnings_until(double time) const {
  using namespace detail;
  diagnostic_list found;
  const double rise = rise_until(time);
  // Heating that began long before looks like a drift, which then makes up much of the rise.
  const double drift =
      std::abs(gauge_.scale.value()) * drift_.expanded_uncertainty() * (time - start_time_) * rate_;
  if (!is_heated_) {
    found.add(
        warning("no_heating", "The temperature never leaves its noise, so no heating is found."));
  } else if (onset_ < shortest_quiet || (time > onset() && drift > std::abs(rise) / 2)) {
    found.add(warning("no_quiet_start",
                      "The temperature moves from the record's start. If the heating began "
                      "earlier, or that is a drift, the flux is wrong."));
  }
  if (is_heated_) {
    found.merge(
        doubt_pile_up(within_window(rise_, rate_, {start_time_, {{start_time_, time}}}).samples,
                      std::copysign(1.0, rise * gauge_.scale.value()), "The temperature's rise"));
  }
  constexpr double large_rise = 50;  // K
  if (std::abs(rise) > large_rise) {
    found.add(warning("large_temperature_rise", "The surface changes by over ", large_rise,
                      " K. The thermal product is then no longer constant, which the uncertainty "
                      "does not hold."));
  }
  if (gauge_.substrate && time - onset() > gauge_.substrate->penetration_time()) {
    found.add(warning("past_penetration", "The heat reaches the back of the substrate ",
                      format_number(gauge_.substrate->penetration_time(), 3),
                      " s after the onset, its penetration time. From ",
                      format_number(onset() + gauge_.substrate->penetration_time(), 4),
                      " s on, the flux is in doubt."));
  }
  if (gauge_.thermal_product.standard_uncertainty() == 0) {
    found.add(
        warning("calibration_not_stated",
                "No error is stated for the thermal product, to which the flux is proportional. A "
                "calibration leaves about 5 %, and a handbook 10 % or more."));
  }
  return found;
}

}  // namespace aerometry
