// The hemisphere line of McCarthy and Jones 2019: its response, and the correction of records.

#include "data.hpp"

#include <aerometry/signal/correction.hpp>
#include <aerometry/tubing/transfer_function.hpp>

#include <benchmark/benchmark.h>

#include <fstream>

namespace am = aerometry;

namespace {

/// The three tubes, `repeats` times over.
am::measured_line hemisphere_line(std::int64_t repeats) {
  const auto input = [](double value, double bias, double precision) {
    return am::measure("x", value, am::bias(bias), am::precision(precision));
  };
  am::measured_line line{{input(101325, 15, 5.31), input(288.15, 0.88, 0.0231)}, {}};
  for (std::int64_t i = 0; i < repeats; ++i) {
    line.tubes.push_back({input(0.02, 2e-5, 2.56e-5), input(0.3e-3, 2.54e-5, 0)});
    line.tubes.push_back({input(0.4, 3e-4, 2e-3), input(0.43e-3, 1e-4, 0)});
    line.tubes.push_back({input(0.06, 2e-5, 0), input(0.25e-3, 2.54e-5, 0), {3e-9}});
  }
  return line;
}

/// Arguments: tubes, frequencies.
void tube_response(benchmark::State& state) {
  const auto line = hemisphere_line(state.range(0) / 3);
  const auto count = static_cast<std::size_t>(state.range(1));
  const auto frequencies = am::evenly_spaced(1250.0 / static_cast<double>(count), 1250, count);
  double check = 0;
  for ([[maybe_unused]] auto round : state) {
    const auto response = am::transfer_function(line, frequencies);
    check = response.amplitude.limits().expanded(count - 1) +
            response.phase.limits().expanded(count - 1);
  }
  state.counters["check"] = check;
}
BENCHMARK(tube_response)
    ->Args({3, 2048})
    ->Args({30, 2048})
    ->Args({30, 20'480})
    ->Args({30, 204'800});

/// The filter's design is part of the job. Argument: samples in each of 64 channels.
void correct_channels(benchmark::State& state) {
  const auto record = benchmark_record(am::detail::text("channels_", state.range(0), ".npy"));
  const auto line = hemisphere_line(1);
  for ([[maybe_unused]] auto round : state) {
    const auto result =
        am::filter_record({am::response_of(line), 2500}, record.samples, {.threads = 1});
    state.counters["check"] = result.channels[0].rms.expanded_uncertainty();
  }
}
BENCHMARK(correct_channels)->Arg(15'000)->Arg(150'000)->Arg(149'993);

void read_csv(benchmark::State& state) {
  for ([[maybe_unused]] auto round : state) {
    state.counters["check"] = benchmark_record("table.csv").samples(1, 77);
  }
}
BENCHMARK(read_csv);

void write_csv(benchmark::State& state) {
  const auto record = benchmark_record("rows.npy");
  for ([[maybe_unused]] auto round : state) {
    std::ofstream file(benchmark_file("ours.csv"));
    am::write_csv(file, record);
  }
}
BENCHMARK(write_csv);

}  // namespace
