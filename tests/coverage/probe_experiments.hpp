#pragma once
// The experiments on calibrations, statistics of a record, peaks and traverses.

#include "study.hpp"

#include <aerometry/probes.hpp>

namespace coverage {

/// A wire that follows King's law but for a gentle wave, calibrated at 15 noisy points.
inline experiment on_hot_wire() {
  return {"15 points, with noise and a misfit",
          {"calibrate_king, a reading", "calibrate_polynomial, a reading"},
          [](noise& random) -> std::vector<outcome> {
            const double phase = 2 * am::pi * random.uniform();
            const auto voltage = [&](double speed) {
              return std::sqrt(1.5 + 0.9 * std::pow(speed, 0.43) +
                               0.002 * std::sin(0.8 * speed + phase) + 0.002 * random.normal());
            };
            std::vector<double> speeds(15);
            std::vector<double> voltages(speeds.size());
            std::iota(speeds.begin(), speeds.end(), 5);
            std::ranges::transform(speeds, voltages.begin(), voltage);
            const double truth = 5.5 + 13 * random.uniform();
            const am::measured_list read{voltage(truth)};
            return {{am::calibrate_king("wire", voltages, speeds)(read), truth},
                    {am::calibrate_polynomial("wire", {voltages}, {speeds}, 4)(read), truth}};
          }};
}

inline experiment on_turbulence() {
  constexpr double r = 0.8;
  return {"Gaussian, 8,000 samples with a correlation of 0.8",
          {"record_skewness", "record_flatness", "record_covariance", "record_integral_time"},
          [](noise& random) -> std::vector<outcome> {
            const auto u = random.red(8000, r);
            auto v = random.red(u.size(), r);
            std::ranges::transform(u, v, v.begin(), [](double a, double b) { return b - 0.4 * a; });
            return {{am::record_skewness("u", u), 0},
                    {am::record_flatness("u", u), 3},
                    {am::record_covariance("uv", u, v), -0.4},
                    {am::record_integral_time("u", u, 1), (1 + r) / (1 - r) / 2}};
          }};
}

inline experiment on_peaks() {
  return {"exponential samples, 16 epochs of 100",
          {"peak_estimator"},
          [estimator = am::peak_estimator()](noise& random) -> std::vector<outcome> {
            std::vector<double> samples(1600);
            std::ranges::generate(samples, [&] { return -std::log(1 - random.uniform()); });
            return {{estimator("p", samples).peak, -std::log(1 - std::pow(0.78, 1.0 / 1600))}};
          }};
}

/// 20 places from 0 to `end`, each off by up to a third of a step, and a profile's readings there.
inline am::traverse uneven_traverse(noise& random, double end, double scatter,
                                    const std::function<double(double)>& profile) {
  std::vector<double> places;
  am::measured_list readings;
  for (int i = 1; i <= 20; ++i) {
    places.push_back(end * (i + (random.uniform() - 0.5) / 1.5) / 20);
    readings.push_back(am::measure("U", profile(places.back()) + scatter * random.normal(),
                                   am::precision(2 * scatter)));
  }
  return {places, readings};
}

inline experiment on_wake_traverse() {
  return {"a Gaussian wake at 20 uneven points, with noise",
          {"traverse::integral"},
          [](noise& random) -> std::vector<outcome> {
            const auto deficit = [](double y) { return 0.2 * std::exp(-am::square(y - 5.25) / 2); };
            return {{uneven_traverse(random, 10, 0.002, deficit).integral(),
                     0.2 * std::sqrt(2 * am::pi)}};
          }};
}

inline experiment on_laminar_layer() {
  return {"U = tanh y at 20 uneven points, with noise",
          {"thicknesses_of, δ99", "thicknesses_of, δ*", "thicknesses_of, θ"},
          [](noise& random) -> std::vector<outcome> {
            const auto speeds =
                uneven_traverse(random, 5, 0.001, [](double y) { return std::tanh(y); });
            const auto layer = am::thicknesses_of(speeds, speeds.values.back());
            return {{layer.delta99, std::atanh(0.99)},
                    {layer.displacement, std::log(2.0)},
                    {layer.momentum, 1 - std::log(2.0)}};
          }};
}

inline experiment on_log_law() {
  return {"a log law whose B is off by 0.1, with noise",
          {"friction_velocity"},
          [](noise& random) -> std::vector<outcome> {
            const auto law = [b = 5 + 0.1 * random.normal()](double y) {
              return 0.7 * (std::log(y * 0.7 / 1.5e-5) / 0.41 + b);
            };
            return {{am::friction_velocity(uneven_traverse(random, 0.014, 0.05, law), 0.07, 1.5e-5),
                     0.7}};
          }};
}

inline std::vector<experiment> probe_experiments() {
  return {on_hot_wire(),      on_turbulence(),    on_peaks(),
          on_wake_traverse(), on_laminar_layer(), on_log_law()};
}

}  // namespace coverage
