// The drag coefficient of Hwang 2019, by first order and by Monte Carlo, and long sums.

#include "drag.hpp"

#include <aerometry/uncertainty/line_fit.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/series.hpp>

#include <benchmark/benchmark.h>

namespace am = aerometry;

namespace {

std::array<am::measured<double>, 4> sphere_inputs() {
  return {am::measure("F", 0.5, am::bias(0.02), am::precision(0.032)),
          am::measure("rho", 998.0, am::bias(am::percent(0.2))),
          am::measure("V", 5.0, am::bias(0.1), am::precision(0.18)),
          am::measure("D", 0.01, am::bias(1e-4), am::precision(5e-5))};
}

void drag_first_order(benchmark::State& state) {
  auto x = sphere_inputs();
  double u = 0;
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(x);
    u = am::propagate(sphere_drag, x[0], x[1], x[2], x[3]).standard_uncertainty();
    benchmark::ClobberMemory();
    benchmark::DoNotOptimize(std::as_const(u));
  }
  state.counters["check"] = u;
}
BENCHMARK(drag_first_order);

void drag_monte_carlo(benchmark::State& state) {
  const auto x = sphere_inputs();
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] =
        am::monte_carlo(sphere_drag, {.threads = 1}, x[0], x[1], x[2], x[3]).symmetric.high;
  }
}
BENCHMARK(drag_monte_carlo);

void make_input(benchmark::State& state) {
  double value = 1;
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(am::measure("x", ++value, am::standard(0.1)));
  }
}
BENCHMARK(make_input);

/// Makes inputs and adds them up. Arguments: their number, and 1 for `total = total + x`.
void sum_new_inputs(benchmark::State& state) {
  for ([[maybe_unused]] auto round : state) {
    am::measured<double> total;
    for (std::int64_t i = 0; i < state.range(0); ++i) {
      const auto x = am::measure("x", 1.0, am::standard(0.1));
      if (state.range(1) == 1) {
        total = total + x;
      } else {
        total += x;
      }
    }
    state.counters["check"] = total.standard_uncertainty();
  }
}
BENCHMARK(sum_new_inputs)->Args({100'000, 0})->Args({100'000, 1})->Args({10'000, 1});

void shuffled_sum(benchmark::State& state) {
  am::measured_list terms;
  for (std::int64_t i = 0; i < state.range(0); ++i) {
    terms.push_back(am::measure("x", 1.0, am::precision(2)));
  }
  std::shuffle(terms.begin(), terms.end(), am::detail::random_stream(1, 0));
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] = am::sum(terms).standard_uncertainty();
  }
}
BENCHMARK(shuffled_sum)->Arg(10'000)->Arg(100'000);

am::measured_array steady_log(const benchmark::State& state) {
  return am::measure_rows("p", std::vector(static_cast<std::size_t>(state.range(0)), 100.0),
                          am::bias(0.5), am::precision(1.0));
}

void centre_log(benchmark::State& state) {
  const auto log = steady_log(state);
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] =
        am::propagate_rows(std::minus<>(), log, am::mean(log)).limits().expanded(0);
  }
}
BENCHMARK(centre_log)->Arg(100'000)->Arg(1'000'000);

void sum_log(benchmark::State& state) {
  const auto log = steady_log(state);
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] = am::cumulative_sum(log).limits().expanded(log.size() - 1);
  }
}
BENCHMARK(sum_log)->Arg(100'000)->Arg(1'000'000);

void fit_log(benchmark::State& state) {
  const auto log = steady_log(state);
  const auto x = am::evenly_spaced(0, 1, log.size());
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] = am::fit_line(x, log).slope().standard_uncertainty();
  }
}
BENCHMARK(fit_log)->Arg(100'000)->Arg(1'000'000);

void record_statistics(benchmark::State& state) {
  am::detail::random_stream random(1, 0);
  const auto samples = am::tabulate(static_cast<std::size_t>(state.range(0)),
                                    [&](std::size_t) { return random.centred(); });
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] = am::from_record("p", samples).rms.value();
  }
}
BENCHMARK(record_statistics)->Arg(1'000'000)->Arg(10'000'000);

}  // namespace
