#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

TEST_CASE("a sensitivity reaches through as_input and means, and is never a silent 0") {
  for (const auto& x : {am::measure("x", 3.0, am::shared("rule", am::bias(0.1))),
                        am::measure("x", 3.0), am::measure("x", 3.0, am::bias(0.1))}) {
    const auto area = am::as_input("area", x * x);
    const auto twice = am::as_input("twice", 2 * area);
    CHECK(am::sensitivity(twice + x, x) == 13);
    CHECK(am::sensitivity(twice, area) == 2);
    const auto rows =
        am::propagate_rows(std::multiplies<>(), twice, am::measured_array({1.0, 2.0}));
    CHECK(am::sensitivity(rows, x)(1) == 24);
  }
  const auto log = am::measure_rows("p", {10.0, 11.0, 12.0, 13.0}, am::bias(0.2));
  CHECK(am::sensitivity(am::mean(log), log[1]) == near(0.25));
  const auto zero = am::measure("zero", 0.0);
  const auto root = [](auto a) { return sqrt(a); };
  for (const auto& result :
       {root(zero), am::propagate(root, zero), am::propagate_rows(root, zero)[0]}) {
    CHECK(result.standard_uncertainty() == 0);
    CHECK_REFUSED(domain_error, "no finite sensitivity to zero", am::sensitivity(2 * result, zero));
  }
}

TEST_CASE("a kink is an error only for what depends on it") {
  const auto x = am::measure("x", 0.0, am::standard(0.01));
  const auto y = am::measure("y", 0.0, am::standard(0.02));
  const auto z = am::measure("z", 1.0, am::standard(0.03));
  const auto each_way = [&](const auto& equation, const auto& check) {
    check([&] { return equation(x, y, z); });
    check([&] { return am::propagate(equation, x, y, z); });
    check([&] { return am::propagate_rows(equation, x, y, z)[0]; });
  };
  const auto smooth = [](const auto& compute) {
    CHECK(compute().standard_uncertainty() == near(0.03, 1e-9));
  };
  each_way([](auto a, auto b, auto c) { return hypot(hypot(a, b), c); }, smooth);
  each_way([](auto a, auto b,
              auto c) { return c * cos(hypot(hypot(a, b), a)) + hypot(a, b) * hypot(a, b); },
           smooth);
  each_way([](auto a, auto b, auto c) { return fmax(c, hypot(a, b)); }, smooth);
  const auto refused = [](const auto& compute) {
    CHECK_THROWS_AS(std::ignore = compute().standard_uncertainty(), am::domain_error);
  };
  each_way([](auto a, auto b, auto c) { return hypot(a, b) + c; }, refused);
  each_way([](auto a, auto, auto c) { return pow(sqrt(a), 2) + c; }, refused);
  each_way([](auto a, auto, auto c) { return cbrt(a) + c; }, refused);
}

TEST_CASE("a product of two errors is found among any number of inputs") {
  am::measured_list x;
  while (x.size() < 200) {
    x.push_back(am::measure("x", 0.0, am::standard(x.size() < 2 ? 1.0 : 0.01)));
    if (x.size() == 24 || x.size() == 25 || x.size() == 200) {
      CHECK(
          am::check_linearity(
              [](const auto& v) { return std::accumulate(v.begin() + 2, v.end(), v[0] * v[1]); }, x)
              .warnings.size() == 1);
      CHECK(am::check_linearity(
                [](const auto& v) { return std::accumulate(v.begin(), v.end(), 0.0); }, x)
                .linear());
    }
  }
}

TEST_CASE("rows that give different numbers of results are refused") {
  const auto ragged = [](auto p) { return std::vector(p < 1.5 ? 2 : 1, p); };
  CHECK_REFUSED(input_error, "row 2 gives fewer than the 2",
                am::propagate_rows(ragged, am::measure_rows("p", {1.0, 2.0})));
  CHECK_REFUSED(input_error, "row 2 gives more than the 1",
                am::propagate_rows(ragged, am::measure_rows("p", {2.0, 1.0})));
}

TEST_CASE("solve, inverse and determinant equal Cramer's rule") {
  const auto cell = [](double x) { return am::measure("a", x, am::standard(0.01)); };
  const am::measured_matrix a{{cell(0), cell(2)}, {cell(3), cell(1)}};
  const am::measured_vector b{cell(0), a(0, 1) + 1};
  const auto same = [](const am::measured<double>& p, const am::measured<double>& q) {
    return std::abs((p - q).value()) + (p - q).standard_uncertainty() < 1e-14;
  };
  const auto d = a(0, 0) * a(1, 1) - a(0, 1) * a(1, 0);
  CHECK(same(am::determinant(a), d));
  CHECK(same(am::inverse(a)(0, 1), -a(0, 1) / d));
  CHECK(same(am::solve(a, b)(1), (a(0, 0) * b(1) - a(1, 0) * b(0)) / d));
  CHECK(same(am::solve(a, a)(1, 1), 1.0));
  const am::measured_matrix flat{{cell(1), cell(2)}, {cell(2), cell(4)}};
  CHECK(am::determinant(flat).standard_uncertainty() == near(0.05));
  CHECK_REFUSED(domain_error, "singular", am::inverse(flat));
  CHECK(mentions(am::warnings_of(am::inverse(
                     am::measured_matrix{{cell(1), cell(2)}, {cell(2), cell(4.1)}})(0, 0)),
                 "nearly singular"));
  CHECK_REFUSED(input_error, "square", am::determinant(b));
}

TEST_CASE("text with an uncertainty is read in each of its forms") {
  for (const auto& [text, value, u] : std::vector<std::tuple<const char*, double, double>>{
           {"1.23(4)", 1.23, 0.04},
           {"1.23 ± 0.04", 1.23, 0.02},
           {" -1.23+/-0.04 ", -1.23, 0.02},
           {"6.67430(15)e-11", 6.6743e-11, 1.5e-15},
           {"12.3(1.5)", 12.3, 1.5},
           {"1230(40)", 1230, 40},
           {"(1.2 ± 0.4)e5", 1.2e5, 2e4},
           {"1.2e3 ± 4e1", 1200, 20},
           {"\u2212200 ± 1 %", -200, 1},
           {"1.0(2) × 10^3", 1000, 200}}) {
    INFO(std::string(text));
    CHECK(am::parse_measured("x", text).value() == value);
    CHECK(am::parse_measured("x", text).standard_uncertainty() == near(u));
  }
  CHECK(am::parse_measured("x", "1.23 ± 0.04", 1).standard_uncertainty() == 0.04);
  for (const char* text : {"", "1.23", "1.23(4", "1.23(-4)", "1,23(4)", "1.2.3(4)", "1 ± nan",
                           "1e999 ± 1", "1.23(4) mm", "1.2 ± 0.3e5", "1(2)e99999999999"}) {
    CHECK_REFUSED(input_error, text, am::parse_measured("x", text));
  }
}

TEST_CASE("asymmetric limits are the ends of the interval") {
  // GUM 4.3.8: 16.52, between 16.40 and 16.92, has u = 0.15.
  CHECK(am::from_limits("a", 16.52, {.below = 0.12, .above = 0.40}).standard_uncertainty() ==
        near(0.52 / std::sqrt(12)));
  const auto t =
      am::from_limits("T", 500, {.below = 1, .above = 9, .shape = am::distribution::normal});
  CHECK(t.value() - t.expanded_uncertainty() == 499);
  CHECK(t.value() + t.expanded_uncertainty() == 509);
}
