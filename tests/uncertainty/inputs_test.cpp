#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

TEST_CASE("repeated readings give the scatter of their mean or of one reading") {
  const std::vector readings{9.0, 10.0, 11.0, 12.0, 13.0};  // s² = 2.5
  const auto mean = am::from_readings("x", readings);
  CHECK(mean.value() == near(11));
  CHECK(mean.precision_limit() == near(2 * std::sqrt(0.5)));
  CHECK(mean.dof() == near(4));
  constexpr double t = 2.776445105;  // scipy.stats.t.ppf(0.975, 4)
  CHECK(mean.expanded_uncertainty(am::confidence(0.95)) == near(t * std::sqrt(0.5), 1e-9));
  const auto single = am::from_readings("x", readings,
                                        {.of = am::scatter_of::one_reading,
                                         .rule = am::small_sample::student_t,
                                         .sources = {am::bias(1)}});
  CHECK(single.precision_limit() == near(t * std::sqrt(2.5), 1e-9));
  CHECK(single.bias_limit() == near(1));
  CHECK_REFUSED(input_error, "at least 2", am::from_readings("x", {1.0}));
  CHECK(am::measure("x", 1.0, am::resolution(0.1)).precision_limit() ==
        near(0.2 / std::sqrt(12.0)));
}

TEST_CASE("a covariance matrix must be semidefinite, at any scale") {
  CHECK_REFUSED(input_error, "correlation of 2",
                am::from_covariance({"a", "b"}, {0, 0}, {{1, 2}, {2, 1}}));
  CHECK_REFUSED(input_error, "symmetric",
                am::from_covariance({"a", "b"}, {0, 0}, {{1, 0.1}, {0.2, 1}}));
  CHECK_REFUSED(input_error, "semidefinite",
                am::from_covariance({"a", "b", "c"}, {0, 0, 0},
                                    {{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}}));
  const auto same =
      am::from_covariance({"a", "b", "c"}, {1, 2, 3}, {{1, 2, 0}, {2, 4, 0}, {0, 0, 0}});
  CHECK((2 * same[0] - same[1]).standard_uncertainty() == within(1e-15, 0));
  const am::array_2d mixed{{1e-54, 0.5e-17}, {0.5e-17, 1e20}};
  const auto back = am::covariance_matrix(am::from_covariance({"a", "b"}, {1e-27, 1e10}, mixed));
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(back.data()[i] == near(mixed.data()[i]));
  }
}

TEST_CASE("an instrument's bias is sized for each reading and common to all") {
  const am::instrument gauge(
      "gauge",
      am::bias(
          am::by_range({{.up_to = 100, .limit = 0.03},
                        {.up_to = 630, .limit = am::percent(0.1) + am::percent_of(0.1, 630)}})),
      am::precision(0.4));
  const auto low = gauge.read("low", 50);
  const auto high = gauge.read("high", 500);
  CHECK(low.bias_limit() == near(0.03));
  CHECK((high - low).bias_limit() == near(1.13 - 0.03));
  CHECK((high - low).precision_limit() == near(0.4 * std::sqrt(2.0)));
  CHECK_REFUSED(input_error, "only up to 630", gauge.read("over", 700));
}

TEST_CASE("the mean of a log shrinks only the random part") {
  const std::vector<double> readings(280, 4.0);
  const auto log = am::measure_rows("p", readings, am::bias(0.4), am::standard(0.4, 7));
  const auto gain = am::measure("gain", 1.0, am::bias(0.01));
  const auto roots = am::propagate_rows([](auto p, auto g) { return g * sqrt(p); }, log, gain);
  const auto mean = am::mean(roots);
  CHECK(roots.limits().precision(279) == near(0.2));
  CHECK(roots.limits().bias(0) == near(std::hypot(0.1, 0.02)));
  CHECK(mean.bias_limit() == near(std::hypot(0.1, 0.02)));
  CHECK(mean.precision_limit() == near(0.2 / std::sqrt(280.0)));
  CHECK(mean.dof() == near(7 * std::pow(mean.expanded_uncertainty() / mean.precision_limit(), 4)));
  CHECK((roots[3] - roots[4]).expanded_uncertainty() == near(0.2 * std::sqrt(2.0)));
  CHECK((mean - am::mean(log) / 4).precision_limit() == within(1e-15, 0));
  const auto deviations = am::propagate_rows([](auto r, auto m) { return r - m; }, roots, mean);
  CHECK(deviations.limits().expanded(5) == near(0.2 * std::sqrt(279.0 / 280)));
  CHECK_REFUSED(domain_error, "row 1", am::propagate_rows([](auto p) { return sqrt(-p); }, log));
}

