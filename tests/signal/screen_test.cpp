// The records are synthetic, with faults put in at known samples.

#include "../support.hpp"

#include <aerometry/signal/screen.hpp>

namespace {

std::vector<double> about_100(draws& random, std::size_t count, double step = 0) {
  auto samples = random.noise(count);
  for (double& x : samples) {
    x = step > 0 ? step * std::round((100 + x) / step) : 100 + x;
  }
  return samples;
}

void check_only(const std::vector<am::record_fault>& found, am::fault_kind kind, std::size_t first,
                std::size_t count) {
  REQUIRE(found.size() == 1);
  CHECK(found[0].kind == kind);
  CHECK(found[0].first == first);
  CHECK(found[0].count == count);
}

}  // namespace

TEST_CASE("each fault is found with its samples, wherever it lies and however the record arrives") {
  using enum am::fault_kind;
  draws random(27);
  for (int trial = 0; trial < 40; ++trial) {
    for (const auto& [kind, value, count] :
         std::vector<std::tuple<am::fault_kind, double, std::size_t>>{{sentinel, -9999, 1},
                                                                      {sentinel, 9.9e37, 5},
                                                                      {dropout, 0, 1},
                                                                      {dropout, 0, 300},
                                                                      {spike, 125, 1},
                                                                      {spike, 70, 2},
                                                                      {stuck, 100.25, 40},
                                                                      {clipped, 110, 200}}) {
      auto samples = about_100(random, 5000);
      const std::size_t first = 30 + random.below(4600);
      std::fill_n(&samples[first], count, value);
      INFO(value, " at ", first);
      check_only(am::find_faults(samples), kind, first, count);
      am::record_screen screen;
      for (auto rest = std::span<const double>(samples); !rest.empty();) {
        const std::size_t size = std::min(rest.size(), random.below(300));
        screen.push(rest.first(size));
        rest = rest.subspan(size);
      }
      check_only(screen.faults(), kind, first, count);
    }
  }
}

TEST_CASE("a smooth or coarsely rounded signal that freezes is stuck") {
  draws random(9);
  for (const double period : {10.3, 25.1, 400.7}) {
    const auto tone = am::tabulate(3000, [&](std::size_t i) {
      return 5 + std::sin(std::min(static_cast<double>(i), 2007.0) * 2 * am::pi / period);
    });
    check_only(am::find_faults(tone), am::fault_kind::stuck, 2007, 993);
  }
  auto coarse = about_100(random, 2000, 1);
  std::fill(coarse.begin() + 1200, coarse.end(), 100);
  CHECK(am::find_faults(coarse).size() == 1);
}

TEST_CASE(
    "noise that runs into a limit is clipped at each such sample, and the warning lists them") {
  draws random(3);
  auto samples = about_100(random, 2000);
  std::ranges::for_each(samples, [](double& x) { x = std::min(x, 102.0); });
  const auto faults = am::find_faults(samples);
  std::ptrdiff_t count = 0;
  for (const auto& each : faults) {
    CHECK(each.kind == am::fault_kind::clipped);
    count += static_cast<std::ptrdiff_t>(each.count);
  }
  REQUIRE(count == std::ranges::count(samples, 102.0));
  const auto row = std::to_string(std::ranges::find(samples, 102.0) - samples.begin() + 1);
  CHECK(
      mentions(am::describe_faults("tap 3", faults), "'tap 3' is clipped at 102, in rows " + row));
}

TEST_CASE("a clipped signal is found although it once pauses at another value") {
  auto samples = am::tabulate(6000, [](std::size_t i) {
    return std::min(std::round(100 * std::sin(static_cast<double>(i) / 7.3)), 80.0);
  });
  std::fill_n(&samples(5), 9, samples(5));
  const auto faults = am::find_faults(samples);
  CHECK(std::ranges::count(faults, am::fault_kind::clipped, &am::record_fault::kind) > 100);
}

TEST_CASE("a record that is all one sentinel is faulty, and noise that reaches 0 is not") {
  check_only(am::find_faults(std::vector(300, -9999.0)), am::fault_kind::sentinel, 0, 300);
  draws random(8);
  auto samples = about_100(random, 300'000, 0.5);
  std::ranges::for_each(samples, [](double& x) { x -= 96.5; });
  CHECK(am::find_faults(samples).empty());
}

TEST_CASE("chance ties in a long record with noise of about one step are no fault") {
  draws random(6);
  for (const double step : {0.5, 1.0, 1.1, 1.4, 1.7}) {
    CHECK_MESSAGE(am::find_faults(about_100(random, 500'000, step)).empty(), step);
  }
}

TEST_CASE("the screen is quiet on noise, coarse recorders, set-points, tones and shocks") {
  draws random(4);
  for (const double step : {0.0, 0.01, 0.3, 1.0, 2.0, 4.0, 10.0}) {
    CHECK_MESSAGE(am::find_faults(about_100(random, 50'000, step)).empty(), step);
  }
  const auto quiet_on = [](const auto& signal) {
    return am::find_faults(
               am::tabulate(6000, [&](std::size_t i) { return signal(static_cast<double>(i)); }))
        .empty();
  };
  CHECK(quiet_on([](double i) { return 2 * std::fmod(std::floor(i / 50), 9) - 4; }));
  CHECK(quiet_on(
      [](double i) { return std::floor(i / 100) + std::min(std::fmod(i, 100) / 30, 1.0); }));
  CHECK(quiet_on([](double i) { return 1e5 - 9e4 * std::clamp((i - 1000) / 1777.7, 0.0, 1.0); }));
  for (const double amplitude : {3.5, 9.4, 15.7, 36.2, 100.0}) {
    CHECK(quiet_on([=](double i) { return std::round(amplitude * std::sin(i / 37)); }));
  }
  CHECK(quiet_on([&](double i) {
    return (i > 900 ? 50 * std::exp((900 - i) / 8) : 0) + 0.1 * random.normal();
  }));
  CHECK(quiet_on([&](double i) {
    return std::round(
        i > 900 ? 50 + 30 * std::exp((900 - i) / 300) * std::cos(i / 3) + random.normal() : 7);
  }));
  const auto slow = about_100(random, 2000);
  CHECK(quiet_on([&](double i) { return slow[static_cast<std::size_t>(i / 3.3)]; }));
  CHECK(am::find_faults(std::vector<double>()).empty());
  CHECK(am::find_faults(std::vector(40, std::nan(""))).empty());
}
