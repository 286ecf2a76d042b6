// Our numbers in <cmath>, xtensor, streams and users' own tests. Expected values are closed forms.

#include "../support.hpp"

#include <aerometry/uncertainty.hpp>
#include <aerometry/uncertainty/doctest.hpp>

#if __has_include(<xtensor/core/xmath.hpp>)
#include <xtensor/containers/xarray.hpp>
#include <xtensor/core/xmath.hpp>
#include <xtensor/reducers/xnorm.hpp>
#else
#include <xtensor/xarray.hpp>
#include <xtensor/xmath.hpp>
#include <xtensor/xnorm.hpp>
#endif

#if __has_include(<fmt/format.h>)
#define FMT_HEADER_ONLY
#include <aerometry/uncertainty/fmt.hpp>
#endif

#include <iomanip>
#include <sstream>

TEST_CASE("the rest of <cmath> has the slopes of differences") {
  const auto x = am::measure("x", 2.3, am::bias(0.1));
  const auto all = [](auto a, auto b) {
    using am::lerp;
    int exponent = 0;
    decltype(a) whole = 0;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): lgamma, on one thread
    return std::array{tgamma(a),    tgamma(-a),    lgamma(a),           am::hypot(a, b, a),
                      fma(a, b, a), lerp(a, b, a), fdim(a, b),          remainder(a, b),
                      ldexp(a, 3),  scalbn(a, -1), frexp(a, &exponent), am::modf(a, &whole),
                      rint(a),      logb(a),       nextafter(a, b)};
  };
  CHECK(am::slopes_agree(all, x, 0.7));
  CHECK(am::sensitivity(lgamma(x / 2.3), x) == near(-std::numbers::egamma / 2.3));
  CHECK((signbit(-x) && lround(x) == 2 && isnormal(x) && isless(x, 3)));
  CHECK(std::numeric_limits<am::measured<double>>::max() == std::numeric_limits<double>::max());
#ifdef __cpp_lib_math_special_functions
  CHECK(am::sensitivity(cyl_bessel_j(0.0, x), x) == near(-std::cyl_bessel_j(1.0, 2.3), 1e-8));
  CHECK(am::sensitivity(hermite(3, x), x) == near(24 * 2.3 * 2.3 - 12, 1e-8));
#endif
}

TEST_CASE("xtensor's extremes, choices, interpolation and norms keep the errors") {
  const auto a = am::measure("a", 3.0, am::bias(0.1));
  const auto b = am::measure("b", 2.0, am::bias(0.2));
  const auto c = am::measure("c", 6.0, am::bias(0.3));
  using array = xt::xtensor<am::measured<double>, 1>;
  const array v{a, b, c};
  const array negated = -v;
  CHECK(xt::amin(v)() == am::approx(2, 0.2));
  CHECK(xt::amax(negated)() == am::approx(-2, 0.2));
  CHECK(xt::minmax(v)()[0] == am::approx(2, 0.2));
  CHECK(xt::eval(xt::where(v > 2.5, v, negated))(1) == am::approx(-2, 0.2));
  CHECK(xt::interp(array{a / 2}, am::array_1d{0, 1, 2}, v)(0) ==
        am::approx(4, std::hypot(0.1, 0.15, 0.2)));
  CHECK(xt::interp(xt::xarray<am::measured<double>>{a, b}, am::array_1d{0, 4},
                   am::array_1d{0, 8})(1) == am::approx(4, 0.4));
  CHECK(xt::norm_l2(v)() == am::approx(7, std::hypot(0.3, 0.4, 1.8) / 7));
  CHECK(xt::norm_l1(negated)() == am::approx(11, std::hypot(0.1, 0.2, 0.3)));
  CHECK(xt::norm_linf(negated)() == am::approx(6, 0.3));
}

TEST_CASE("the functions of std::complex keep the error of a part that is 0") {
  using complex = std::complex<am::measured<double>>;
  const auto zero = am::measure("z", 0.0, am::bias(0.1));
  CHECK(std::sqrt(complex(zero, 2.0)).real() == am::approx(1, 0.025));
  CHECK(std::pow(complex(3.0, zero), am::measured<double>(0.5)).imag() ==
        am::approx(0, 0.05 / std::sqrt(3.0)));
  CHECK(std::abs(complex(zero + 3, 4.0)) == am::approx(5, 0.06));
  CHECK(std::cosh(complex(1.0, zero)).imag() == am::approx(0, 0.1 * std::sinh(1.0)));
#ifdef __GLIBCXX__  // Its tanh calls its own cosh, which must not clash with ours.
  CHECK(std::tanh(complex(1.0, zero)).imag() == am::approx(0, 0.1 / am::square(std::cosh(1.0))));
#endif
}

