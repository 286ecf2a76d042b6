#pragma once
// The bodies of shock_tube/blast.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/blast.hpp>
#include <aerometry/shock_tube/detail/blast_trace.hpp>
#include <aerometry/signal/detail/clipping.hpp>
#include <aerometry/uncertainty/array_arithmetic.hpp>
#include <aerometry/uncertainty/fit.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// For what is fitted to a blast, whose misfit is judged here.
[[nodiscard]] inline measured<double> without_warnings(const measured<double>& x) {
  return {x.value(), x.gradient().without_doubts()};
}

/// Works on a wave that rises.
class blast_analyser {
 public:
  blast_analyser(std::span<const double> record, double rate, const blast_options& options)
      : record_(record),
        options_(options),
        trace_(record, rate, options),
        edge_(trace_.edge),
        length_(trace_.crossing - edge_.foot()),
        zero_error_(trace_.zero_error(edge_.foot() + length_ / 2)),
        front_delay_(measure("place of the front", 0.0,
                             rectangular(std::clamp(1.5 - edge_.width(), 0.0, 1.0) / (2 * rate)))) {
  }

  [[nodiscard]] blast_wave run() {
    constexpr double fewest_samples = 20;
    require(length_ >= fewest_samples, "the positive phase has only ", std::round(length_),
            " samples; it needs ", fewest_samples);
    wave_.arrival_time =
        edge_.arrival("arrival", options_.start_time, trace_.rate) +
        measure("start of the front", 0.0, bias(0.55 * edge_.width() / trace_.rate));
    wave_.baseline =
        trace_.zero.value_at(edge_.foot() / trace_.rate) - trace_.direction * zero_error_;
    if (trace_.precursor) {
      wave_.warnings.add(
          warning("front_passed_over", "A brief pulse at ",
                  format_number(options_.start_time + trace_.precursor->foot() / trace_.rate, 4),
                  " s is passed over as a precursor, and the baseline is taken before it."));
    }
    check_baseline();
    read_peak();
    choose_window();
    fit();
    require(wave_.fitted.peak > 0 && wave_.positive_duration > 0, coded("no_blast"),
            "the record does not decay as a blast does from its front at ",
            wave_.arrival_time.value(), " s");
    remove_overshoot_of_second();
    read_impulse();
    read_negative_phase();
    return signed_as_recorded();
  }

 private:
  static constexpr double bins_in_fit = 400;
  static constexpr double latest_start = 0.3;  ///< of the positive phase, however long it rings

  /// Real waves are off by up to about the share of the decay that is extrapolated.
  static constexpr double error_per_share = 1.5;

  /// Only a baseline of six positive phases shows what hum does to the results.
  void check_baseline() {
    constexpr double ample = 6;
    constexpr double notable = 0.003;  // of the peak
    const double end = trace_.precursor.value_or(edge_).safely_before();
    const auto quiet = trace_.bins(0, end, length_ / 8);
    if (end >= ample * length_ || quiet.values.size() < 4) {
      return;
    }
    const auto line = fit_polynomial(quiet.times, quiet.values, 1);
    std::vector<double> bends(quiet.values.size());
    std::ranges::transform(quiet.times, quiet.values, bends.begin(),
                           [&](double time, double x) { return x - line.predict(time).value(); });
    const double swing = level_of(bends).rms;
    const double by_noise =
        white_noise_of(record_.first(static_cast<std::size_t>(end))) / std::sqrt(length_ / 8);
    if (swing > std::max(4 * by_noise, notable * std::abs(edge_.height))) {
      wave_.warnings.add(warning("restless_baseline", "The baseline swings slowly by ",
                                 percentage(swing / std::abs(edge_.height)),
                                 " of the peak, as with hum. The uncertainties may not hold that, "
                                 "since it is shorter than six positive phases."));
    }
  }

  void read_peak() {
    const auto phase = std::span(trace_.rise).first(static_cast<std::size_t>(trace_.crossing));
    const auto top =
        std::max_element(phase.begin() + static_cast<std::ptrdiff_t>(edge_.quarter), phase.end());
    try {
      require_unclipped(record_.first(phase.size()), trace_.direction, "The record");
      wave_.recorded_peak =
          measure("noise of the peak", *top, standard(trace_.zero.noise()).as_random()) +
          zero_error_;
    } catch (const input_error& clipped) {
      const double limit = record_[static_cast<std::size_t>(top - phase.begin())];
      const auto before = record_.first(phase.size());
      clipped_until_ =
          static_cast<double>(before.rend() - std::find(before.rbegin(), before.rend(), limit));
      wave_.warnings.add(warning(
          "clipped", clipped,
          ". So there is no recorded peak, and the fit stands in for that part of the impulse."));
    }
  }

