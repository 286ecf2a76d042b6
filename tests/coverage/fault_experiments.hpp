#pragma once
// The experiments on whole jobs, with logs and traces that have the defects of real ones.

#include "study.hpp"

#include <aerometry/lab.hpp>
#include <aerometry/shock_tube.hpp>
#include <aerometry/shock_tunnel.hpp>

namespace coverage {

/// A balance's log: the force is 45 N + 4.5 N per degree, with noise of 0.2 N.
struct balance_log {
  std::vector<double> flap;
  std::vector<double> alpha;
  std::vector<double> force;

  void add_point(noise& random, double setting, double angle, std::size_t rows, double offset = 0) {
    for (std::size_t i = 0; i < rows; ++i) {
      flap.push_back(setting);
      alpha.push_back(angle);
      force.push_back(45 + 4.5 * angle + 3 * setting + offset + 0.2 * random.normal());
    }
  }

  [[nodiscard]] am::lab::reduce_result reduced(const std::string& errors = "precision = '0.4 N'",
                                               const std::string& more = "") const {
    am::record log{
        "log", {{"flap"}, {"alpha", "deg"}, {"F", "N"}}, am::detail::unset_array(3, force.size())};
    std::ranges::copy(
        force, std::ranges::copy(alpha, std::ranges::copy(flap, log.samples.data()).out).out);
    return am::lab::run_reduce(
        am::lab::parse_settings("points.by = ['flap', 'alpha']\ninputs.F = { column = 'F', " +
                                errors + " }\nresults.L = 'F'\n" + more),
        std::move(log), {}, {.plots = false});
  }
};

/// The estimate with all the warnings of its job.
inline outcome of_job(const am::measured<double>& estimate, const am::lab::job_result& job,
                      double truth) {
  return {am::with_warnings(estimate, job.warnings), truth};
}

/// Five points of 30 rows. `spoil` gets the force from the third point on.
inline experiment on_log(const std::string& data, std::vector<std::string> causes,
                         void (*spoil)(std::span<double>, noise&)) {
  return {data,
          {"reduce, a point"},
          [=](noise& random) -> std::vector<outcome> {
            balance_log log;
            for (const double angle : {0, 2, 4, 6, 8}) {
              log.add_point(random, 0, angle, 30);
            }
            spoil(std::span(log.force).subspan(60), random);
            const auto test = log.reduced();
            return {of_job(test.points[2].at("L"), test, 63)};
          },
          std::move(causes)};
}

/// Two settings of a flap, each swept up and down. `offset` gets a point's place and direction.
inline experiment on_repeats(const std::string& data, std::vector<std::string> causes,
                             double (*offset)(noise&, double, double)) {
  return {data,
          {"reduce, a repeated point", "reduce, a difference", "reduce, a slope"},
          [=](noise& random) -> std::vector<outcome> {
            balance_log log;
            double place = -1;
            for (const double setting : {0, 1}) {
              for (int step = 0; step < 9; ++step, place += 2.0 / 17) {
                log.add_point(random, setting, 8 - 2 * std::abs(step - 4), 30,
                              offset(random, place, step <= 4 ? 1 : -1));
              }
            }
            const auto test = log.reduced("precision = '0.4 N'",
                                          "differences.dL = { of = 'L', baseline = { flap = 0 } "
                                          "}\nslopes.a = { of = 'L', against = 'alpha' }");
            const auto& point = test.points[10];
            return {of_job(point.at("L"), test, 57), of_job(point.at("dL"), test, 3),
                    of_job(point.at("a"), test, 4.5 * 180 / am::pi)};
          },
          std::move(causes)};
}

/// A sweep that returns to its first angle twice, and whose points repeat to 0.5 N.
inline experiment on_one_repeated_state() {
  return {"one state, taken three times",
          {"reduce, a point"},
          [](noise& random) -> std::vector<outcome> {
            balance_log log;
            for (const double angle : {0, 2, 4, 0, 6, 8, 0}) {
              log.add_point(random, 0, angle, 30, 0.5 * random.normal());
            }
            const auto test = log.reduced();
            return {of_job(test.points[2].at("L"), test, 63)};
          },
          {"poor_repeatability"}};
}

/// The noise is a random share of a step, up to `most`.
inline experiment on_coarse_steps(const std::string& data, double most) {
  return {data, {"reduce, a point", "mean of a log"}, [=](noise& random) -> std::vector<outcome> {
            const double truth = 20 + random.uniform();
            const double deviation = most * random.uniform();
            balance_log log;
            log.add_point(random, 0, 0, 200);
            std::ranges::generate(log.force,
                                  [&] { return std::round(truth + deviation * random.normal()); });
            const auto test = log.reduced("resolution = '1 N'");
            return {of_job(test.points[0].at("L"), test, truth),
                    {am::time_average("F", am::measure_rows("F", log.force, am::resolution(1))),
                     truth}};
          }};
}

/// A force of 45 N that fluctuates by 2 N, so the mean of its square is 45² + 2².
inline experiment on_statistics() {
  return {"red, r = 0.5, 200 rows, a gain error",
          {"reduce, mean(x^2)", "reduce, rms(x)"},
          [](noise& random) -> std::vector<outcome> {
            balance_log log;
            log.add_point(random, 0, 0, 200);
            log.force = random.red(200, 0.5);
            std::ranges::for_each(log.force, [gain = 1 + 0.02 * random.normal()](double& x) {
              x = gain * (45 + 2 * x);
            });
            const auto test =
                log.reduced("bias = '4 %'", "results.M = 'mean(F^2)'\nresults.R = 'rms(F)'");
            return {of_job(test.at("M"), test, 2029), of_job(test.at("R"), test, 2)};
          }};
}

/// A step of 1 at 30 kHz and a damping of 0.1, with 0.5 % noise. `defect` gives the trace at a time
/// in µs from the step, for a size from 0 to 1.
inline experiment on_faulty_step(const std::string& data, std::vector<std::string> causes,
                                 double (*defect)(double, double), double damping = 0.1) {
  return {data,
          {"analyse_step, frequency", "analyse_step, damping", "analyse_step, plateau"},
          [=](noise& random) -> std::vector<outcome> {
            auto trace = random.red(1200, 0);
            const double size = random.uniform();
            for (std::size_t i = 0; i < trace.size(); ++i) {
              trace[i] = 0.005 * trace[i] + defect(static_cast<double>(i) - 400.3, size);
            }
            const auto step = am::analyse_step(trace, 1e6);
            return {{step.dynamics.natural_frequency, 30e3},
                    {step.dynamics.damping_ratio, damping},
                    {step.plateau, 1}};
          },
          std::move(causes)};
}

inline double ringing_step(double time, double frequency = 30e3, double damping = 0.1) {
  return am::second_order<double>{1, frequency, damping}.step_response(time / 1e6);
}

inline double slow_step(double time, double size, double damping) {
  double sum = 0;
  for (int k = 0; k < 8; ++k) {
    sum += ringing_step(time - size * k, 30e3, damping) / 8;
  }
  return sum;
}

/// A front that nears its level as an exponential, with a time constant of `size` times 3 µs.
inline double creeping_step(double time, double size, double damping) {
  double sum = 0;
  for (int k = 0; k < 32; ++k) {
    sum += ringing_step(time + 3 * size * std::log((k + 0.5) / 32), 30e3, damping) / 32;
  }
  return sum;
}

inline double humming_step(double time, double phase, double frequency, double damping = 0.1) {
  return ringing_step(time, 30e3, damping) +
         0.01 * std::sin(2 * am::pi * (frequency * time / 1e6 + phase));
}

inline double with_second_mode(double time, double size, double frequency) {
  return std::lerp(ringing_step(time), ringing_step(time, frequency, 0.04), size / 5);
}

inline void correlate(std::span<double> force, noise& random, double r) {
  std::ranges::transform(random.red(30, r), force.begin(), [](double x) { return 63 + 0.2 * x; });
}

inline std::vector<experiment> log_experiments() {
  using rows = std::span<double>;
  return {
      on_log("clean, 5 points of 30 rows", {}, [](rows, noise&) {}),
      on_log("clean, r = 0.5", {},
             [](rows force, noise& random) { correlate(force, random, 0.5); }),
      on_log("r = 0.9, worth 2 readings", {"short_record", "drift"},
             [](rows force, noise& random) { correlate(force, random, 0.9); }),
      on_log("stuck", {"stuck", "clipped"},
             [](rows force, noise& random) {
               const auto rest = force.subspan(random.below(15));
               std::ranges::fill(rest, *(rest.data() - 1));
             }),
      on_log("clipped", {"clipped"},
             [](rows force, noise& random) {
               std::ranges::for_each(force, [limit = 62.6 + 0.8 * random.uniform()](double& x) {
                 x = std::min(x, limit);
               });
             }),
      on_log("10 % dropouts", {"dropout"},
             [](rows force, noise& random) {
               std::ranges::for_each(force, [&](double& x) { x = random.uniform() < 0.1 ? 0 : x; });
             }),
      on_log("a sentinel", {"sentinel"},
             [](rows force, noise& random) { force[random.below(30)] = -9999; }),
      on_log("3 spikes of up to 20 N", {"spike"},
             [](rows force, noise& random) {
               for (int k = 0; k < 3; ++k) {
                 force[random.below(30)] += 20 * random.uniform();
               }
             }),
      on_repeats("clean, swept up and down", {}, [](noise&, double, double) { return 0.0; }),
      on_repeats("points repeat to 1.5 times their precision", {"poor_repeatability"},
                 [](noise& random, double, double) { return 0.04 * random.normal(); }),
      on_repeats("points repeat to 14 times their precision", {"poor_repeatability"},
                 [](noise& random, double, double) { return 0.5 * random.normal(); }),
      on_repeats("hysteresis", {"hysteresis"},
                 [](noise&, double, double direction) { return 0.3 * direction; }),
      on_repeats("drift with time", {"drift"}, [](noise&, double place, double) { return place; }),
      on_one_repeated_state(),
      on_coarse_steps("noise of up to 0.3 steps", 0.3),
      on_coarse_steps("noise of up to 1 step", 1),
      on_statistics()};
}

inline std::vector<experiment> trace_experiments() {
  const auto smeared = [](noise& random) -> std::vector<outcome> {
    auto trace = random.red(3000, 0);
    const double foot = 20 + 200 * random.uniform();
    for (std::size_t i = 0; i < trace.size(); ++i) {
      const double time = static_cast<double>(i) - 1500;
      trace[i] = 0.002 * trace[i] + 0.25 * std::clamp(1 + time / foot, 0.0, 1.0) +
                 0.75 * std::clamp(time / 4, 0.0, 1.0);
    }
    return {{am::find_fronts(trace, 1e6).baseline, 0}};
  };
  const auto end_wall = [](noise& random) -> std::vector<outcome> {
    std::vector<am::timing_station> stations{{0.0, 0.0}};
    for (int k = 1; k < 4; ++k) {
      stations.push_back({0.3 * k, stations.back().arrival + 0.3 / (1150 - 6 * (k - 0.5)) +
                                       0.7e-6 * random.normal()});
    }
    return {{am::shock_speed_at(1.25, stations).speed, 1125}};
  };
  const auto timers = [](int count, double stated) {
    return [=](noise& random) -> std::vector<outcome> {
      const double speed = 800 + 50 * random.uniform();
      std::vector<am::timing_station> stations{{0.0, 0.0}};
      for (int k = 1; k < count; ++k) {
        const double reading = std::round(0.3e6 / (speed - 2.4 * (k - 0.5))) / 1e6;
        stations.push_back({0.3 * k, stations.back().arrival +
                                         am::measure("timer", reading, am::resolution(stated))});
      }
      return {{am::shock_speed_at(0.3 * count, stations).speed, speed - 2.4 * count}};
    };
  };
  const auto offset = [](noise& random) -> std::vector<outcome> {
    const auto pressures = am::exact({1, 2, 3, 4, 5, 6, 7, 8});
    auto outputs = pressures;
    std::ranges::for_each(outputs, [&](auto& x) { x = x / 2 + 0.1 + 0.01 * random.normal(); });
    const auto as_read = am::calibrate_sensitivity(pressures, outputs).fitted;
    std::ranges::for_each(outputs,
                          [zero = am::output_offset(pressures, outputs)](auto& x) { x -= zero; });
    return {{as_read, 2}, {am::calibrate_sensitivity(pressures, outputs).fitted, 2}};
  };
  return {
      on_faulty_step("a front that rises in up to 8 µs", {"no_dynamics", "poor_fit"},
                     [](double time, double size) { return slow_step(time, size, 0.1); }),
      on_faulty_step(
          "the same, with a damping of 0.5", {"no_dynamics", "poor_fit"},
          [](double time, double size) { return slow_step(time, size, 0.5); }, 0.5),
      on_faulty_step(
          "the same, with a damping of 0.7", {"no_dynamics", "poor_fit"},
          [](double time, double size) { return slow_step(time, size, 0.7); }, 0.7),
      on_faulty_step(
          "an exponential front, with a damping of 0.7", {"no_dynamics", "poor_fit"},
          [](double time, double size) { return creeping_step(time, size, 0.7); }, 0.7),
      on_faulty_step(
          "hum of 1 % at 3 kHz, with a damping of 0.5", {"drift"},
          [](double time, double size) { return humming_step(time, size, 3000, 0.5); }, 0.5),
      on_faulty_step("hum of 1 % at 1 kHz", {"drift"},
                     [](double time, double size) { return humming_step(time, size, 1000); }),
      on_faulty_step("a second mode, 1.2 times as fast", {"second_mode"},
                     [](double time, double size) { return with_second_mode(time, size, 36e3); }),
      on_faulty_step("hum of 1 % at 50 Hz", {"drift"},
                     [](double time, double size) { return humming_step(time, size, 50); }),
      on_faulty_step("a second mode of up to 20 %", {"second_mode"},
                     [](double time, double size) { return with_second_mode(time, size, 80e3); }),
      {"a foot of 20 to 220 samples", {"find_fronts, baseline"}, smeared},
      {"4 stations, the shock wavers", {"shock_speed_at"}, end_wall},
      {"3 stations, timers of a stated 1 µs", {"shock_speed_at"}, timers(3, 1e-6)},
      {"5 stations, timers of an unstated 1 µs",
       {"shock_speed_at"},
       timers(5, 0),
       {"timing_errors_unknown"}},
      {"8 shots, an offset",
       {"calibrate_sensitivity, fitted", "the same, less output_offset"},
       offset,
       {"output_offset"}}};
}

}  // namespace coverage
