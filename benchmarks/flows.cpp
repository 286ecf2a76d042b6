// A velocity log, a shock-tube trace and a shock-tunnel shot.

#include "data.hpp"

#include <aerometry/shock_tube/compensation.hpp>
#include <aerometry/shock_tunnel/conditions.hpp>
#include <aerometry/velocity.hpp>

#include <benchmark/benchmark.h>

namespace am = aerometry;

namespace {

void velocity_log(benchmark::State& state) {
  const auto count = static_cast<std::size_t>(state.range(0));
  const auto pressures = am::evenly_spaced(10, 2000, count);
  const auto temperatures = am::evenly_spaced(293, 295, count);
  for ([[maybe_unused]] auto round : state) {
    const auto log = am::reduce_velocity(
        {.dynamic_pressure = am::measure_rows("dp", pressures, am::bias(0.5), am::precision(0.2)),
         .atmospheric_pressure = am::measure("P_a", 102200.0, am::bias(300)),
         .temperature = am::measure_rows("t", temperatures, am::bias(0.2), am::precision(0.05)),
         .relative_humidity = am::measure("psi", 0.4, am::bias(0.02)),
         .field_factor = am::measure("mu", 1.0, am::bias(0.002))});
    state.counters["check"] = log.velocity.limits().expanded(count - 1);
  }
}
BENCHMARK(velocity_log)->Arg(100'000)->Arg(1'000'000);

void step_and_compensate(benchmark::State& state) {
  const auto record = benchmark_record(am::detail::text("step_", state.range(0), ".npy"));
  const auto samples = am::row_of(record.samples, 0);
  for ([[maybe_unused]] auto round : state) {
    const auto step = am::analyse_step(samples, 1e6);
    benchmark::DoNotOptimize(am::compensate(samples, 1e6, step.dynamics).trace.limits());
    state.counters["check"] = step.dynamics.natural_frequency.value();
  }
}
BENCHMARK(step_and_compensate)->Arg(100'000)->Arg(1'000'000);

/// Condition 4 of Mee 1993. Argument: the nozzle model.
template <class T>
void time_shot(benchmark::State& state, const am::shot<T>& shot) {
  const am::tunnel_model model{.nozzle = static_cast<am::nozzle_model>(state.range(0))};
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(am::test_conditions(shot, model));
  }
}

void tunnel_values(benchmark::State& state) {
  time_shot<double>(state, {40e3, 297, 3785, 38.2e6, 562e3});
}
BENCHMARK(tunnel_values)->DenseRange(0, 3);

am::measured<double> input(double value) {
  return am::measure("x", value, am::bias(am::percent(5)));
}

void tunnel_sensitivities(benchmark::State& state) {
  time_shot<am::measured<double>>(
      state, {input(40e3), input(297), input(3785), input(38.2e6), input(562e3)});
}
BENCHMARK(tunnel_sensitivities)->DenseRange(0, 3);

template <class T>
void time_shocks(benchmark::State& state, const am::tube_shot<T>& shot) {
  const am::shock_model model{.ions = true, .dense_gas = true};
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(am::shock_states(shot, model));
  }
}

void shock_values(benchmark::State& state) { time_shocks<double>(state, {40e3, 297, 6000}); }
BENCHMARK(shock_values);

void shock_sensitivities(benchmark::State& state) {
  time_shocks<am::measured<double>>(state, {input(40e3), input(297), input(6000)});
}
BENCHMARK(shock_sensitivities);

/// The shots of shock_peer.py.
void fuel_campaign(benchmark::State& state) {
  const am::shock_model model{am::gas_mixture({{"CH4", 0.01}, {"O2", 0.02}, {"Ar", 0.97}}),
                              am::shock_chemistry::frozen};
  for ([[maybe_unused]] auto round : state) {
    for (const double share : am::evenly_spaced(0, 1, 1000)) {
      const auto stated = [share](double first, double last, double limit) {
        return am::measure("x", std::lerp(first, last, share), am::bias(limit));
      };
      const auto states = am::shock_states<am::measured<double>>(
          {stated(4e3, 9e3, 30), stated(300, 305, 1), stated(950, 750, 4)}, model,
          am::with_balance<am::measured<double>>(
              {{"CH4", stated(0.005, 0.02, 2e-4)}, {"O2", stated(0.01, 0.05, 2e-4)}}, "Ar"));
      state.counters["check"] =
          states.reflected ? states.reflected->temperature.expanded_uncertainty() : 0;
    }
  }
}
BENCHMARK(fuel_campaign);

}  // namespace