  void choose_window() {
    constexpr double decay_times = 4;
    const auto& gauge = options_.gauge;
    const double ringing =
        gauge ? decay_times * trace_.rate /
                    (2 * pi * gauge->natural_frequency *
                     std::min(gauge->damping_ratio, 1 / (2 * gauge->damping_ratio)))
              : 0;
    window_ = {std::max(std::min(std::max(trace_.end_of_ringing(), edge_.foot() + ringing),
                                 edge_.foot() + latest_start * length_),
                        clipped_until_),
               trace_.crossing};
    // A shock rises as the first did, and not as the return from the suction does.
    const auto next = std::ranges::find_if(trace_.fronts, [&](const front& each) {
      return each.foot() > window_.low && each.width() < 8 * std::max(edge_.width(), 1.0);
    });
    if (next != trace_.fronts.end()) {
      // It stands on the decay, which falls as it arrives.
      const double top = trace_.direction * (next->before + next->height -
                                             trace_.zero.value_at(next->foot() / trace_.rate));
      const auto below = trace_.bins(next->safely_before() - 3, next->safely_before(), 1);
      wave_.second = {
          next->arrival("second arrival", options_.start_time, trace_.rate) +
              measure("start of the second front", 0.0, bias(0.55 * next->width() / trace_.rate)),
          measure("second shock", top - level_of(below.values).mean,
                  standard(std::sqrt(2.0) * trace_.zero.noise()).as_random())};
      is_interrupted_ = next->foot() < trace_.crossing;
    }
    if (is_interrupted_) {
      window_.high = next->safely_before();
      wave_.warnings.add(warning("second_shock",
                                 "A second shock arrives within the positive phase. The fit ends "
                                 "before it; the duration and the impulse hold both."));
    }
    if (const auto& stated = options_.window) {
      window_ = {(stated->low - options_.start_time) * trace_.rate,
                 (stated->high - options_.start_time) * trace_.rate};
      require(window_.low >= edge_.foot() && window_.high < static_cast<double>(record_.size()),
              about_option("blast_options::window"), "the window must lie between the arrival, at ",
              wave_.arrival_time.value(), " s, and the record's end");
    }
    require(window_.high - window_.low >= 12, about_option("blast_options::window"),
            "fewer than 12 samples lie between the ringing and the end of the decay, so nothing "
            "can be fitted");
    wave_.window = {options_.start_time + window_.low / trace_.rate,
                    options_.start_time + window_.high / trace_.rate};
  }

  /// The record's own zero crossing [s], by a parabola through the end of the positive phase.
  [[nodiscard]] measured<double> recorded_duration() const {
    const double rough = trace_.time_at(trace_.crossing);
    const auto end = trace_.bins(trace_.crossing - 0.3 * length_, trace_.crossing + 0.02 * length_,
                                 length_ / bins_in_fit);
    const auto curve = fit_polynomial(end.times, end.values, 2);
    const auto slope = without_warnings(curve.parameters[1] + 2 * rough * curve.parameters[2]);
    // A tail that only sinks into the noise has no crossing to speak of.
    if (-slope.value() < 2 * slope.expanded_uncertainty()) {
      return measure("end of the tail", 1.25 * rough, bias(rough / 2));
    }
    const auto rest =
        -(without_warnings(curve.predict(rough)) + trace_.zero_error(trace_.crossing)) /
        slope.value();
    // The tangent of a bent tail falls short.
    const double bend =
        std::abs(curve.parameters[2].value() * square(rest.value()) / slope.value());
    return as_input("zero crossing",
                    rough + rest + measure("bend of the tail", 0.0, bias(3 * bend)));
  }

