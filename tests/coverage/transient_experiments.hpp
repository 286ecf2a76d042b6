#pragma once
// The experiments on blast waves, heat fluxes and the calibration of a gauge.

#include "study.hpp"

#include <aerometry/shock_tube.hpp>

namespace coverage {

/// A decay over the positive phase s from 0 to 1, for a shape from 0 to 1. It starts at 1.
using decay_law = double (*)(double s, double shape);

/// A gauge's output, by the semi-implicit Euler rule on eight steps to a sample. Times are in
/// samples.
inline std::vector<double> through_gauge(const std::function<double(double)>& pressure,
                                         std::size_t count, double cycles, double damping) {
  constexpr int steps = 8;
  const double angle = 2 * am::pi * cycles / steps;
  std::vector<double> trace;
  double place = 0;
  double speed = 0;
  for (std::size_t i = 0; i < count; ++i) {
    trace.push_back(place);
    for (int k = 0; k < steps; ++k) {
      speed += angle * (angle * (pressure(static_cast<double>(i) + 1.0 * k / steps) - place) -
                        2 * damping * speed);
      place += speed;
    }
  }
  return trace;
}

/// A peak of 1 and a positive phase of 1,000 samples, then a cubic suction of depth 0.15 for 2,000.
/// The gauge has 25 samples to a period, and the noise is 0.5 %.
inline experiment on_blast(const std::string& data, decay_law decay, double damping,
                           std::vector<std::string> causes = {}, bool all = false,
                           double drift = 0) {
  std::vector<std::string> estimates{"analyse_blast, peak",
                                     "analyse_blast, duration",
                                     "analyse_blast, impulse",
                                     "analyse_blast, decay number",
                                     "analyse_blast, negative peak",
                                     "analyse_blast, negative duration",
                                     "analyse_blast, negative impulse"};
  estimates.resize(all ? estimates.size() : 3);
  return {data, estimates,
          [=](noise& random) -> std::vector<outcome> {
            const double shape = random.uniform();
            const auto pressure = [&, arrival = 1000 + random.uniform()](double time) {
              const double s = (time - arrival) / 1000;
              const double later = std::clamp((s - 1) / 2, 0.0, 1.0);
              return s < 0   ? 0
                     : s < 1 ? decay(s, shape)
                             : -6.75 * 0.15 * later * (1 - later) * (1 - later);
            };
            auto trace = through_gauge(pressure, 4500, 0.04, damping);
            std::ranges::for_each(
                trace, [&, zero = 0.3, rate = drift * random.normal() / 1000](double& x) mutable {
                  x += (zero += rate) + 0.005 * random.normal();
                });
            double impulse = 0;
            for (int k = 0; k < 1000; ++k) {
              impulse += decay((k + 0.5) / 1000, shape);
            }
            const auto wave = am::analyse_blast(trace, 1);
            const auto negative = wave.negative.value_or(am::negative_phase());
            return {{wave.fitted.peak, 1},
                    {wave.positive_duration, 1000},
                    {wave.positive_impulse, impulse},
                    {wave.fitted.decay, 0.5 + 2 * shape},
                    {negative.peak, -0.15},
                    {negative.duration.value_or(0), 2000},
                    {negative.impulse.value_or(0), -9.0 / 16 * 0.15 * 2000}};
          },
          std::move(causes)};
}

/// Friedlander's own wave, of a decay number from `least_decay` to 1 more, with no gauge and 0.5 %
/// of noise. The positive phase has `length` samples, and the hum a period of 14 times that.
inline experiment on_bare_blast(const std::string& data, double least_decay, double length,
                                double hum = 0) {
  return {data,
          {"analyse_blast, peak", "analyse_blast, duration", "analyse_blast, impulse"},
          [=](noise& random) -> std::vector<outcome> {
            const am::friedlander<double> truth{1, length, least_decay + random.uniform()};
            const double arrival = (hum > 0 ? 30 : 2) * length + random.uniform();
            const double phase = 2 * am::pi * random.uniform();
            auto trace = random.red(static_cast<std::size_t>(arrival + 6 * length), 0);
            for (std::size_t i = 0; i < trace.size(); ++i) {
              const double time = static_cast<double>(i) - arrival;
              trace[i] = 0.005 * trace[i] + (time < 0 ? 0 : truth.pressure(time)) +
                         hum * std::sin(phase + 2 * am::pi * time / (14 * length));
            }
            const auto wave = am::analyse_blast(trace, 1);
            return {{wave.fitted.peak, 1},
                    {wave.positive_duration, length},
                    {wave.positive_impulse, truth.positive_impulse()}};
          }};
}

/// A step of 1 MW/m² into Macor, after 600 of 2,000 samples. The recorder may round to a `step`
/// [K].
inline experiment on_heating(const std::string& data, double correlation, double product_error,
                             double drift = 0, double step = 0) {
  return {data,
          {"surface_heating, a sample", "surface_heating, a mean"},
          [=](noise& random) -> std::vector<outcome> {
            auto trace = random.red(2000, correlation);
            const double product = 1700 * (1 + product_error * random.normal());
            const double rate = drift * random.normal();
            for (std::size_t i = 0; i < trace.size(); ++i) {
              const double time = std::max(static_cast<double>(i) - 600, 0.0) / 1e6;
              trace[i] = 295 + 0.02 * trace[i] + rate * static_cast<double>(i) +
                         2e6 * std::sqrt(time / am::pi) / product;
            }
            if (step > 0) {
              const double offset = random.uniform();
              std::ranges::for_each(trace,
                                    [=](double& x) { x = step * std::round(x / step + offset); });
            }
            const am::surface_heating heating(
                trace, 1e6,
                {am::measure("e", 1700, am::standard(am::percent(100 * product_error)))});
            return {{heating.flux()[1500], 1e6}, {heating.mean_over({1e-3, 1.5e-3}), 1e6}};
          }};
}

inline std::vector<experiment> transient_experiments() {
  const decay_law friedlander = [](double s, double shape) {
    return (1 - s) * std::exp(-(0.5 + 2 * shape) * s);
  };
  const decay_law two_decays = [](double s, double shape) {
    return (1 - s) * std::lerp(std::exp(-s), std::exp(-(3 + 7 * shape) * s), 0.3);
  };
  const decay_law power_law = [](double s, double shape) {
    return (1 - s) / (1 + (1 + 9 * shape) * s);
  };
  const decay_law rounded = [](double s, double shape) {
    return std::pow(std::cos(am::pi * s / 2), 1 + shape / 2) * std::exp(-shape * s);
  };
  const auto chain = [](noise& random) -> std::vector<outcome> {
    const am::perfect_gas<am::measured<double>> air{
        101.3e3, am::measure("T1", 293.15 + 0.2 * random.normal(), am::standard(0.2))};
    const am::perfect_gas<double> truth{101.3e3, 293.15};
    am::measured_list steps;
    am::measured_list outputs;
    for (const double time : {1.0e-3, 1.02e-3, 1.04e-3, 1.06e-3, 1.08e-3, 1.1e-3}) {
      steps.push_back(am::reflected_step(
          air,
          am::shock_mach_number(air, {0.5, am::measure("transit", time + 1.4e-6 * random.normal(),
                                                       am::precision(2.8e-6))})));
      outputs.emplace_back(am::reflected_step(truth, am::shock_mach_number(truth, {0.5, time})) /
                           2e5 * (1 + 0.005 * random.normal()));
    }
    return {{am::calibrate_from_shots(steps, outputs).mean, 2e5}};
  };
  const auto spectrum = [](noise& random) -> std::vector<outcome> {
    const am::second_order<double> gauge{1, 0.03, 0.1};
    auto trace = random.red(1200, 0);
    for (std::size_t i = 0; i < trace.size(); ++i) {
      trace[i] = 0.005 * trace[i] + gauge.step_response(static_cast<double>(i) - 400.3);
    }
    const auto found = am::response_from_step(trace, 1);
    const auto k = 1 + random.below(found.size() - 1);
    const auto truth = gauge.response(found.frequencies(k));
    const double phase = found.phase[k].value();  // whole turns are no error
    return {{found.amplitude[k], abs(truth)},
            {found.phase[k], phase + std::remainder(arg(truth) - phase, 2 * am::pi)}};
  };
  const auto second = [](noise& random) -> std::vector<outcome> {
    const am::friedlander<double> first{1, 1000, 1.4};
    const am::friedlander<double> later{0.15 + 0.4 * random.uniform(), 600, 1.4};
    const double delay = 400 + 1600 * random.uniform();
    const auto pressure = [&, arrival = 1000 + random.uniform()](double time) {
      time -= arrival;
      return (time < 0 ? 0 : first.pressure(time)) +
             (time < delay ? 0 : later.pressure(time - delay));
    };
    auto trace = through_gauge(pressure, 4500, 0.04, 0.1 + 0.6 * random.uniform());
    std::ranges::for_each(trace, [&](double& x) { x += 0.005 * random.normal(); });
    return {{am::analyse_blast(trace, 1).second.value_or(am::second_shock()).height, later.peak}};
  };
  return {
      on_blast("Friedlander's wave, a ringing gauge", friedlander, 0.05, {}, true),
      on_blast("Friedlander's wave, a slow gauge", friedlander, 1.5, {"slow_gauge"}),
      on_blast("the same, on a zero that drifts", friedlander, 1.5, {"slow_gauge"}, false, 0.005),
      on_blast("two decays, a ringing gauge", two_decays, 0.05, {"poor_fit"}),
      on_blast("two decays, a damped gauge", two_decays, 0.6, {"poor_fit"}),
      on_blast("two decays, a slow gauge", two_decays, 2.5, {"slow_gauge", "poor_fit"}),
      on_blast("a power law, a ringing gauge", power_law, 0.05, {"poor_fit"}),
      on_blast("a rounded top, a ringing gauge", rounded, 0.05, {"poor_fit"}),
      on_bare_blast("a shallow suction, b = 4 to 5", 4, 1000),
      on_bare_blast("70 samples in the positive phase", 1, 70),
      on_bare_blast("hum of 2 %", 1, 300, 0.02),
      {"within or after the positive phase",
       {"analyse_blast, second shock"},
       second,
       {"second_shock"}},
      on_heating("white noise", 0, 1e-5),
      on_heating("red noise, r = 0.8", 0.8, 1e-5),
      on_heating("a drift", 0, 1e-5, 1e-4),
      on_heating("steps of 10 times the noise", 0, 1e-5, 0, 0.2),
      on_heating("2.5 % in the thermal product", 0, 0.025),
      {"6 shots, a common thermometer", {"calibrate_from_shots, mean"}, chain},
      {"0.5 % white noise",
       {"response_from_step, amplitude", "response_from_step, phase"},
       spectrum}};
}

}  // namespace coverage
