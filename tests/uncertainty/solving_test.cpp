#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

TEST_CASE("implicit equations carry uncertainty") {
  const auto a = am::measure("a", 1.0, am::standard(0.1));
  const auto b = am::measure("b", -3.0, am::standard(0.1));
  const auto c = am::measure("c", -10.0, am::standard(0.1));
  const auto root = am::find_root(
      [](auto x, auto p, auto q, auto r) { return p * x * x + q * x + r; }, {-10, 0}, a, b, c);
  CHECK(root.value() == near(-2));
  CHECK(root.standard_uncertainty() == near(0.1 * std::sqrt(21.0) / 7));

  const auto radius = am::measure("r", 5.0, am::standard(0.1));
  const auto crossing = am::solve_system(
      [](const auto& x, auto r, auto slope) {
        return std::array{hypot(x[0], x[1]) - r, x[1] - slope * x[0]};
      },
      {1.0, 1.0}, radius, 0.75);
  CHECK(crossing[0].value() == near(4));
  CHECK(crossing[1].standard_uncertainty() == near(0.06));
}

TEST_CASE("a black box is differentiated by central differences") {
  const am::black_box code([](double x, double y) { return std::exp(x) * y; });
  const auto x = am::measure("x", 0.0, am::standard(0.01));
  const auto y = am::measure("y", 3.0);
  const auto result = am::propagate(code, x, y);
  CHECK(result.standard_uncertainty() == near(0.03, 1e-8));
  CHECK(am::sensitivity(result, y) == near(1, 1e-8));
  CHECK(am::monte_carlo(code, {.trials = 20'000}, x, y).standard_uncertainty == near(0.03, 0.02));
}

TEST_CASE("the linearity check names the input that first order fails for") {
  const auto x = am::measure("x", 0.0, am::standard(10));
  const auto y = am::measure("y", 0.0, am::standard(1));
  CHECK(am::check_linearity([](auto a, auto b) { return a * a + b; }, x, y).inputs.at(0).label ==
        "x");
  CHECK(mentions(am::check_linearity([](auto a) { return abs(a); }, y).warnings, "for y"));
  CHECK(mentions(am::check_linearity([](auto a, auto b) { return a * b; }, x, y).warnings,
                 "x together with y"));
  CHECK_FALSE(am::check_linearity([](auto a) { return log(a + 1); }, y).linear());
  CHECK(
      am::check_linearity([](auto a, auto b) { return (a + 1000) * sqrt(b + 50); }, x, y).linear());
  CHECK(am::check_linearity([](auto a, auto b) { return sqrt(a - b); }, x, x).linear());
  am::measured<double> total;
  for (int i = 0; i < 25; ++i) {
    total += am::measure("part", 0.0, am::standard(0.1));
  }
  CHECK(mentions(am::check_linearity([](auto a) { return exp(a); }, total).warnings, "argument 1"));
}

TEST_CASE("a line through a fixed point has the closed-form slope") {
  const auto fit = am::fit_line_through({1, 2}, {2, 3, 4}, {4.1, 5.9, 8.2});
  const double slope = (2.1 + 2 * 3.9 + 3 * 6.2) / 14;
  const double ssr = 2.1 * 2.1 + 3.9 * 3.9 + 6.2 * 6.2 - 14 * slope * slope;
  CHECK(fit.slope().value() == near(slope));
  CHECK(fit.slope().standard_uncertainty() == near(std::sqrt(ssr / 2 / 14), 1e-10));
  CHECK(fit.predict(1).standard_uncertainty() == within(1e-15, 0));
}

TEST_CASE("a polynomial fit recovers its curve and inverts it") {
  const auto x = am::evenly_spaced(1, 5, 9);
  const auto fit = am::fit_polynomial(x, 1 + 2 * x + 3 * x * x, 2,
                                      {.standard_uncertainties = std::vector(9, 0.1)});
  CHECK(fit.parameters[2].value() == near(3));
  const auto back = fit.inverse(17);
  CHECK(back.value() == near(2));
  CHECK(back.standard_uncertainty() == near(fit.predict(2).standard_uncertainty() / 14));
  CHECK_REFUSED(input_error, "do not determine", am::fit_line({1, 1, 1}, {1, 2, 3}));
  CHECK(mentions(am::fit_line(x, x * x, {.standard_uncertainties = std::vector(9, 0.1)}).warnings,
                 "poor"));
}

TEST_CASE("a non-linear fit matches NIST's certified values for Misra1a") {
  const auto fit = am::fit_curve([](auto x, const auto& p) { return p[0] * (1 - exp(-p[1] * x)); },
                                 {77.6, 114.9, 141.1, 190.8, 239.9, 289.0, 332.8, 378.4, 434.8,
                                  477.3, 536.8, 593.1, 689.1, 760.0},
                                 {10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76,
                                  55.05, 61.01, 66.40, 75.47, 81.78},
                                 {500, 1e-4});
  CHECK(fit.parameters[0].value() == near(238.94212918, 1e-7));
  CHECK(fit.parameters[1].value() == near(5.5015643181e-4, 1e-7));
  CHECK(fit.parameters[0].standard_uncertainty() == near(2.7070075241, 1e-6));
  CHECK(fit.parameters[1].standard_uncertainty() == near(7.2668688436e-6, 1e-6));
  CHECK(fit.inverse(fit.predict(300)).standard_uncertainty() == within(1e-9, 0));
  CHECK_REFUSED(solve_error, "parameter 2",
                am::fit_curve([](auto x, const auto& p) { return (p[0] + p[1]) * x; }, {1, 2, 3},
                              {1, 2, 4}, {1, 1}));
}
