#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

TEST_CASE("a seed gives the same Monte Carlo sample on any number of threads") {
  const auto x = am::measure("x", 1.0, am::standard(0.1, 5), am::triangular(0.2));
  const auto run = [&](std::size_t threads, std::uint64_t seed) {
    return am::monte_carlo([](auto a) { return a * a; },
                           {.trials = 10'001, .seed = seed, .threads = threads}, x)
        .sample;
  };
  CHECK((run(1, 7) == run(4, 7)));
  CHECK((run(1, 7) != run(1, 8)));
}

TEST_CASE("each distribution has its closed-form 97.5 % point") {
  // The normal and the t quantile are SciPy's.
  const std::vector<std::pair<am::error_source, double>> cases{
      {am::standard(1), 1.959964},
      {am::rectangular(1), 0.95},
      {am::triangular(1), 1 - std::sqrt(0.05)},
      {am::arcsine(1), std::sin(0.475 * am::pi)},
      {am::student_t(1, 5), 2.570582}};
  for (const auto& [source, point] : cases) {
    const auto result = am::monte_carlo([](auto a) { return a; }, {.trials = 200'000},
                                        am::measure("x", 0.0, source));
    CHECK(result.symmetric.high == near(point, 0.015));
    CHECK(result.symmetric.low == near(-point, 0.015));
  }
}

TEST_CASE("Monte Carlo keeps shared sources and several results together") {
  const auto common = am::shared("common", am::rectangular(5));
  const auto a = am::measure("a", 1.0, common, am::standard(0.3));
  const auto b = am::measure("b", 1.0, common, am::standard(0.4));
  const auto [difference, sum] = am::monte_carlo(
      [](auto x, auto y) {
        return std::array{x - y, x + y};
      },
      {.trials = 100'000, .digits = 1}, a, b);
  CHECK(difference.standard_uncertainty == near(0.5, 0.01));
  CHECK(difference.verdict.holds);
  CHECK(sum.standard_uncertainty == near(std::sqrt(100.0 / 3 + 0.25), 0.01));
  CHECK_FALSE(sum.verdict.holds);
}

TEST_CASE("trials outside the domain are counted") {
  const auto result = am::monte_carlo([](auto a) { return sqrt(a); }, {.trials = 100'000},
                                      am::measure("x", 1.0, am::standard(1)));
  CHECK(static_cast<double>(result.rejected) == near(15866, 0.03));
  CHECK(result.sample.size() + result.rejected == result.trials);
  CHECK(mentions(result.warnings, "domain"));
  CHECK_REFUSED(domain_error, "only 0 of",
                am::monte_carlo([](auto a) { return sqrt(a); }, {.trials = 1000},
                                am::measure("x", -9.0, am::standard(1))));
}

TEST_CASE("an adaptive run stops when it is stable, or says that it is not") {
  const auto x = am::measure("x", 0.0, am::standard(2));
  const auto stable =
      am::monte_carlo([](auto a) { return a; }, {.trials = 10'000'000, .adaptive = true}, x);
  CHECK(stable.trials < 10'000'000);
  CHECK(stable.symmetric.high == within(0.05, 3.92));
  CHECK(stable.warnings.empty());
  CHECK(mentions(am::monte_carlo([](auto a) { return a; },
                                 {.trials = 50'000, .adaptive = true, .digits = 4}, x)
                     .warnings,
                 "not stable"));
}

TEST_CASE("sampling error is not taken for non-linearity") {
  const auto x = am::measure("x", 1.0, am::standard(0.09));
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto result =
        am::monte_carlo([](auto a) { return a; }, {.trials = 10'000, .seed = seed}, x);
    CHECK((result.verdict.holds || mentions(result.warnings, "too few")));
    // A quantile's standard error is sqrt(p (1 - p) / n) over the density, which is 0.05845
    // at 1.96.
    CHECK(result.sampling_error == near(0.09 * std::sqrt(0.025 * 0.975 / 1e4) / 0.05845, 0.4));
  }
  CHECK(am::monte_carlo([](auto a) { return exp(5 * a); }, {.trials = 10'000}, x).verdict.decided);
  CHECK(mentions(
      am::monte_carlo([](auto a) { return a; }, {.trials = 1000}, am::from_readings("x", {1, 2}))
          .warnings,
      "no variance"));
}