  void fit() {
    const auto data =
        trace_.bins(window_.low, window_.high, (window_.high - window_.low) / bins_in_fit);
    const auto pressures =
        measure_rows("rise", data.values, {}) + trace_.zero_error(edge_.foot()) +
        measure_rows("time", data.times, {}) *
            (trace_.zero_error(edge_.foot() + trace_.rate) - trace_.zero_error(edge_.foot()));
    const auto recorded = recorded_duration();
    friedlander<measured<double>> found;
    bool is_free = false;
    try {
      found = fit_friedlander(data.times, pressures);
      is_free = found.duration > 0.75 * trace_.time_at(window_.high) &&
                found.duration < 1.25 * recorded.value() + recorded.expanded_uncertainty();
    } catch (const solve_error&) {
      is_free = false;
    }
    if (!is_free) {
      // The decay number makes up for an error of the duration that is held.
      constexpr double step = 0.01;
      found = fit_friedlander(data.times, pressures, recorded.value());
      const auto longer = fit_friedlander(data.times, pressures, (1 + step) * recorded.value());
      found.decay +=
          (longer.decay - found.decay).value() * variation(recorded) / (step * recorded.value());
    }
    found = {without_warnings(found.peak), is_free ? without_warnings(found.duration) : recorded,
             without_warnings(found.decay)};
    const friedlander<double> plain{found.peak.value(), found.duration.value(),
                                    found.decay.value()};
    const double miss = notable_miss(data, plain);
    auto [shape, lag] = check_start(plain, found.peak.standard_uncertainty(), miss);
    lag += front_delay_;
    found.peak += plain.peak * shape;
    found.decay += 2 * shape;  // which leaves the middle of the decay where it is
    wave_.fitted = found.from(lag);

    // The fit knows the crossing better, unless the wave has another shape there.
    constexpr double parabola_error = 0.003;
    const double apart = std::abs((found.duration - recorded).value());
    const bool agrees = apart < recorded.expanded_uncertainty() + parabola_error * plain.duration;
    end_ = agrees && !is_interrupted_
               ? found.duration + measure("shape near the crossing", 0.0, bias(1.5 * apart))
               : recorded + measure("shape near the crossing", 0.0,
                                    bias(parabola_error * recorded.value()));
    wave_.positive_duration = end_ - lag;
  }

  /// The gauge overshoots, or falls short, at the second front as it does at the first.
  void remove_overshoot_of_second() {
    if (wave_.second) {
      // The two fronts are sampled at other phases, and decay at other rates.
      constexpr double unlike = 0.05;
      const auto ratio = wave_.fitted.peak / std::abs(edge_.height);
      const double limit = clipped_until_ > 0 ? 0.5 : unlike + 0.2 * std::abs(ratio.value() - 1);
      wave_.second->height *= (clipped_until_ > 0 ? 1.0 : ratio) *
                              measure("response to the second front", 1.0, bias(limit));
    }
  }

  /// The RMS of the residuals over the peak, with a warning; or 0 if the noise explains them.
  [[nodiscard]] double notable_miss(const binned_trace& data, const friedlander<double>& fitted) {
    std::vector<double> misses(data.values.size());
    std::ranges::transform(data.times, data.values, misses.begin(), [&](double time, double value) {
      return value - fitted.pressure(time);
    });
    constexpr double notable = 0.005;  // of the peak
    if (const double miss = level_of(misses).rms;
        miss > std::max(3 * data.noise, notable * fitted.peak)) {
      wave_.warnings.add(warning("poor_fit", "The decay misses Friedlander's by ",
                                 percentage(miss / fitted.peak),
                                 " of the peak, more than its noise."));
      return miss / fitted.peak;
    }
    return 0;
  }

  struct wave_start {
    measured<double> shape;  ///< 0, with the relative error of the fitted peak
    measured<double> lag;  ///< s, from the foot to where a sudden front would give the same impulse
  };

