#pragma once
// The experiments on calibrations: sine and step responses, lines, and sets of shots.

#include "study.hpp"

#include <aerometry/shock_tube.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>
#include <aerometry/signal/measured_response.hpp>
#include <aerometry/signal/response_estimate.hpp>
#include <aerometry/tubing/dimension_fit.hpp>

namespace coverage {

/// A response as read with 1 % and 0.01 rad of noise at each point, of which a fraction is stated,
/// and through a reference whose gain is off by its stated error.
inline am::frequency_response as_read(const am::frequency_response& truth, noise& random,
                                      double stated, double gain_error) {
  std::vector<am::response_point> points;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    const double amplitude = truth.amplitude.values()(i) * (1 + 0.01 * random.normal());
    points.push_back({truth.frequencies(i), amplitude,
                      truth.phase.values()(i) + 0.01 * random.normal(), stated * 0.01 * amplitude,
                      stated * 0.01});
  }
  auto read = am::response_from_points(points);
  read.amplitude = am::propagate_rows(
      std::multiplies<>(), read.amplitude,
      am::measure("gain", 1 + gain_error * random.normal(), am::standard(gain_error)));
  return read;
}

inline experiment on_sine(const std::string& data, double stated, double gain_error) {
  const auto truth = am::response_of(am::measured_dynamics{1.0, 30e3, 0.1})
                         .evaluate(am::evenly_spaced(1e3, 40e3, 40));
  return {data,
          {"fit_second_order, gain", "fit_second_order, damping"},
          [=](noise& random) -> std::vector<outcome> {
            const auto found =
                am::fit_second_order(as_read(truth, random, stated, gain_error)).dynamics;
            return {{found.gain, 1}, {found.damping_ratio, 0.1}};
          }};
}

inline experiment on_line(const std::string& data, double stated, double gain_error) {
  const auto line = [](double radius) {
    return am::measured_line{.ambient = {101325.0, 293.15}, .tubes = {{0.6, radius, {50e-9}}}};
  };
  const auto truth = am::transfer_function(line(0.46e-3), am::evenly_spaced(10, 400, 40));
  return {
      data, {"fit_dimensions, radius"}, [=](noise& random) -> std::vector<outcome> {
        return {{am::fit_dimensions(line(0.5e-3), as_read(truth, random, stated, gain_error), {{}})
                     .dimensions[0],
                 0.46e-3}};
      }};
}

inline experiment on_step(const std::string& data, double correlation) {
  return {data,
          {"analyse_step, frequency", "analyse_step, damping", "analyse_step, plateau"},
          [=](noise& random) -> std::vector<outcome> {
            const am::second_order<double> truth{1, 30e3, 0.1};
            auto trace = random.red(1200, correlation);
            for (std::size_t i = 0; i < trace.size(); ++i) {
              trace[i] =
                  0.01 * trace[i] + truth.step_response((static_cast<double>(i) - 400.3) / 1e6);
            }
            const auto step = am::analyse_step(trace, 1e6);
            return {{step.dynamics.natural_frequency, 30e3},
                    {step.dynamics.damping_ratio, 0.1},
                    {step.plateau, 1}};
          }};
}

inline std::vector<experiment> bench_experiments() {
  const auto shots = [](noise& random) -> std::vector<outcome> {
    const auto outputs = am::exact({0.5, 1, 1.5, 2, 3, 4});
    auto pressures = outputs;
    std::for_each(pressures.begin(), pressures.end(),
                  [&](auto& p) { p *= 2 + 0.04 * random.normal(); });
    const auto found = am::calibrate_sensitivity(pressures, outputs);
    return {{found.mean, 2}, {found.fitted, 2}, {found.single_use, 2 + 0.04 * random.normal()}};
  };
  const auto survey = [](noise& random) -> std::vector<outcome> {
    return {{am::from_survey("p", random.red(5, 0)), random.normal()}};
  };
  const auto front = [](noise& random) -> std::vector<outcome> {
    const double arrival = 300 + random.uniform();
    auto trace = random.red(600, 0);
    for (std::size_t i = 0; i < trace.size(); ++i) {
      trace[i] = 0.02 * trace[i] + std::clamp((static_cast<double>(i) - arrival) / 10, 0.0, 1.0);
    }
    return {{am::arrival_times(trace, 1).at(0), arrival}};
  };
  const auto pulse = [](noise& random) -> std::vector<outcome> {
    // The transducer's output is a Gaussian, so its input is y + 2ζ y' / ω + y'' / ω².
    const auto at = [](double i, bool input) {
      const double t = (i - 1000) / 40;
      const double slow = 1 / (2 * am::pi * 0.03 * 40);
      return std::exp(-t * t / 2) * (input ? 1 - 0.2 * slow * t + slow * slow * (t * t - 1) : 1);
    };
    auto trace = random.red(2000, 0);
    double peak = 0;
    for (std::size_t i = 0; i < trace.size(); ++i) {
      trace[i] = 0.005 * trace[i] + at(static_cast<double>(i), false);
      peak = std::max(peak, at(static_cast<double>(i), true));
    }
    return {{am::compensate(trace, 1e6, {1.0, 30e3, 0.1}).peak, peak}};
  };
  const auto spectra = [](noise& random) -> std::vector<outcome> {
    // A weighted mean of two neighbouring samples.
    const auto input = random.red(4096, 0);
    auto output = random.red(4096, 0);
    for (std::size_t i = 1; i < input.size(); ++i) {
      output[i] = 0.1 * output[i] + 0.7 * input[i] + 0.3 * input[i - 1];
    }
    const auto found = am::estimate_response(input, output, 1, {.segment = 128}).response;
    const auto truth = 0.7 + std::polar(0.3, -2 * am::pi * found.frequencies(20));
    return {{found.amplitude[20], std::abs(truth)}, {found.phase[20], std::arg(truth)}};
  };
  const auto density = [](noise& random) -> std::vector<outcome> {
    // White noise of unit variance, sampled at 1 Hz, has a one-sided density of 2.
    return {{am::welch_spectrum(random.red(2048, 0), 1, 128).density[20], 2}};
  };
  return {{"10 % noise on the output",
           {"estimate_response, amplitude", "estimate_response, phase"},
           spectra},
          on_sine("40 points, noise stated, common 2 % gain", 1, 0.02),
          on_sine("noise stated at a third", 0.33, 0),
          on_sine("noise not stated", 0, 0),
          on_line("40 points, noise stated, common 1 % gain", 1, 0.01),
          on_line("noise not stated", 0, 0),
          on_step("1 % white noise", 0),
          on_step("1 % red noise, r = 0.7", 0.7),
          {"2 % noise on a 10-sample front", {"arrival_times"}, front},
          {"smooth pulse, 0.5 % noise", {"compensate, peak"}, pulse},
          {"6 shots, 2 % scatter",
           {"calibrate_sensitivity, mean", "calibrate_sensitivity, fitted",
            "calibrate_sensitivity, single use"},
           shots},
          {"5 readings, against a sixth", {"from_survey"}, survey},
          {"white, 31 segments", {"welch_spectrum"}, density}};
}

}  // namespace coverage