TEST_CASE("a weighted mean does not average a shared error away") {
  const auto common = am::shared("common", am::standard(1));
  const auto mean =
      am::weighted_mean({am::measure("a", 10.0, common, am::standard(1)),
                         am::measure("b", 20.0, common, am::standard(std::sqrt(7.0)))});
  CHECK(mean.value() == near(11.25));
  CHECK(mean.standard_uncertainty() == near(std::sqrt(1 + 7.0 / 8)));
}

TEST_CASE("planning finds the uncertainty that an input may have, or says why none will do") {
  const auto a = am::measure("a", 1.0, am::bias(3));
  const auto b = am::measure("b", 1.0, am::bias(10));
  CHECK(am::required_uncertainty(a + 2 * b, b, 5).allowed.value_or(0) == near(2));
  const auto hopeless = am::required_uncertainty(a + 2 * b, b, 2);
  CHECK_FALSE(hopeless.allowed.has_value());
  CHECK(mentions(hopeless.explanation, "largest of them is a"));
  const auto common = am::shared("common", am::bias(1));
  const auto c = am::measure("c", 1.0, common);
  CHECK(am::required_uncertainty(c - am::measure("d", 1.0, common), c, 0.5).allowed.value_or(0) ==
        near(1.5));
}

TEST_CASE("a sensitivity table has a row for each result") {
  const auto a = am::measure("a", 2.0, am::bias(am::percent(3)));
  const auto b = am::measure("b", 5.0, am::bias(am::percent(2)));
  const std::vector<am::named_quantity> results{{"r", a / (b * b)}};
  CHECK(std::get<double>(am::sensitivity_table(results, {a, b}).rows[0][2]) == near(-2));
  CHECK(std::get<double>(am::sensitivity_table(results, {a, b}, am::sensitivity_kind::contribution)
                             .rows[0][3]) == near(5));
}

TEST_CASE("a gain error does not cancel between readings of opposite sign") {
  const am::instrument gauge("gauge", am::bias(0.01 + am::percent(1)));
  const auto rows = gauge.read_rows("p", {100, -100});
  CHECK(gauge.read("p", -100).bias_limit() == near(1.01));
  CHECK(rows.limits().bias(1) == near(1.01));
  CHECK((gauge.read("p", 100) - gauge.read("p", -100)).bias_limit() == within(0.01, 2.01));
  CHECK((rows[1] - gauge.read("p", -100)).bias_limit() == within(1e-15, 0));
  CHECK(am::mean(rows).bias_limit() >= 0.01);
}

TEST_CASE(
    "sensitivities reach behind a mean or a stage, and a function of an input is not that input") {
  const auto rows = am::measure_rows("p", {1, 2, 3}, am::precision(0.1));
  CHECK(am::sensitivity(am::mean(rows), rows[0]) == near(1.0 / 3));
  const auto d = am::measure("d", 2.0, am::bias(0.1));
  CHECK(am::sensitivity(am::as_input("area", d * d) + d, d) == near(5));
  CHECK_REFUSED(input_error, "is a function of d", am::required_uncertainty(3 * d * d, d * d, 1));
  CHECK_REFUSED(input_error, "row 2 has 2 numbers",
                am::from_simultaneous_readings({"a", "b"}, {{1, 2, 3}, {1, 2}}));
}