  /// A wave of another shape is fitted as well, but extrapolated wrongly. The part that still rings
  /// shows by how much, once it is smoothed: a parabola through its misses runs back to the
  /// arrival.
  [[nodiscard]] wave_start check_start(const friedlander<double>& fitted, double peak_deviation,
                                       double miss) {
    const double deviation = trace_.smoothing();
    const double first = edge_.foot() + 3.5 * deviation;
    const double last = std::min(std::max(first + 10 * deviation, edge_.foot() + 0.1 * length_),
                                 window_.high - 3.5 * deviation);
    const double width = std::max(edge_.width(), 0.5) / trace_.rate;
    if (clipped_until_ > 0 || last < first + 4 * deviation) {
      if (clipped_until_ == 0) {
        wave_.warnings.add(warning("slow_gauge", "The decay lasts only ",
                                   std::round((window_.high - edge_.foot()) / (2 * edge_.width())),
                                   " rise times, too few to check its shape. The fitted peak's "
                                   "uncertainty is a rough bound."));
      }
      return {measure("shape of the wave", 0.0,
                      bias(error_per_share * (window_.low - edge_.foot()) / length_)),
              measure("rise of the front", 0.0, bias(1.5 * width))};
    }
    const auto places = evenly_spaced(
        first, last, static_cast<std::size_t>(std::min(2 * (last - first) / deviation, 200.0)));
    const auto early = fit_polynomial(
        tabulate(places.size(), [&](std::size_t k) { return trace_.time_at(places(k)); }),
        tabulate(places.size(),
                 [&](std::size_t k) {
                   return trace_.smooth_miss([&](double time) { return fitted.pressure(time); },
                                             places(k));
                 }),
        2);
    const auto misses = values_of(early.parameters);
    const double change = misses[0] / fitted.peak;
    const double lag =
        -trace_.missed_impulse(
            [&](double time) { return fitted.pressure(time) + polynomial_model()(time, misses); },
            first) /
        (fitted.peak + misses[0]);
    // A parabola's variance at x, on points from -1 to 1, is Σ (2k + 1) Pₖ(x)² times their mean's.
    const double x = (first + last - 2 * edge_.foot()) / (last - first);
    const double leverage = 1 + 3 * square(x) + 5 * square(1.5 * square(x) - 0.5);
    const double noise = trace_.zero.noise() * std::sqrt(leverage / (last - first)) / fitted.peak;
    constexpr double notable = 0.03;
    const bool differs = std::abs(change) > 2.5 * std::hypot(noise, peak_deviation / fitted.peak);
    if (differs && std::abs(change) > notable) {
      wave_.warnings.add(warning("poor_fit",
                                 "The wave is not Friedlander's: its start points to a peak ",
                                 percentage(std::abs(change)), change > 0 ? " above" : " below",
                                 " the fitted one, whose uncertainty holds that."));
    }
    const double hidden = (first - edge_.foot()) / length_;
    // A parabola falls short of a steep decay, and the more so the further it reaches. Where the
    // fit starts early it shares the misses out, and they grow towards the arrival.
    constexpr double peak_over_miss = 8;
    double limit = std::max((1.6 + 8 * hidden) * std::abs(change), peak_over_miss * miss);
    if (constexpr double most_hidden = 0.07; hidden > most_hidden && edge_.width() > 1) {
      limit = std::max(limit, differs || miss > 0 ? error_per_share * hidden : 0);
      wave_.warnings.add(warning("slow_gauge", "The gauge's rise hides the shape of the first ",
                                 percentage(hidden),
                                 " of the decay. The fitted peak's uncertainty may not hold a "
                                 "spike or a reflection within that."));
    }
    return {measure("shape of the wave", 0.0, bias(limit)),
            measure("rise of the front", lag,
                    bias(0.15 * std::abs(lag) + 0.1 * width +
                         std::hypot(change / 4, noise) * trace_.time_at(first)))};
  }

  void read_impulse() {
    const double duration = end_.value();
    const double first = clipped_until_ > 0 ? window_.low : edge_.safely_before();
    wave_.positive_impulse =
        trace_.impulse(first, edge_.foot() + duration * trace_.rate) + zero_error_ * duration;
    if (clipped_until_ > 0) {
      wave_.positive_impulse +=
          wave_.fitted.positive_impulse() -
          wave_.fitted.from(trace_.time_at(std::round(first))).positive_impulse();
    }
    const double tail = end_.expanded_uncertainty();
    wave_.positive_impulse +=
        measure(
            "end of the phase", 0.0,
            bias(std::abs(wave_.fitted.pressure(std::max(wave_.fitted.duration.value() - tail, 0.0))
                              .value()) *
                 tail / 2)) -
        std::abs(edge_.height) * front_delay_;
  }

