#pragma once
// The whole chain on a pressure line: two noisy sensors on a bench, a fit, and a corrected run.

#include "study.hpp"

#include <aerometry/signal.hpp>
#include <aerometry/tubing.hpp>

#include <kissfft/kissfft.hh>

#include <complex>

namespace coverage {

inline constexpr double line_rate = 2500;  // Hz
inline constexpr double true_radius = 0.46e-3;

inline am::measured_line bench_line(double radius, double pressure = 101325,
                                    double temperature = 293.15) {
  return {.ambient = {pressure, temperature}, .tubes = {{0.6, radius, {50e-9}}}};
}

/// A response at each bin of a transform of `count` samples.
template <class Response>
std::vector<std::complex<double>> at_bins(std::size_t count, double rate,
                                          const Response& response) {
  std::vector<std::complex<double>> gains(count);
  for (std::size_t k = 0; k <= count / 2; ++k) {
    gains[k] = response(rate * static_cast<double>(k) / static_cast<double>(count));
    gains[(count - k) % count] = std::conj(gains[k]);
  }
  return gains;
}

inline auto response_of_line(const am::measured_line& line) {
  return [line = am::nominal(line)](double frequency) {
    const auto h = am::line_response(line, frequency);
    return std::polar(h.amplitude, h.phase);
  };
}

/// A periodic record through a response, by one transform and not by the library's filters.
inline std::vector<double> passed(const std::vector<double>& samples,
                                  const std::vector<std::complex<double>>& gains) {
  std::vector<std::complex<double>> time(samples.begin(), samples.end());
  auto spectrum = time;
  kissfft<double>(samples.size(), false).transform(time.data(), spectrum.data());
  std::transform(spectrum.begin(), spectrum.end(), gains.begin(), spectrum.begin(),
                 std::multiplies<>());
  kissfft<double>(samples.size(), true).transform(spectrum.data(), time.data());
  std::vector<double> output(samples.size());
  std::transform(time.begin(), time.end(), output.begin(),
                 [&](const auto& y) { return y.real() / static_cast<double>(time.size()); });
  return output;
}

/// What a bench does wrong.
struct bench_faults {
  double correlation = 0;  ///< of the excitation, from sample to sample
  double noise = 0;        ///< white, on each sensor, over that sensor's RMS
  double gain = 0;         ///< the relative error of one sensor's gain; either is as likely
  double delay = 0;        ///< s, of the line's channel
};

inline std::vector<double> as_recorded(std::vector<double> samples, double gain, double level,
                                       noise& random) {
  const double deviation = level * am::level_of(samples).rms;
  for (double& x : samples) {
    x = gain * (x + deviation * random.normal());
  }
  return samples;
}

/// The run is below 300 Hz, and is recorded by the line's sensor with no noise.
inline experiment on_bench(const std::string& data, bench_faults faults,
                           std::size_t length = 16384) {
  const auto truth = response_of_line(bench_line(true_radius));
  const auto gains = at_bins(length, line_rate, [&](double frequency) {
    return truth(frequency) * std::polar(1.0, -2 * am::pi * frequency * faults.delay);
  });
  auto tap = passed(noise(1).red(4096, 0.5), at_bins(4096, line_rate, [](double frequency) {
                      return frequency < 300 ? 1.0 : 0.0;
                    }));
  for (std::size_t i = 0; i < tap.size(); ++i) {
    tap[i] *=
        std::sin(am::pi * static_cast<double>(i) / 4096);  // so that it starts and ends at rest
  }
  const auto run = passed(tap, at_bins(4096, line_rate, truth));
  return {data,
          {"fit_dimensions, radius", "corrected RMS"},
          [=](noise& random) -> std::vector<outcome> {
            const auto input = random.red(length, faults.correlation);
            const double gain = random.uniform() < 0.5 ? 1 + faults.gain : 1;
            const auto reference = as_recorded(input, 2 + faults.gain - gain, faults.noise, random);
            const auto channel = as_recorded(passed(input, gains), gain, faults.noise, random);
            const auto fit = am::fit_dimensions(
                bench_line(0.5e-3), am::estimate_response(reference, channel, line_rate).response,
                {{}}, {.fit_delay = faults.delay != 0});
            const am::record_filter filter(am::response_of(fit.line), line_rate, {.cutoff = 400});
            const auto corrected =
                am::filter_record(filter, am::single_channel(as_recorded(run, gain, 0, random)));
            return {{fit.dimensions[0], true_radius},
                    {corrected.channels[0].rms, am::level_of(tap).rms}};
          },
          std::vector<std::string>(faults.correlation > 0 ? 1 : 0, "low_coherence")};
}

/// A response of 80 points with 0.3 % noise, carried to 60 kPa and 260 K by a line whose radius is
/// wrong by 3 %.
inline experiment on_carried_response() {
  return {"bench at 1 atm, run at 60 kPa",
          {"carried_response, amplitude", "carried_response, phase"},
          [](noise& random) -> std::vector<outcome> {
            const double radius = true_radius * (1 + 0.03 * random.normal());
            const auto on_bench = response_of_line(bench_line(radius));
            std::vector<am::response_point> points;
            for (const double frequency : am::evenly_spaced(5, 400, 80)) {
              const auto h = on_bench(frequency) *
                             std::exp(0.003 * std::complex(random.normal(), random.normal()));
              points.push_back({frequency, std::abs(h), std::arg(h), 0.003 * std::abs(h), 0.003});
            }
            const auto found =
                am::carried_response(am::response_from_points(points), {101325.0, 293.15},
                                     bench_line(true_radius, 60e3, 260))
                    .evaluate({200});
            const auto truth = am::line_response(am::nominal(bench_line(radius, 60e3, 260)), 200.0);
            return {{found.amplitude[0], truth.amplitude}, {found.phase[0], truth.phase}};
          }};
}

/// Falls of up to 85 % in 10 to 30 s through 10 m of tube. The record is slow_response's, which
/// other tests check.
inline experiment on_dive() {
  return {"a fall in pressure; the radius to 1 %",
          {"slow_correction, a sample"},
          [](noise& random) -> std::vector<outcome> {
            const am::measured_line line{
                {101325, 293.15}, {{10, am::measure("R", 5e-4, am::bias(am::percent(1))), {2e-6}}}};
            auto truth = line;
            truth.tubes[0].radius = 5e-4 * (1 + 0.005 * random.normal());
            const double fall = 86000 * random.uniform();
            const double samples = 100 + 200 * random.uniform();
            const auto tap = am::tabulate(500, [&](std::size_t i) {
              return 101325 - fall * std::clamp((static_cast<double>(i) - 100) / samples, 0.0, 1.0);
            });
            const auto i = static_cast<std::size_t>(100 + samples * (0.3 + 0.5 * random.uniform()));
            return {{am::slow_correction(line, 10).trace(
                         am::slow_response(am::nominal(truth), tap, 10))[i],
                     tap(i)}};
          }};
}

inline std::vector<experiment> line_experiments() {
  return {on_bench("white, 5 % noise on both sensors", {.noise = 0.05}),
          on_bench("red, r = 0.9, 10 % noise", {.correlation = 0.9, .noise = 0.1}),
          on_bench("white, 10 % noise, one gain off by 1 %", {.noise = 0.1, .gain = 0.01}),
          on_bench("white, 5 % noise, delay fitted", {.noise = 0.05, .delay = -1e-4}),
          on_carried_response(),
          on_dive()};
}

}  // namespace coverage