TEST_CASE("a slope that is lost on the way is named") {
  const auto a = am::measure("a", 2.0, am::bias(0.1));
  const auto b = am::measure("b", 1.0, am::bias(0.01));
  const auto bisection = [](auto square, auto factor) {
    decltype(square) low = 0;
    decltype(square) high = 3;
    while (high - low > 1e-12) {
      const auto middle = (low + high) / 2;
      (middle * middle > square ? high : low) = middle;
    }
    return low * factor;
  };
  const auto check = am::check_linearity(bisection, a, b);
  REQUIRE(check.inputs.size() == 1);
  CHECK(check.inputs[0].label == "a");
  CHECK(check.warnings.has("lost_slope"));
  CHECK(!am::check_slopes([&](const auto& x) { return bisection(x[0], x[1]); }, {a, b}).linear());
  CHECK(mentions(am::slopes_agree(bisection, a, b).differences, "slope 0 in argument 1"));
  CHECK(am::check_linearity([](auto x, auto y) { return sqrt(x) * y; }, a, b).linear());
  CHECK(am::check_linearity([](double x) { return std::sqrt(x); }, a).linear());

  const auto stripped = [](auto x) { return decltype(x)(am::value_of(x)); };
  am::measured<double> total;
  for (int i = 0; i < 400; ++i) {
    total += am::measure("shot", 2.0, am::precision(0.1));
  }
  CHECK(am::check_linearity(stripped, total).warnings.has("lost_slope"));
  const auto frequency = am::measure("f", 1e7, am::standard(1e-4));
  CHECK(am::check_linearity(stripped, frequency).warnings.has("lost_slope"));
  CHECK(am::check_linearity([](auto f) { return 1 / f; }, frequency).linear());
  CHECK(am::slopes_agree([](auto f) { return 1 / (1 + am::square((f - 32768) / 0.3)); },
                         am::measure("f", 32768.2, am::standard(0.01))));
}

TEST_CASE("look-up tables carry their slopes, and refuse what lies outside") {
  const auto x = am::measure("x", 15.0, am::bias(1));
  const auto y = am::measure("y", 0.25, am::bias(0.1));
  CHECK(am::lookup_table({0, 10, 20}, {1, 2, 7})(x) == am::approx(4.5, 0.5));
  CHECK(am::lookup_table({20, 10, 0}, {7, 2, 1})(x) == am::approx(4.5, 0.5));
  const am::lookup_grid product({10, 20}, {0, 1, 2}, {{0, 10, 20}, {0, 20, 40}});
  CHECK(am::propagate(product, x, y) == am::approx(3.75, std::hypot(0.25, 1.5)));
  CHECK(product(x, 2.0) == am::approx(30, 2));
  CHECK_REFUSED(domain_error, "outside the table", product(x, 2.5));
  CHECK_REFUSED(input_error, "all rise", am::lookup_table({0, 2, 1}, {1, 2, 3}));
}

TEST_CASE("an array has arithmetic, functions, slices, iterators and text") {
  const auto pressures = am::measure_rows("dp", {60.0, 240.0, 540.0}, am::bias(am::percent(2)));
  const auto density = am::measure("rho", 1.2, am::bias(0.012));
  const am::measured_array speeds = sqrt(2.0 * pressures / density);
  CHECK(speeds[1] == am::approx(20, 20 * std::hypot(0.01, 0.005)));
  CHECK((speeds * speeds * density / 2 - pressures)[2].expanded_uncertainty() == within(1e-12, 0));
  CHECK((am::slice(speeds, 1, 3) - am::slice(speeds, 0, 2))[1] ==
        am::approx(10, 10 * std::hypot(0.01, 0.005)));
  CHECK(std::accumulate(speeds.begin(), speeds.end(), am::measured<double>()) ==
        am::approx(am::sum(speeds)));
  CHECK(std::ranges::max(speeds) == am::approx(speeds[2]));
  std::ostringstream text;
  text << -pressures;
  CHECK(text.str() == "[-60.0 ± 1.2, -240.0 ± 4.8, -540 ± 11]");
  CHECK_REFUSED(input_error, "equally long", speeds + am::slice(speeds, 0, 3, 2));
}

TEST_CASE("a black box takes a list") {
  const am::black_box total([](const std::vector<double>& x) { return x[0] + 2 * x[1]; });
  const am::measured_list inputs{am::measure("a", 1.0, am::bias(0.3)),
                                 am::measure("b", 2.0, am::bias(0.2))};
  CHECK(am::propagate(total, inputs) == am::approx(5, 0.5));
  CHECK(am::check_linearity(total, inputs).linear());
}

TEST_CASE("streams and formatters follow their precision, and a test tells uncertainties apart") {
  const auto x = am::measure("x", 1.23456, am::bias(0.04321));
  std::ostringstream text;
  text << x << '|' << std::setprecision(5) << x << '|' << std::fixed << std::setw(20) << x << '|'
       << std::setprecision(1) << x;
  CHECK(text.str() == "1.235 ± 0.043|1.2346 ± 0.04321|  1.23456 ± 0.04321|1.235 ± 0.043");
#ifdef __cpp_lib_format
  CHECK(std::format("{} {:.1f}", x, x) == "1.235 ± 0.043 1.2 ± 0.0");
#endif
#ifdef FMT_VERSION
  CHECK(fmt::format("{} {:.1f}", x, x) == "1.235 ± 0.043 1.2 ± 0.0");
#endif
  CHECK(x == am::approx(1.235, 0.043).within(1e-3, 1e-2));
  CHECK(x != am::approx(1.23456, 0.05).within(0.1));
  CHECK(mentions(doctest::toString(x).c_str(), "1.2345600000000001"));
}
