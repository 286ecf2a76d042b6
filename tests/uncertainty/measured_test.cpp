#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

#include <complex>
#include <locale>
#include <numeric>
#include <sstream>
#include <thread>

using am::measured;

TEST_CASE("propagate and plain arithmetic give the same result") {
  const auto force = am::measure("F", 0.5, am::bias(0.02), am::precision(0.032));
  const auto density = am::measure("rho", 998.0, am::bias(am::percent(0.2)));
  const auto length = am::measure("L", 0.4, am::standard(1e-3, 9), am::rectangular(3e-4));
  const auto r = am::propagate([](auto f, auto rho, auto l) { return f / (rho * sqrt(l)); }, force,
                               density, length);
  const auto same = force / (density * sqrt(length));
  const double value = 0.5 / (998 * std::sqrt(0.4));
  for (const auto& each : {r, same}) {
    CHECK(each.value() == near(value));
    CHECK(each.bias_limit() == near(value * std::hypot(0.04, 0.002, 3e-4 / std::sqrt(3.0) / 0.4)));
    CHECK(each.precision_limit() == near(value * std::hypot(0.064, 1e-3 / 0.4)));
    CHECK(each.expanded_uncertainty() ==
          near(std::hypot(each.bias_limit(), each.precision_limit())));
    CHECK(each.dof() ==
          near(9 * std::pow(each.standard_uncertainty() / (value * 0.5e-3 / 0.4), 4)));
    CHECK(am::sensitivity(each, force) == near(value / 0.5));
    CHECK(am::relative_sensitivity(each, length) == near(-0.5));
  }
  CHECK(am::correlation(r, same) == near(1));
  am::measured<double> sum = 0.0;
  sum += force;
  CHECK(sum.expanded_uncertainty() == near(std::hypot(0.02, 0.032)));
}

TEST_CASE("a quantity is the same wherever it appears") {
  const auto x = am::measure("x", 3.0, am::standard(0.1, 5));
  const auto copy = x;  // NOLINT(performance-unnecessary-copy-initialization)
  CHECK((x - copy).standard_uncertainty() == 0);
  CHECK(sqrt(x - copy).standard_uncertainty() == 0);
  CHECK(am::propagate([](auto a, auto b) { return sqrt(a - b); }, x, copy).standard_uncertainty() ==
        0);
  CHECK((x + x).dof() == near(5));
  CHECK((2 * x).dof() == near(5));
  auto y = x;
  y *= y;
  CHECK(y.standard_uncertainty() == near(0.6));
}

TEST_CASE("exact inputs have sensitivities and do no harm as exponents") {
  const auto x = am::measure("x", -2.0, am::standard(0.1));
  const auto three = am::measure("n", 3.0);
  CHECK(am::sensitivity(x * three, three) == -2);
  const auto power = [](auto a, auto b) { return pow(a, b); };
  for (const auto& cube : {pow(x, 3), pow(x, three), pow(x, measured<double>(3)),
                           am::propagate(power, x, three), am::propagate(power, x, 3)}) {
    CHECK(cube.value() == -8);
    CHECK(cube.standard_uncertainty() == near(1.2));
  }
  CHECK_REFUSED(domain_error, "sensitivity to m",
                am::propagate(power, x, am::measure("m", 3.0, am::bias(0.1))));
}

TEST_CASE("extreme uncertainties survive") {
  for (const double u : {1e200, 1e-200}) {
    const auto x = am::measure("x", 1.0, am::standard(u, 4));
    CHECK((2 * x).standard_uncertainty() == near(2 * u));
    CHECK((2 * x).dof() == near(4));
    CHECK(am::correlation(x, -x) == near(-1));
    CHECK(am::budget(2 * x).rows[0].share == near(1));
    CHECK(am::propagate_rows([](auto a) { return 2 * a; }, x).limits().expanded(0) == near(4 * u));
  }
}

TEST_CASE("bad inputs and undefined results are named") {
  CHECK_REFUSED(input_error, "bias uncertainty of F is -1", am::measure("F", 1.0, am::bias(-1)));
  CHECK_REFUSED(input_error, "F is nan", am::measure("F", std::nan("")));
  CHECK_REFUSED(input_error, "degrees of freedom", am::standard(1, 0));
  const auto x = am::measure("x", 0.0, am::bias(1));
  CHECK_REFUSED(domain_error, "outside", log(x - 1));
  CHECK_REFUSED(domain_error, "zero", 1 / x);
  CHECK_REFUSED(domain_error, "sensitivity to x", am::propagate([](auto a) { return sqrt(a); }, x));
  CHECK_REFUSED(input_error, "confidence(0.95)", x.expanded_uncertainty(0.95));
  CHECK_REFUSED(input_error, "not an input", am::sensitivity(x, x + am::measure("y", 1.0)));
}

TEST_CASE("a shared standard gives the correlated-bias term of McCarthy and Jones, Eq. 15") {
  const auto standard = am::shared("standard", am::bias(3.0 + am::percent(0.004)));
  const auto p = am::measure("p", 95000.0, standard, am::bias(5));
  const auto p_inf = am::measure("p_inf", 97000.0, standard, am::bias(5));
  const auto account = am::budget(p - p_inf);
  CHECK(account.result.bias_limit() == near(std::sqrt(50 + 0.08 * 0.08)));
  CHECK(account.correlated_bias == near(-std::sqrt(2 * 6.8 * 6.88)));
  CHECK(account.correlated_precision == 0);
  CHECK(account.rows[0].label == "p_inf");
  CHECK(account.rows[0].share + account.rows[1].share + account.correlation_share == near(1));
}

