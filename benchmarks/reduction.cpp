// Whole jobs, from their settings and any log in memory to the cells of their table.

#include "data.hpp"

#include <aerometry/lab/design.hpp>
#include <aerometry/lab/reduce.hpp>
#include <aerometry/lab/settings_file.hpp>

#include <benchmark/benchmark.h>

namespace {

/// A wind-tunnel test of 100 taps. Arguments: the points, and the rows of each.
void reduce_test(benchmark::State& state) {
  namespace lab = aerometry::lab;
  const auto setup = lab::load_settings(benchmark_file("test.toml"));
  const auto log = lab::load_table(benchmark_file(
      aerometry::detail::text("test_", state.range(0), '_', state.range(1), ".csv")));
  for ([[maybe_unused]] auto round : state) {
    const auto test = lab::run_reduce(setup, log, {}, {.plots = false, .threads = 1});
    test.table.for_each_row([](const auto& row) { benchmark::DoNotOptimize(row.data()); });
    const auto& last = test.points.back();
    state.counters["check"] = last.at("cl").expanded_uncertainty() + last.at("cm").bias_limit();
  }
}
BENCHMARK(reduce_test)->Args({1000, 1})->Args({10'000, 1})->Args({10, 2000})->Args({10, 20'000});

void design_line(benchmark::State& state) {
  namespace lab = aerometry::lab;
  const auto setup = lab::load_settings(benchmark_file("design.toml"));
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] = lab::run_design(setup, {}, {.plots = false}).at("flatness").value();
  }
}
BENCHMARK(design_line);

}  // namespace
