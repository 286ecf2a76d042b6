#include "../support.hpp"

#include <aerometry/shock_tube.hpp>

namespace {

/// A synthetic shot at 1 MHz in steps of 0.01: a shock of 0.11 at 1200 µs and its reflection at
/// 1270 µs.
std::vector<double> coarse_shot(unsigned seed) {
  auto trace = draws(seed).noise(3000, 0.01);
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const auto time = static_cast<double>(i);
    const double level = 0.01 + 0.11 * std::clamp((time - 1200) / 3, 0.0, 1.0) +
                         0.38 * std::clamp((time - 1270) / 6, 0.0, 1.0);
    trace[i] = 0.01 * std::round((trace[i] + level) / 0.01);
  }
  return trace;
}

}  // namespace

TEST_CASE("each front of a coarse, noisy trace gets its arrival and its level") {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    INFO(seed);
    const auto [baseline, fronts] = am::find_fronts(coarse_shot(seed), 1e6);
    REQUIRE(fronts.size() == 2);
    CHECK(baseline.value() == within(0.002, 0.01));
    CHECK(fronts[0].arrival_time.value() == within(2e-6, 1200e-6));
    CHECK(fronts[0].level.value() == within(0.005, 0.12));
    CHECK(fronts[1].arrival_time.value() == within(2e-6, 1270e-6));
    CHECK(fronts[1].level.value() == within(0.005, 0.5));
    CHECK_FALSE(mentions(am::warnings_of(fronts[0].level), "clipped"));
  }
}

TEST_CASE(
    "a window over two shocks ends at the second, and a trace without ringing is no calibration") {
  const auto step =
      am::analyse_step(coarse_shot(1), 1e6, {.window = am::interval{1090e-6, 1700e-6}});
  CHECK(step.plateau.value() == within(0.005, 0.11));
  CHECK(step.baseline.value() == within(0.005, 0.01));
  CHECK(mentions(step.warnings, "second front ends the window"));
  CHECK(mentions(am::warnings_of(step.dynamics.natural_frequency),
                 "does not show the transducer's dynamics"));
}

TEST_CASE("a slow ramp is not said to be sampled too slowly") {
  for (const double length : {100.0, 400.0, 1500.0}) {
    auto trace = draws(3).noise(4000, 0.005);
    for (std::size_t i = 0; i < trace.size(); ++i) {
      trace[i] += std::clamp((static_cast<double>(i) - 1000) / length, 0.0, 1.0);
    }
    am::warning_list said;
    said.push_back(message_of([&] { said = am::analyse_step(trace, 1e6).warnings; }));
    INFO(length, ": ", said[0]);
    CHECK_FALSE(mentions(said, "too slowly"));
    CHECK((mentions(said, "does not show") || mentions(said, "no step") ||
           mentions(said, "fit is poor")));
  }
}

TEST_CASE(
    "the rise over a window covers the truth, in correlated noise and with an unsteady zero") {
  draws random(21);
  int covered = 0;
  constexpr int trials = 200;
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<double> trace(3000);
    double noise = 0;
    for (std::size_t i = 0; i < trace.size(); ++i) {
      const double time = std::max(static_cast<double>(i) - 1000, 0.0);
      noise = 0.8 * noise + random.normal();
      // Every other zero drifts, and every third has jumped.
      trace[i] = (trial % 2 == 0 ? 0 : 0.01 * static_cast<double>(i)) +
                 (trial % 3 == 0 && i > 300 ? 6 : 0) +
                 100 * (1 - std::exp(-time / 40) * std::cos(time / 3)) + noise;
    }
    const auto rise = am::from_window("p", trace, 1, {.window = {{1800, 2800}}}).mean -
                      am::trace_start(trace, 1).zero_at(2300);
    covered += std::abs(rise.value() - 100) < rise.expanded_uncertainty() ? 1 : 0;
    std::ranges::for_each(trace, [](double& x) { x = std::min(x, 90.0); });
    CHECK(mentions(am::from_window("p", trace, 1, {.window = {{1800, 2800}}}).warnings, "clipped"));
  }
  CHECK(covered >= 0.91 * trials);
}

TEST_CASE("a supply trace starts at its incident shock, however weak beside the reflected one") {
  draws random(22);
  auto trace = random.noise(3000, 0.1);
  for (std::size_t i = 0; i < trace.size(); ++i) {
    trace[i] += (i > 1500 ? 5 : 0) + (i > 1650 ? 95 : 0);
  }
  const am::trace_start start(trace, 1e6);
  CHECK(start.arrival() == within(1e-6, 1.5e-3));
  CHECK(start.zero_at(2.5e-3).value() == within(0.01, 0));
}