TEST_CASE("an equation may return several results, or complex ones") {
  const auto a = am::measure("a", 3.0, am::standard(0.1));
  const auto b = am::measure("b", 4.0, am::standard(0.1));
  const auto [sum, difference] =
      am::propagate([](auto x, auto y) { return std::pair(x + y, x - 2 * y); }, a, b);
  CHECK(am::covariance(sum, difference) == near(-0.01));
  const auto z = am::propagate([](auto x, auto y) { return am::square(am::complex(x, y)); }, a, b);
  CHECK(abs(z).standard_uncertainty() == near(1));
  CHECK(arg(z).standard_uncertainty() == near(0.04));
  const auto w =
      am::propagate([](auto x, auto y) { return std::complex(x * x - y * y, 2 * x * y); }, a, b);
  CHECK(w.imag().standard_uncertainty() == near(1));
  am::measured_list many;
  for (int i = 0; i < 20; ++i) {
    many.push_back(am::measure("m", 2.0, am::standard(0.1)));
  }
  const auto squares = am::propagate(
      [](const auto& x) { return std::inner_product(x.begin(), x.end(), x.begin(), x[0] * 0); },
      many);
  CHECK(squares.standard_uncertainty() == near(0.4 * std::sqrt(20.0)));
}

TEST_CASE("a result made an input keeps its correlations") {
  const auto x = am::measure("x", 3.0, am::standard(0.1));
  const auto stage = am::as_input("stage", x * x + am::measure("y", 1.0, am::standard(0.2)));
  CHECK((stage - 6 * x).standard_uncertainty() == near(0.2));
  CHECK(am::budget(2 * stage).rows.size() == 1);
  CHECK(am::sensitivity(2 * stage, stage) == 2);
}

TEST_CASE("long sums are right in any order") {
  constexpr std::size_t count = 100'000;
  const auto common = am::measure("common", 0.0, am::bias(2e-3));
  am::measured_list terms;
  for (std::size_t i = 0; i < count; ++i) {
    terms.push_back(am::measure("x", 1.0, am::precision(2)) + common);
  }
  const double expected = std::hypot(std::sqrt(1e5), 100);
  CHECK(am::sum(terms).standard_uncertainty() == near(expected));
  std::shuffle(terms.begin(), terms.end(), std::mt19937(1));
  measured<double> total;
  for (const auto& term : terms) {
    total += term;
  }
  CHECK(total.standard_uncertainty() == near(expected));
  CHECK(am::sensitivity(total, common) == near(1e5));
  CHECK(am::mean(terms).precision_limit() == near(2 / std::sqrt(1e5)));
  auto y = terms[0];
  for (int i = 0; i < 10'000; ++i) {
    y = (y + y) / 2;
  }
  CHECK(y.precision_limit() == near(2));
}

TEST_CASE("quantities made on several threads are independent") {
  std::vector<measured<double>> sums(4);
  const auto common = am::measure("common", 0.0, am::bias(2));
  am::detail::parallel_for(sums.size(), sums.size(), [&](std::size_t k) {
    for (int i = 0; i < 2500; ++i) {
      sums[k] += am::measure("x", 1.0, am::precision(2)) + common;
    }
  });
  CHECK(am::sum(sums).precision_limit() == near(200));
  CHECK(am::sum(sums).bias_limit() == near(20000));
}

TEST_CASE("printing rounds as the GUM does") {
  const am::format_options concise{.style = am::notation::concise};
  CHECK(am::format_uncertain(0.51031, 0.05815) == "0.510 ± 0.058");
  CHECK(am::format_uncertain(0.51031, 0.05815, concise) == "0.510(58)");
  CHECK(am::format_uncertain(724.2, 26.4) == "724 ± 26");
  CHECK(am::format_uncertain(11.7, 1.7, concise) == "11.7(17)");
  CHECK(am::format_uncertain(9.996, 0.0996) == "10.00 ± 0.10");
  CHECK(am::format_uncertain(-12345, 678, concise) == "-12340(680)");
  CHECK(am::format_uncertain(-0.004, 1.2) == "0.0 ± 1.2");
  CHECK(am::format_uncertain(0.06, 1.2) == "0.1 ± 1.2");
  CHECK(am::format_uncertain(3.82e7, 1.9e6) == "(3.82 ± 0.19)e7");
  CHECK(am::format_uncertain(1.602e-19, 3.1e-22, concise) == "1.6020(31)e-19");
  CHECK(am::format_uncertain(0, 0) == "0 ± 0");
  CHECK(am::format_uncertain(0, 5e-324) == "(0.0 ± 4.9)e-324");
  CHECK(am::format_uncertain(2, 2e200) == "(0.0 ± 2.0)e200");
  CHECK(am::format_uncertain(2, 2e-200) == "2 ± 2e-200");
  CHECK(am::format_uncertain(HUGE_VAL, 1) == "inf ± 1");
  CHECK(am::format_uncertain(1, HUGE_VAL) == "1 ± inf");
}

TEST_CASE("printing ignores the locale") {
  struct decimal_comma : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
  };
  std::ostringstream out;
  out.imbue(std::locale(out.getloc(), new decimal_comma));
  const auto x = am::measure("x", 1234.5, am::bias(0.25));
  out << x << am::budget(x);
  CHECK(mentions(out.str(), "1234.50 ± 0.25"));
  CHECK_FALSE(mentions(out.str(), ","));
}
