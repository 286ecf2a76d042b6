// Prints the coverage table of docs/validation.md. An argument sets the number of trials.

#include "../tests/coverage/bench_experiments.hpp"
#include "../tests/coverage/engine_experiments.hpp"
#include "../tests/coverage/fault_experiments.hpp"
#include "../tests/coverage/line_experiments.hpp"
#include "../tests/coverage/probe_experiments.hpp"
#include "../tests/coverage/transient_experiments.hpp"
#include "../tests/coverage/tunnel_experiments.hpp"

#include <aerometry/io/write_table.hpp>

#include <iostream>

int main(int count, char** arguments) try {
  namespace am = aerometry;
  const std::size_t trials = count > 1 ? std::stoul(arguments[1]) : 2000;
  am::table found{
      {"Estimate", "Synthetic data", "Covered, %", "Warned, %", "Neither, %", "u / error"}};
  unsigned seed = 0;
  for (const auto& group :
       {coverage::engine_experiments(), coverage::bench_experiments(), coverage::line_experiments(),
        coverage::tunnel_experiments(), coverage::log_experiments(), coverage::trace_experiments(),
        coverage::probe_experiments(), coverage::transient_experiments()}) {
    for (const auto& experiment : group) {
      for (const auto& each : coverage::repeat(experiment, trials, ++seed)) {
        found.add_row({each.estimate, each.data, std::round(1000 * each.covered) / 10,
                       std::round(1000 * each.warned) / 10, std::round(1000 * each.neither) / 10,
                       std::round(100 * each.ratio) / 100});
      }
    }
  }
  am::write_markdown(std::cout, found);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
