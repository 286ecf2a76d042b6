// dual beside ceres::Jet, on the drag coefficient and on an equation with elementary functions.

#include "drag.hpp"

#include <aerometry/numeric/dual.hpp>

#include <benchmark/benchmark.h>
#include <ceres/jet.h>

#include <vector>

namespace {

using our_dual = aerometry::dual<double, 4>;
using their_jet = ceres::Jet<double, 4>;

constexpr auto elementary = [](const auto& a, const auto& b, const auto& c, const auto& d) {
  return sqrt(a * b) * exp(-d) + sin(c) / log(b) + pow(c, 1.5);
};

template <class Number, class Equation>
void time_equation(benchmark::State& state, const Equation& equation) {
  const auto variable = [](double value, int direction) {
    if constexpr (std::same_as<Number, our_dual>) {
      return our_dual::variable(value, static_cast<std::size_t>(direction));
    } else {
      return their_jet(value, direction);
    }
  };
  std::vector<std::array<Number, 4>> inputs(
      100, {variable(0.5, 0), variable(998, 1), variable(5, 2), variable(0.01, 3)});
  std::vector<Number> results(inputs.size());
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(inputs.data());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      results[i] = std::apply(equation, inputs[i]);
    }
    benchmark::DoNotOptimize(results.data());
    benchmark::ClobberMemory();
  }
}

void dual_drag(benchmark::State& state) { time_equation<our_dual>(state, sphere_drag); }
void jet_drag(benchmark::State& state) { time_equation<their_jet>(state, sphere_drag); }
void dual_elementary(benchmark::State& state) { time_equation<our_dual>(state, elementary); }
void jet_elementary(benchmark::State& state) { time_equation<their_jet>(state, elementary); }
BENCHMARK(dual_drag);
BENCHMARK(jet_drag);
BENCHMARK(dual_elementary);
BENCHMARK(jet_elementary);

}  // namespace
