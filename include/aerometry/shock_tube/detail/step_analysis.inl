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
inline constexpr double least_quantum = 1e-3;  ///< a finer step of the recorder does not matter
inline constexpr double poor_fit = 0.02;       ///< an RMS miss beyond which the model is given up
inline constexpr double doubtful_fit = 0.01;   ///< one beyond which a rise may be the pressure's
inline constexpr double least_ringing = 0.02;  ///< a scatter behind the front that may be ringing

/// A bias that the misses suggest, but cannot tell from noise, counts with a 95 % limit of 1.4
/// times its size. That covers a true one, and less than doubles the limit of a clean trace.
inline constexpr double share_of_misfit = 0.7;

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

/// Sets the dynamics and what follows from them, and returns all the fit's parameters.
inline measured_list set_dynamics(step_analysis& step, const least_squares_solution& solution,
                                  double deviation, double rate) {
  const auto dof =
      static_cast<double>(solution.residuals.values.size() - solution.parameters.size());
  auto p = inputs_from_factor(
      {"baseline", "arrival sample", "plateau", "cycles per sample", "damping_ratio"},
      solution.parameters, scaled(solution.error_factor, deviation), {dof, error_kind::random});
  step.dynamics = {1.0, as_input("natural_frequency", p[step_fitter::frequency] * rate),
                   p[step_fitter::damping]};
  const auto& zeta = step.dynamics.damping_ratio;
  step.ringing_frequency = zeta < 1 ? step.dynamics.natural_frequency * sqrt(1 - zeta * zeta) : 0.0;
  step.rise_time = time_to_reach(0.9, step.dynamics) - time_to_reach(0.1, step.dynamics);
  return p;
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
  const auto decay = fit.free_decay(fit.onset() + static_cast<std::size_t>(top - response.begin()));
  if (decay) {
    const auto& misses = decay->residuals.values;
    const auto p =
        set_dynamics(step, *decay, rms_about_zero(misses) * correlation_widening(misses), rate);
    step.plateau = p[step_fitter::baseline] + p[step_fitter::plateau] - step.baseline;
  } else {
    step.plateau += fitted_baseline - step.baseline;
  }
  if (const auto period = decay ? period_of_ringing(decay->residuals.values) : std::nullopt) {
    step.warnings.add(warning("second_mode", "The transducer has a second mode, near ",
                              format_number(round_to_digits(rate / *period, 2)),
                              " Hz, which its dynamics leave out. Compensation will amplify it."));
  }
  step.warnings.add(warning("poor_fit", "The fit is poor: a second-order step misses the trace by ",
                            format_number(100 * step.residual, 2),
                            " % of the plateau, RMS. Arrival, peak and overshoot are as "
                            "recorded; the dynamics are those of ",
                            decay ? "the ringing after the peak." : "the nearest model."));
}

/// A front that takes time to rise excites less ringing than a step, which the fit takes for more
/// damping. The free decay after the first peak does not depend on that. Where it clearly differs
/// it is taken, and otherwise the difference is an error.
inline void allow_for_finite_rise(step_analysis& step, const step_fitter& fit, double deviation,
                                  double rate) {
  const auto& p = fit.solution().parameters;
  const double first_peak = p[step_fitter::arrival] + 0.75 / p[step_fitter::frequency];
  const auto decay = p[step_fitter::damping] < step_limits::ringing_damping &&
                             first_peak < static_cast<double>(fit.end())
                         ? fit.free_decay(static_cast<std::size_t>(first_peak))
                         : std::nullopt;
  if (!decay) {
    return;
  }
  step_analysis free;
  const auto& misses = decay->residuals.values;
  const auto q = set_dynamics(
      free, *decay, std::min(deviation, rms_about_zero(misses) * correlation_widening(misses)),
      rate);
  auto& [gain, frequency, damping] = step.dynamics;
  const double error = free.dynamics.damping_ratio.standard_uncertainty();
  const double change = (free.dynamics.damping_ratio - damping).value();
  if (-change > step_limits::misfit_deviations * error) {
    step.dynamics = free.dynamics;
    // A front that nears its level slowly lasts into the decay.
    constexpr double remaining_share = 0.05;
    damping = as_input("damping_ratio", damping + measure("rise of the front", 0.0,
                                                          standard(-remaining_share * change)));
    step.ringing_frequency = free.ringing_frequency;
    step.rise_time = free.rise_time;
    step.plateau = q[step_fitter::baseline] + q[step_fitter::plateau] - step.baseline;
  } else if (change < 0) {
    damping = as_input("damping_ratio",
                       damping + measure("rise of the front", 0.0,
                                         standard(-step_limits::share_of_misfit * change)));
  }
}

/// Allows for what the fit takes for noise, but which does not average out.
inline void allow_for_drift_and_rounding(step_analysis& step, std::span<const double> window,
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
                              " % over the window. Its uncertainty holds that, but the damping "
                              "may be biased; a shorter window helps."));
  } else if (step.residual <= step_limits::poor_fit && !period_of_ringing(after)) {
    // The fit trades the height of the step against the decay of its ringing.
    const auto change = slow_change_across(before, after);
    auto& damping = step.dynamics.damping_ratio;
    damping = as_input("damping_ratio",
                       damping * (1 + measure("hum and drift", 0.0,
                                              standard(std::abs(change.value()) / plateau))));
    step.plateau += change;
  }
  if (const double quantum = recorder_step(window, step_limits::least_quantum * plateau);
      step.noise < step_limits::dithering_noise * quantum) {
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
  if (poor) {
    describe_as_recorded(step, fit, samples, edge, rate, start_time);
  } else {
    allow_for_finite_rise(step, fit, deviation, rate);
  }
  allow_for_drift_and_rounding(step, samples.subspan(fit.first(), misses.size()), before, after);
  if (poor) {
    step.overshoot = step.peak / step.plateau - 1;
  } else {
    const auto& zeta = step.dynamics.damping_ratio;
    step.overshoot = zeta < 1 ? exp(-pi * zeta / sqrt(1 - zeta * zeta)) : 0.0;
    step.peak = step.plateau * (1 + step.overshoot);
  }
  const auto& natural = step.dynamics.natural_frequency;
  const bool rings = step.dynamics.damping_ratio < step_limits::ringing_damping &&
                     square(step.overshoot.value()) * std::abs(step.plateau.value()) > step.noise;
  if (natural.expanded_uncertainty() > step_limits::linear_uncertainty * natural.value() ||
      (!rings && edge.width() < step_limits::resolved_without_ringing)) {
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
