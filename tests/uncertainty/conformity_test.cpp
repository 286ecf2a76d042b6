// Skewed inputs and tolerances. The expected values are SciPy's lognorm, gamma, norm and t.

#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

namespace {

am::monte_carlo_result draws_of(const am::measured<double>& x) {
  return am::monte_carlo([](auto value) { return value; }, {.trials = 400'000}, x);
}

}  // namespace

TEST_CASE(
    "skewed inputs have their mean and deviation to first order, and their quantiles when drawn") {
  const auto log_normal = am::from_log_normal("k", 2, 1);
  CHECK(log_normal.standard_uncertainty() == 1);
  CHECK(draws_of(log_normal).symmetric.low == near(0.70873, 0.01));
  CHECK(draws_of(log_normal).symmetric.high == near(4.51509, 0.01));
  CHECK(draws_of(am::from_gamma("n", 2, 1)).symmetric.low == near(0.54493, 0.01));
  CHECK(draws_of(-am::from_gamma("n", 2, 1)).symmetric.low == near(-4.38364, 0.01));
  const auto sampled = am::from_samples("s", {1, 1, 1, 5});
  CHECK(sampled.value() == 2);
  CHECK(sampled.standard_uncertainty() == near(std::sqrt(3.0)));
  CHECK(am::conformance_probability(draws_of(sampled), {4.999, 5.001}) == within(0.003, 0.25));
  CHECK_REFUSED(input_error, "the mean of k", am::from_gamma("k", -1, 1));
}

TEST_CASE("the probability of conformance follows the result's distribution") {
  const auto normal = am::measure("x", 3.0, am::standard(1));
  CHECK(am::conformance_probability(normal, {0, 4}) == near(0.8399948480, 1e-9));
  CHECK(am::conformance_probability(am::measure("x", 3.0, am::standard(1, 4)), {-HUGE_VAL, 4}) ==
        near(0.8130495168, 1e-9));
  CHECK(am::conformance_probability(am::from_log_normal("k", 2, 1), {1, 3}) ==
        within(0.002, 0.75401));
  CHECK(am::conformance_probability(am::measure("x", 3.0, am::rectangular(1)), {0, 3.5}) ==
        within(0.002, 0.75));
  // Four errors of 2 degrees of freedom make a t of 8, whose 97.5 % point is 2.306.
  auto total = am::measure("display", 0.0, am::resolution(1e-6));
  for (int i = 0; i < 4; ++i) {
    total += am::measure("r", 0.0, am::standard(0.5, 2));
  }
  CHECK(am::conformance_probability(total, {-2.306, 2.306}) == within(0.002, 0.95));
  const auto half_rejected = am::monte_carlo([](auto x) { return sqrt(x - 3); }, {}, normal);
  CHECK(am::conformance_probability(half_rejected, {0, HUGE_VAL}) == within(0.002, 0.5));
  CHECK_REFUSED(input_error, "must rise", am::conformance_probability(normal, {4, 0}));
}

TEST_CASE("a guard band keeps the risk of both tails, or says that none can") {
  const auto normal = am::measure("x", 3.0, am::standard(1));
  const auto both = am::acceptance_interval(normal, {0, 5}, 0.05);
  CHECK(both.low == near(1.6487665239, 1e-9));
  CHECK(both.high == near(5 - both.low, 1e-9));
  CHECK(am::acceptance_interval(normal, {-HUGE_VAL, 10}, 0.01).high ==
        near(10 - 2.3263478740, 1e-9));
  CHECK(am::acceptance_interval(am::from_gamma("n", 2, 1), {-HUGE_VAL, 10}, 0.05).high ==
        within(0.02, 12 - 3.87683));
  CHECK_REFUSED(input_error, "must be at least",
                am::acceptance_interval(am::from_gamma("n", 2, 1), {-HUGE_VAL, 10}, 1e-6));
  CHECK_REFUSED(input_error, "no measured value", am::acceptance_interval(normal, {0, 2}, 0.05));
}
