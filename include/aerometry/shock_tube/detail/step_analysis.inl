#pragma once
// The bodies of shock_tube/step_analysis.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/detail/step_fit.hpp>
#include <aerometry/shock_tube/detail/step_misfits.hpp>
#include <aerometry/shock_tube/detail/trace_checks.hpp>
#include <aerometry/shock_tube/step_analysis.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <string_view>

namespace aerometry::detail::step_limits {

// In parts of the plateau.
inline constexpr double least_drift = 0.005;   ///< less is within any dynamic calibration
inline constexpr double least_mode = 0.005;    ///< likewise, for the amplitude of a second mode
inline constexpr double least_quantum = 1e-3;  ///< a finer step of the recorder does not matter
inline constexpr double poor_fit = 0.02;       ///< an RMS miss beyond which the model is given up
inline constexpr double doubtful_fit = 0.01;   ///< one beyond which a rise may be the pressure's
inline constexpr double least_ringing = 0.02;  ///< a scatter behind the front that may be ringing

inline constexpr double clear_shift = 2;      ///< in its own deviations
inline constexpr double deadbeat = 0.7;       ///< the damping at which a step hardly rings
inline constexpr double linear_shift = 0.25;  ///< of the frequency or the damping
/// What is left of a correction for the rise: a front that nears its level slowly lasts into the
/// decay.
inline constexpr double remaining_share = 0.05;

// In deviations of the noise. Two RMS values of n samples of noise differ by 1 / sqrt(n).
inline constexpr double misfit_deviations = 3;
inline constexpr double poor_fit_noise = 2;
inline constexpr double ringing_noise = 2.5;  ///< 8 samples of noise hardly scatter as much

/// The noise behind a front is judged from the correlation before it, which holds to about 22 %
/// (GUM G.4.2). So a drift of the plateau must be about four deviations.
inline constexpr double noise_dof = 10;

// A ramp is compared with the fit from before the foot to behind the rise, in widths of the front.
inline constexpr double ramp_lead = 2;
inline constexpr double ramp_tail = 5;
inline constexpr std::size_t ramp_samples = 2000;  ///< more take longer, and decide nothing else
inline constexpr std::size_t ringing_samples =
    8;  ///< two periods of the fastest that can be fitted

/// In steps of the recorder. Rounding averages out only under noise of about half a step.
inline constexpr double dithering_noise = 0.52;
/// U95 of the natural frequency, over it. Beyond that the fit is not linear, as its errors assume.
inline constexpr double linear_uncertainty = 0.12;

// Damping ratios.
inline constexpr double ringing_damping = 0.5;  ///< above it, the second swing is under 3 %
inline constexpr double suspect_damping = 0.3;  ///< above it, a slow pressure may pass for damping

// Widths of a front, in samples. A jump from one sample to the next has 0.5.
inline constexpr double no_rise = 0.6;
inline constexpr double barely_resolved = 1.5;
inline constexpr double resolved_without_ringing = 2;

/// In cycles per sample: fewer than four samples to a period do not show the ringing.
inline constexpr double highest_frequency = 0.25;
/// In widths of the first front, about one period. An earlier front is part of the same rise.
inline constexpr double second_shock_delay = 6;
/// A front that rises so many times as fast shows that the transducer did not limit this one.
inline constexpr double faster_front = 3;

}  // namespace aerometry::detail::step_limits

