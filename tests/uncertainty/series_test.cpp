#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

namespace {

/// The array against the same quantities worked out one by one.
void check_same(const am::measured_array& array, const am::measured_list& expected) {
  const auto limits = array.limits();
  REQUIRE(array.size() == expected.size());
  for (std::size_t i = 0; i < array.size(); ++i) {
    CHECK(array.values()(i) == within(1e-10, expected[i].value()));
    CHECK((array[i] - expected[i]).expanded_uncertainty() < 1e-10);
    CHECK(limits.bias(i) == within(1e-6, expected[i].bias_limit()));
    CHECK(limits.precision(i) == within(1e-6, expected[i].precision_limit()));
  }
  CHECK((am::sum(array) - am::sum(expected)).expanded_uncertainty() < 1e-9);
}

}  // namespace

TEST_CASE("joined arrays, and differences of equal slices, are their elements one by one") {
  const auto log =
      am::measure_rows("p", {1, 4, 9, 16, 25}, am::bias(am::percent(2)), am::precision(1.0));
  const auto other = am::measure_rows("q", {2, 3}, am::precision(0.5));
  const std::vector parts{am::slice(log, 1, 4) * am::slice(log, 0, 3),
                          am::measured_array(),
                          other * log[2],
                          am::cumulative_sum(log),
                          am::measured_array({7.0}),
                          log};
  am::measured_list expected;
  for (const auto& part : parts) {
    expected.insert(expected.end(), part.begin(), part.end());
  }
  check_same(am::concatenate(parts), expected);
  const auto twice = am::slice(log, 1, 3) + am::slice(log, 1, 3);
  check_same(twice, {2 * log[1], 2 * log[2]});
  CHECK(twice.inputs().size() == 1);
}

TEST_CASE("rows beyond the first block keep their own slopes") {
  const auto x = am::measure_rows("x", am::evenly_spaced(1, 1000, 1000), am::precision(0.1));
  const auto [square, root] =
      am::propagate_rows([](auto each) { return std::pair(each * each, sqrt(each)); }, x);
  for (const std::size_t i : {0U, 255U, 256U, 999U}) {
    CHECK(square.expanded_uncertainties()(i) == near(0.2 * x.values()(i), 1e-14));
    CHECK(root.expanded_uncertainties()(i) == near(0.05 / std::sqrt(x.values()(i)), 1e-14));
  }
}

TEST_CASE("centring and running sums of a long log have their closed forms") {
  const std::size_t n = 100'000;
  const auto log = am::measure_rows("p", std::vector(n, 100.0), am::bias(0.5), am::precision(1.0));
  const auto centred = am::propagate_rows(std::minus<>(), log, am::mean(log));
  CHECK(centred.limits().expanded(7) == near(std::sqrt(1 - 1e-5), 1e-9));
  const auto total = am::cumulative_sum(log);
  CHECK(total.limits().expanded(n - 1) == near(std::sqrt(1e10 / 4 + 1e5), 1e-9));
  CHECK(total.contributions().at(0).contribution(3) == near(std::sqrt(8)));
  // A Brownian bridge: the variance at k is k (1 - k / n).
  CHECK(am::cumulative_sum(centred).limits().expanded(n / 2 - 1) == near(std::sqrt(n / 4), 1e-8));
}

TEST_CASE("any chain of array operations equals the same on separate quantities") {
  draws random(7);
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t n = trial < 3 ? 90 : 3 + random.below(8);
    const auto log = am::measure_rows("p", random.noise(n), am::bias(0.1 + am::percent(5)),
                                      am::precision(0.2 + am::percent(3)), am::resolution(0.1));
    auto array = log;
    auto list = am::to_measured_list(log);
    for (int step = 0; step < 4; ++step) {
      const std::size_t kind = trial < 3 && step == 0 ? 1 : random.below(4);
      if (kind == 0) {
        array = am::cumulative_sum(array);
        std::partial_sum(list.begin(), list.end(), list.begin());
      } else if (kind == 1) {
        const auto centre = am::sum(array) / n + log[1];
        array = am::propagate_rows(std::minus<>(), array, centre);
        std::for_each(list.begin(), list.end(), [&](auto& x) { x -= centre; });
      } else if (kind == 2) {
        array = am::propagate_rows([](auto a, auto b) { return sin(a) + b; }, array, log);
        for (std::size_t i = 0; i < n; ++i) {
          list[i] = sin(list[i]) + log[i];
        }
      } else {
        std::vector<std::size_t> places(n);
        std::generate(places.begin(), places.end(), [&] { return random.below(n); });
        std::sort(places.begin() + trial % 2, places.end());
        if (trial % 4 == 2) {
          std::reverse(places.begin(), places.end());
        }
        array = am::take(array, places);
        const auto before = list;
        std::transform(places.begin(), places.end(), list.begin(),
                       [&](std::size_t i) { return before[i]; });
      }
      check_same(array, list);
    }
    CHECK(am::sensitivity(array, log[0])(n - 1) ==
          within(1e-9, am::sensitivity(list.back(), log[0])));
  }
}

TEST_CASE("interpolation and the trapezium rule carry the errors of x and y") {
  const auto x = am::measure_rows("x", {0.0, 1.0, 3.0}, am::precision(0.02));
  const auto y = am::measure_rows("y", {1.0, 3.0, 2.0}, am::bias(0.1), am::precision(0.2));
  const auto first = (x[1] - x[0]) * (y[0] + y[1]) / 2;
  const auto both = first + (x[2] - x[1]) * (y[1] + y[2]) / 2;
  check_same(am::cumulative_trapezoid(x, y), {0.0, first, both});
  CHECK(am::trapezoid({0, 1, 3}, y).expanded_uncertainty() == near(std::sqrt(0.09 + 0.04 * 3.5)));
  const auto at = am::measure("at", 2.5, am::bias(0.1));
  check_same(am::interpolate(x, y, {at, 0.0}), {y[1] + (y[2] - y[1]) * (at - x[1]) / (x[2] - x[1]),
                                                y[0] - (y[1] - y[0]) * x[0] / (x[1] - x[0])});
  CHECK(am::interpolate({3, 1, 0}, y, 0.5).expanded_uncertainty() == near(std::sqrt(0.01 + 0.02)));
  CHECK(am::warnings_of(am::interpolate(x, y, 3)).empty());
  CHECK(mentions(am::warnings_of(am::interpolate(x, y, 3.1)), "extrapolated"));
  CHECK_REFUSED(input_error, "rise or fall", am::trapezoid({0, 2, 1}, y));
}