  void read_negative_phase() {
    constexpr double longest = 30;  // positive phases
    const double width = length_ / 8;
    const auto data = trace_.bins(trace_.crossing, trace_.crossing + longest * length_, width);
    const auto lowest = std::ranges::min_element(data.values);
    const auto zero_error = trace_.zero_error(trace_.crossing + 2 * length_);
    if (data.values.size() < 3 || -*lowest < 6 * data.noise +
                                                 2 * zero_error.expanded_uncertainty() +
                                                 1e-3 * std::abs(edge_.height)) {
      return;
    }
    wave_.warnings.merge(doubt_pile_up(record_, -trace_.direction, "The suction"));
    // By then a suction has lost half its depth, unless its decay number is below 0.6. Most have
    // all but ended, as the fit tells.
    constexpr double latest_return = 4.5;   // positive phases
    constexpr double all_but_ended = 0.08;  // of the depth
    const double expected = -wave_.fitted.pressure(data.times.back()).value();
    const double most_left = std::clamp(3 * expected, -all_but_ended * *lowest, -*lowest / 2);
    if (const auto late = static_cast<std::size_t>(latest_return * length_ / std::floor(width));
        late < data.values.size() &&
        -data.values.back() >
            std::max(most_left, 4 * data.noise + 2 * zero_error.expanded_uncertainty())) {
      wave_.warnings.add(
          warning("zero_shift", "The record ends ",
                  percentage(-data.values.back() / std::abs(edge_.height)),
                  " of the peak short of its baseline. If the gauge's zero has shifted, as with "
                  "heat or an AC coupling, the duration and the impulse are too low."));
    }
    if (lowest + 1 == data.values.end()) {
      return;
    }
    // The least of several bins is low by chance, and a bin is shallower than the curve.
    auto& found = wave_.negative.emplace(
        negative_phase{measure("negative peak", *lowest, standard(1.5 * data.noise).as_random(),
                               bias(percent(0.5))) +
                       zero_error});
    const auto back_to = [&](double share) {
      return static_cast<std::size_t>(
          std::find_if(lowest, data.values.end(), [&](double x) { return x > share * *lowest; }) -
          data.values.begin());
    };
    // It returns so gently that its end is known only from how long its last third takes.
    if (const std::size_t end = back_to(0.02); end < data.times.size()) {
      const double limit = data.times[end] - data.times[back_to(0.3)] + width / trace_.rate;
      const double start = end_.value();
      const auto last = measure("end of the negative phase", data.times[end], bias(limit));
      found.duration = last - end_;
      found.impulse = trace_.impulse(edge_.foot() + start * trace_.rate,
                                     edge_.foot() + data.times[end] * trace_.rate) +
                      zero_error * (last.value() - start) +
                      std::min(0.02 * *lowest, -data.noise) * variation(last);
    }
  }

  [[nodiscard]] blast_wave signed_as_recorded() {
    const auto finish = [&](measured<double>& x, double sign) {
      x = with_warnings(x * sign, wave_.warnings);
    };
    const double sign = trace_.direction;
    finish(wave_.fitted.peak, sign);
    finish(wave_.positive_impulse, sign);
    finish(wave_.positive_duration, 1);
    finish(wave_.fitted.decay, 1);
    if (wave_.recorded_peak) {
      finish(*wave_.recorded_peak, sign);
    }
    if (auto& negative = wave_.negative) {
      finish(negative->peak, sign);
      if (negative->impulse) {
        finish(*negative->impulse, sign);
      }
    }
    if (wave_.second) {
      finish(wave_.second->height, sign);
    }
    return wave_;
  }

  std::span<const double> record_;
  const blast_options& options_;
  blast_trace trace_;
  const front& edge_;
  double length_;  ///< of the positive phase, roughly
  measured<double> zero_error_;
  measured<double>
      front_delay_;  ///< s; a front within one step may lie anywhere between the two samples
  double clipped_until_ = 0;
  bool is_interrupted_ = false;
  interval window_;
  measured<double> end_;  ///< s, of the positive phase, from the foot
  blast_wave wave_;
};

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE blast_wave analyse_blast(const numbers& record, double rate,
                                          const blast_options& options) {
  detail::require_rate(rate);
  detail::require_positive(options.time_constant.value_or(1), "the time constant");
  if (options.gauge) {
    options.gauge->validate();
  }
  return detail::blast_analyser(record.span(), rate, options).run();
}

}  // namespace aerometry