namespace aerometry::detail {

/// The time [s] at which a step response first reaches a fraction of its plateau.
[[nodiscard]] inline measured<double> time_to_reach(double fraction,
                                                    const measured_dynamics& system) {
  const double zeta = system.damping_ratio.value();
  // A time, in natural periods, by which the response has passed 90 %: its first peak, or with
  // heavy damping a bound from the slow time constant, which is below ζ / π periods.
  const double cycles = zeta < 0.9 ? 0.5 / std::sqrt(1 - zeta * zeta) : zeta + 1;
  return find_root(
             [fraction]<class T>(const T& time, const T& damping) {
               return second_order<T>{T(1.0), T(1.0), damping}.step_response(time) - fraction;
             },
             {0, cycles}, system.damping_ratio) /
         system.natural_frequency;
}

[[nodiscard]] inline double rms_about_zero(std::span<const double> x) {
  return std::sqrt(moments_about(x).squares / static_cast<double>(x.size()));
}

/// Sets the dynamics, and returns all the fit's parameters.
inline measured_list set_dynamics(step_analysis& step, const least_squares_solution& solution,
                                  double deviation, double rate) {
  const auto dof =
      static_cast<double>(solution.residuals.values.size() - solution.parameters.size());
  auto p = inputs_from_factor(
      {"baseline", "arrival sample", "plateau", "cycles per sample", "damping_ratio"},
      solution.parameters, scaled(solution.error_factor, deviation), {dof, error_kind::random});
  step.dynamics = {1.0, as_input("natural_frequency", p[step_fitter::frequency] * rate),
                   p[step_fitter::damping]};
  return p;
}

inline void warn_of_second_mode(step_analysis& step, const least_squares_solution& decay,
                                double rate) {
  const auto mode = mode_in_misses(decay, decay.parameters[step_fitter::frequency]);
  if (mode && mode->amplitude > step_limits::least_mode * std::abs(step.plateau.value())) {
    step.warnings.add(warning("second_mode", "The transducer has a second mode, near ",
                              format_number(round_to_digits(rate * mode->frequency, 2)),
                              " Hz, which its dynamics leave out. Compensation will amplify it."));
  }
}

/// For a trace that is no second-order step: the levels and times as recorded, and the dynamics
/// from the free decay after the first peak, which does not depend on how the ringing was excited.
inline void describe_as_recorded(step_analysis& step, const step_fitter& fit,
                                 std::span<const double> samples, const front& edge, double rate,
                                 double start_time) {
  auto quiet = samples.subspan(
      fit.first(),
      std::max(std::min(fit.onset(), static_cast<std::size_t>(std::max(edge.safely_before(), 0.0))),
               fit.first() + 1) -
          fit.first());
  quiet = quiet.first(count_before_foot(quiet));
  const auto level = level_of(quiet);
  const auto fitted_baseline = step.baseline;
  step.noise = level.rms;
  step.baseline = measure(
      "baseline", level.mean,
      standard(quiet.size() < 2 ? 0.0 : from_record("baseline", quiet).mean.standard_uncertainty())
          .as_random());
  step.arrival_time = edge.arrival("arrival", start_time, rate);
  const auto response = samples.subspan(fit.onset(), fit.end() - fit.onset());
  const auto top = edge.height > 0 ? std::max_element(response.begin(), response.end())
                                   : std::min_element(response.begin(), response.end());
  step.peak = measure("recorded peak", *top, standard(level.rms).as_random()) - step.baseline;
  auto decay = fit.free_decay(fit.onset() + static_cast<std::size_t>(top - response.begin()));
  if (decay && decay->parameters[step_fitter::damping] >= step_limits::ringing_damping) {
    decay.reset();
  }
  if (decay) {
    const auto& misses = decay->residuals.values;
    const auto p =
        set_dynamics(step, *decay, rms_about_zero(misses) * correlation_widening(misses), rate);
    step.plateau = p[step_fitter::baseline] + p[step_fitter::plateau] - step.baseline;
    warn_of_second_mode(step, *decay, rate);
  } else {
    step.plateau += fitted_baseline - step.baseline;
  }

  step.warnings.add(warning("poor_fit", "The fit is poor: a second-order step misses the trace by ",
                            format_number(100 * step.residual, 2),
                            " % of the plateau, RMS. Arrival, peak and overshoot are as "
                            "recorded; the dynamics are those of ",
                            decay ? "the ringing after the peak." : "the nearest model."));
}

inline void correct_dynamics(step_analysis& step, const measured<double>& of_frequency,
                             const measured<double>& of_damping) {
  auto& [gain, frequency, damping] = step.dynamics;
  frequency = as_input("natural_frequency", frequency + of_frequency);
  damping = as_input("damping_ratio", damping + of_damping);
}

/// A front that takes time to rise excites less ringing than a step, which the fit takes for more
/// damping or a lower frequency. The free decay does not depend on that, so it is taken where it
/// clearly differs. Returns the fit, with the misses of what is taken.
[[nodiscard]] inline least_squares_solution prefer_free_decay(step_analysis& step,
                                                              const step_fitter& fit,
                                                              double deviation, double rate) {
  auto used = fit.solution();
  const auto& p = used.parameters;
  // It starts past the first peak, or after one decay time if little would be left by then.
  const double radians = std::min(1.5 * pi, 1 / std::abs(p[step_fitter::damping]));
  const auto decay = fit.free_decay(static_cast<std::size_t>(
      p[step_fitter::arrival] + radians / (2 * pi * p[step_fitter::frequency])));
  if (!decay) {
    return used;
  }
  warn_of_second_mode(step, *decay, rate);
  step_analysis free;
  const auto& misses = decay->residuals.values;
  const auto q = set_dynamics(
      free, *decay, std::min(deviation, rms_about_zero(misses) * correlation_widening(misses)),
      rate);
  const double more_damping = (step.dynamics.damping_ratio - free.dynamics.damping_ratio).value();
  const double less_frequency =
      (free.dynamics.natural_frequency - step.dynamics.natural_frequency).value();
  const auto is_clear = [](double change, const measured<double>& of) {
    return change > step_limits::misfit_deviations * of.standard_uncertainty();
  };
  if (!is_clear(more_damping, free.dynamics.damping_ratio) &&
      !is_clear(less_frequency, free.dynamics.natural_frequency)) {
    return used;
  }
  const auto remainder = [](double change) {
    return measure("rise of the front", 0.0,
                   standard(step_limits::remaining_share * std::abs(change)));
  };
  step.dynamics = free.dynamics;
  correct_dynamics(step, remainder(less_frequency), remainder(more_damping));
  step.plateau = q[step_fitter::baseline] + q[step_fitter::plateau] - step.baseline;
  // The rise itself, which begins before the fitted arrival, tells nothing more.
  auto& all = used.residuals.values;
  const auto rise = std::copy_backward(misses.begin(), misses.end(), all.end());
  const auto since_onset =
      rise - all.begin() - static_cast<std::ptrdiff_t>(fit.onset() - fit.first());
  std::fill(rise - std::clamp<std::ptrdiff_t>(2 * since_onset, 0, rise - all.begin()), rise, 0.0);
  used.sum_of_squares = sum_of_squares(all);
  return used;
}

/// Allows for a finite rise and for hum in the dynamics, and returns the same for the plateau. A
/// shift is made if it is small enough to be linear, and in the dynamics only if it is clear. Any
/// other is an error.
[[nodiscard]] inline measured<double> allow_for_rise_and_hum(step_analysis& step,
                                                             const step_fitter& fit,
                                                             bool fit_is_linear, double deviation,
                                                             double rate) {
  const auto found =
      shifts_by_misfits(prefer_free_decay(step, fit, deviation, rate), fit.effect_of_rise());
  const auto& p = fit.solution().parameters;
  const auto is_small = [&](step_fitter::parameter which) {
    return std::abs(found.shifts[which]) < step_limits::linear_shift * std::abs(p[which]);
  };
  const bool is_linear =
      fit_is_linear && is_small(step_fitter::frequency) && is_small(step_fitter::damping);
  const auto shift = [&](step_fitter::parameter which) {
    const double size = found.shifts[which];
    const double error = found.errors[which];
    const bool is_made = is_linear && (which == step_fitter::plateau ||
                                       std::abs(size) > step_limits::clear_shift * error);
    // The true shapes are not known. The less the ringing, the more of a shift they may leave.
    const double left =
        is_linear ? std::min(p[step_fitter::damping] / step_limits::deadbeat, 1.0) * size : size;
    return measure("rise, hum and drift", is_made ? size : 0.0,
                   standard(std::hypot(error, left)).as_random());
  };
  correct_dynamics(step, shift(step_fitter::frequency) * rate, shift(step_fitter::damping));
  return shift(step_fitter::plateau);
}

/// The recorder's step, if the noise is too weak to average it out; or else 0.
[[nodiscard]] inline double undithered_step(const step_analysis& step,
                                            std::span<const double> window) {
  const double quantum =
      recorder_step(window, step_limits::least_quantum * std::abs(step.plateau.value()));
  return step.noise < step_limits::dithering_noise * quantum ? quantum : 0.0;
}

/// Allows for what the fit takes for noise, but which does not average out. Without a drift, the
/// plateau takes its `correction`.
inline void allow_for_drift_and_rounding(step_analysis& step, const measured<double>& correction,
                                         std::span<const double> window,
                                         std::span<const double> before,
                                         std::span<const double> after) {
  const double plateau = std::abs(step.plateau.value());
  const double error_of_mean = rms_about_zero(after) * correlation_widening(before) /
                               std::sqrt(static_cast<double>(after.size()));
  if (const double drift = std::abs(drift_over(after, error_of_mean, step_limits::noise_dof));
      drift > step_limits::least_drift * plateau) {
    step.plateau += measure("drift", 0.0, bias(drift));
    step.warnings.add(warning(drift_code, about("the plateau"), "The plateau drifts by ",
                              format_number(100 * drift / plateau, 2),
                              " % over the window, or has hum. Its uncertainty holds that, but the "
                              "damping may be biased; a shorter window helps."));
  } else {
    step.plateau += correction;
  }
  if (const double quantum = undithered_step(step, window); quantum > 0) {
    const auto rounding = measure("rounding of the baseline", 0.0, resolution(quantum));
    step.baseline += rounding;
    step.plateau += measure("rounding of the plateau", 0.0, resolution(quantum)) - rounding;
    step.warnings.add(warning(
        "coarse_rounding",
        "The noise is below half a step of the recorder, so rounding does not average out. The "
        "levels' uncertainties hold that; those of the dynamics and the arrival are too small."));
  }
}

[[nodiscard]] inline diagnostic no_dynamics(std::string_view reason) {
  return warning("no_dynamics", "The trace does not show the transducer's dynamics: ", reason,
                 ". The natural frequency and the damping are no calibration.");
}

/// Whether some straight ramp between the fit's levels follows the rise better than the fit does.
[[nodiscard]] inline bool is_ramp(const step_fitter& fit, std::span<const double> samples,
                                  const front& edge) {
  const auto& p = fit.solution().parameters;
  const double width = edge.width();
  const std::size_t first = std::max(
      fit.first(),
      static_cast<std::size_t>(std::max(edge.foot() - step_limits::ramp_lead * width, 0.0)));
  const std::size_t end = std::min(
      fit.end(), static_cast<std::size_t>(edge.three_quarters + step_limits::ramp_tail * width));
  const auto miss_of = [&](const auto& model) {
    double squares = 0;
    for (std::size_t i = first; i < end; i += 1 + (end - first) / step_limits::ramp_samples) {
      squares += square(samples[i] - model(static_cast<double>(i)));
    }
    return squares;
  };
  const double of_fit = miss_of([&](double at) { return step_fitter::model(at, p); });
  constexpr std::size_t tries = 25;
  for (const double start :
       evenly_spaced(edge.foot() - width / 2, edge.foot() + width / 2, tries)) {
    for (const double stop :
         evenly_spaced(edge.three_quarters, edge.three_quarters + width, tries)) {
      const auto ramp = [&](double at) {
        return p[step_fitter::baseline] +
               p[step_fitter::plateau] * std::clamp((at - start) / (stop - start), 0.0, 1.0);
      };
      if (miss_of(ramp) < of_fit) {
        return true;
      }
    }
  }
  return false;
}

/// `samples` start at `start_time`.
[[nodiscard]] inline step_analysis describe_step(const step_fitter& fit,
                                                 std::span<const double> samples, const front& edge,
                                                 double rate, double start_time) {
  const auto& misses = fit.solution().residuals.values;
  const auto before = std::span(misses).first(fit.onset() - fit.first());
  const auto after = std::span(misses).subspan(before.size());
  step_analysis step;
  step.noise = rms_about_zero(before);
  // Noise alone is estimated from every sample, a misfit from those that show it.
  const bool misfit =
      rms_about_zero(after) >
      step.noise * (1 + step_limits::misfit_deviations /
                            std::sqrt(static_cast<double>(std::min(before.size(), after.size()))));
  const auto scatter = misfit ? after : std::span(misses);
  // The fit's five parameters take as many degrees of freedom.
  const auto count = static_cast<double>(misses.size());
  const double deviation =
      rms_about_zero(scatter) * std::sqrt(count / (count - 5)) * correlation_widening(scatter);
  const auto p = set_dynamics(step, fit.solution(), deviation, rate);
  step.baseline = p[step_fitter::baseline];
  step.arrival_time = start_time + p[step_fitter::arrival] / rate;
  step.plateau = p[step_fitter::plateau];
  step.window = {start_time + static_cast<double>(fit.first()) / rate,
                 start_time + static_cast<double>(fit.end() - 1) / rate};
  step.residual = rms_about_zero(after) / std::abs(step.plateau.value());
  step.fitted = [best = fit.solution().parameters, start_time, rate](double time) {
    return step_fitter::model((time - start_time) * rate, best);
  };
  const bool poor = step.residual > step_limits::poor_fit &&
                    rms_about_zero(after) > step_limits::poor_fit_noise * step.noise;
  const auto& natural = step.dynamics.natural_frequency;
  const bool is_linear =
      natural.expanded_uncertainty() <= step_limits::linear_uncertainty * natural.value();
  const auto window = samples.subspan(fit.first(), misses.size());
  measured<double> correction;
  if (poor) {
    describe_as_recorded(step, fit, samples, edge, rate, start_time);
  } else if (undithered_step(step, window) == 0) {  // or else the misses are those of rounding
    correction = allow_for_rise_and_hum(step, fit, is_linear, deviation, rate);
  }
  const auto& zeta = step.dynamics.damping_ratio;
  step.ringing_frequency = zeta < 1 ? natural * sqrt(1 - zeta * zeta) : 0.0;
  step.rise_time = time_to_reach(0.9, step.dynamics) - time_to_reach(0.1, step.dynamics);
  allow_for_drift_and_rounding(step, correction, window, before, after);
  if (poor) {
    step.overshoot = step.peak / step.plateau - 1;
  } else {
    step.overshoot = zeta < 1 ? exp(-pi * zeta / sqrt(1 - zeta * zeta)) : 0.0;
    step.peak = step.plateau * (1 + step.overshoot);
  }
  const bool rings = step.dynamics.damping_ratio < step_limits::ringing_damping &&
                     square(step.overshoot.value()) * std::abs(step.plateau.value()) > step.noise;
  if (!is_linear || (!rings && edge.width() < step_limits::resolved_without_ringing)) {
    step.warnings.add(
        no_dynamics("too few samples show the rise or any ringing clear of the noise"));
    step.arrival_time = edge.arrival("arrival", start_time, rate);
  } else if (!rings && ((misfit && step.residual > step_limits::doubtful_fit) ||
                        is_ramp(fit, samples, edge))) {
    step.warnings.add(no_dynamics("it does not ring, and its rise may be that of the pressure"));
    step.arrival_time = edge.arrival("arrival", start_time, rate);
  }
  return step;
}

/// For a step that cannot be fitted. Ringing that is too fast for the rate still raises the
/// scatter.
[[noreturn]] inline void fail_as_unresolved(std::span<const double> samples, const front& edge,
                                            double rate, const std::string& reason) {
  const auto behind = samples.subspan(
      std::min(static_cast<std::size_t>(edge.three_quarters) + 1, samples.size() - 1));
  const double scatter =
      level_of(behind.first(std::min(behind.size(), step_limits::ringing_samples))).rms;
  if (edge.width() < step_limits::barely_resolved &&
      scatter > std::max(step_limits::ringing_noise * edge.noise,
                         step_limits::least_ringing * std::abs(edge.height))) {
    fail_as_undersampled(rate);
  }
  fail<unresolved_step_error>("the trace does not show the transducer's dynamics: ", reason);
}

[[nodiscard]] inline step_fitter fitted_step(std::span<const double> samples, const front& edge,
                                             step_fitter::bounds range, double rate) {
  const auto* const too_fast = "the record is sampled too slowly to show its rise";
  if (edge.width() < step_limits::no_rise) {
    fail_as_unresolved(samples, edge, rate, too_fast);
  }
  require_unclipped(samples.first(range.limit), edge.height, "the record");
  try {
    step_fitter fit(samples, edge, range);
    if (fit.solution().parameters[step_fitter::frequency] > step_limits::highest_frequency) {
      fail_as_unresolved(samples, edge, rate, too_fast);
    }
    return fit;
  } catch (const solve_error& error) {
    // With so few samples in the rise, the rate is the likelier cause of the failure.
    fail_as_unresolved(samples, edge, rate,
                       edge.width() < step_limits::barely_resolved ? too_fast : error.what());
  }
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE step_analysis analyse_step(const numbers& record, double rate,
                                            const step_options& options) {
  const auto [samples, start_time] = detail::within_window(record.span(), rate, options);
  const double span = detail::span_of_trace(samples);
  const auto fronts = detail::lasting_fronts(samples, span);
  const auto edge = detail::first_reaching(fronts.begin(), fronts.end(), detail::step_share, span,
                                           &detail::front::height);
  if (edge == fronts.end()) {
    detail::fail<unresolved_step_error>(detail::coded("no_step"), "the record has no step of ",
                                        detail::percentage(detail::step_share), " of its span");
  }
  // A second shock ends the window.
  const auto later = std::ranges::upper_bound(
      fronts, edge->quarter + detail::step_limits::second_shock_delay * edge->width(), {},
      &detail::front::quarter);
  const auto next = detail::first_reaching(later, fronts.end(), detail::step_share, edge->height,
                                           &detail::front::height);
  const detail::step_fitter::bounds range{
      edge == fronts.begin()
          ? 0
          : static_cast<std::size_t>(detail::plateau_behind(samples, edge[-1], &*edge).data() -
                                     samples.data()),
      next == fronts.end()
          ? samples.size()
          : static_cast<std::size_t>(std::max(next->safely_before(), edge->three_quarters)),
      options.window.has_value()};
  const auto fit = detail::fitted_step(samples, *edge, range, rate);
  auto step = detail::describe_step(fit, samples, *edge, rate, start_time);
  if (edge != fronts.begin()) {
    step.warnings.add(detail::warning("front_passed_over", "A smaller front at ",
                                      start_time + fronts[0].foot() / rate,
                                      " s is passed over; set a window to analyse it."));
  }
  if (options.window && fit.end() < samples.size()) {
    step.warnings.add(detail::warning(
        "window_cut_short", "A second front ends the window early, at ", step.window.high, " s."));
  }
  if (step.dynamics.damping_ratio > detail::step_limits::suspect_damping) {
    const detail::front_finder whole(record.span(), detail::step_share * span);
    if (std::ranges::any_of(whole.fronts(), [&](const auto& each) {
          return detail::step_limits::faster_front * each.width() < edge->width();
        })) {
      step.warnings.add(detail::no_dynamics("another front rises over three times as fast"));
    }
  }
  detail::attach_warnings(step.warnings, step.baseline, step.arrival_time, step.plateau, step.peak,
                          step.overshoot, step.rise_time, step.ringing_frequency,
                          step.dynamics.natural_frequency, step.dynamics.damping_ratio);
  return step;
}

}  // namespace aerometry
