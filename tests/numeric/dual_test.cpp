#include "../support.hpp"

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/simd.hpp>

#include <complex>

namespace {

using dual1 = am::dual<double, 1>;

template <class Function>
void check_slope(const Function& function, double x) {
  const dual1 result = function(dual1::variable(x, 0));
  CHECK(result.value() == near(function(x), 1e-15));
  CHECK(result.derivative(0) == near(central_difference(function, x, 1e-5), 1e-7));
}

}  // namespace

#define SLOPE(expression, at)                           \
  do {                                                  \
    INFO(#expression);                                  \
    check_slope([](auto x) { return expression; }, at); \
  } while (false)

TEST_CASE("every function of a dual has the slope that differences give") {
  SLOPE(3 * x + 2.0 - x / 4 + (1 - x) * x - 2 / x + x / (x + 1), 0.7);
  SLOPE(abs(x) + fabs(2 * x), -0.7);
  SLOPE(sqrt(x), 0.7);
  SLOPE(cbrt(x), -0.7);
  SLOPE(exp(x) + exp2(3 * x) + expm1(2 * x), 0.7);
  SLOPE(log(x) + 2 * log2(x) + 3 * log10(x) + log1p(x), 0.7);
  SLOPE(sin(x) + 3 * cos(x) + tan(x), 0.7);
  SLOPE(asin(x) + 3 * acos(x) + atan(x), 0.7);
  SLOPE(sinh(x) + 3 * cosh(x) + tanh(x), 0.7);
  SLOPE(asinh(x) + acosh(1 + x) + atanh(x), 0.7);
  SLOPE(erf(x) + 3 * erfc(x), 0.7);
  SLOPE(x * floor(x) + ceil(x) + round(x) + trunc(x), 2.7);
  SLOPE(pow(x, 2.5) + pow(3.0, x) + pow(x, x), 0.7);
  SLOPE(pow(x, 3), -2.0);
  SLOPE(hypot(x, 2 * x * x) + hypot(x, 1.0), 0.7);
  SLOPE(atan2(x, x * x - 1), 0.7);
  SLOPE(fmin(x, x * x) + 2 * fmax(x, 0.1), 0.7);
  SLOPE(fmod(5 * x, x * x) + copysign(x, -1.0), 0.7);
}

TEST_CASE("a dual stays finite where a function is singular in a direction that does not vary") {
  const auto x = dual1::variable(2.0, 0);
  const auto same = x;
  CHECK(sqrt(x - same).derivative(0) == 0);
  CHECK(pow(-x, dual1(3.0)).derivative(0) == -12);
  CHECK(pow(x - 2, 0).derivative(0) == 0);
  CHECK(pow(0.0, x).derivative(0) == 0);
}

TEST_CASE("nested duals give second derivatives") {
  using dual2 = am::dual<dual1, 1>;
  const auto at = [](double x) { return dual2::variable(dual1::variable(x, 0), 0); };
  CHECK((at(0.5) * sin(at(0.5))).derivative(0).derivative(0) ==
        near(2 * std::cos(0.5) - 0.5 * std::sin(0.5)));
  CHECK(sqrt(1 + at(0) * at(0)).derivative(0).derivative(0) == near(1));
  CHECK(pow(at(2), 3).derivative(0).derivative(0) == near(12));
}

TEST_CASE("a dual over a batch differentiates every lane") {
  const auto lanes = am::evenly_spaced(-1.3, 2, am::batch::size);
  const auto x = am::dual<am::batch, 2>::variable(am::batch::load_unaligned(lanes.data()), 1);
  const auto y = exp(2.0 * x) / sqrt(abs(x)) + pow(x * x, 1.5);
  for (std::size_t i = 0; i < am::batch::size; ++i) {
    const double v = lanes(i);
    CHECK(y.derivative(0).get(i) == 0);
    CHECK(y.derivative(1).get(i) ==
          near(std::exp(2 * v) / std::sqrt(std::abs(v)) * (2 - 0.5 / v) + 3 * v * std::abs(v)));
  }
}

TEST_CASE("duals work in xtensor arrays") {
  const auto x = dual1::variable(4.0, 0);
  const xt::xtensor<dual1, 1> values{x, 4 * x};
  const dual1 total = xt::sum(xt::sqrt(values) * 2.0)();
  CHECK(total.value() == near(12));
  CHECK(total.derivative(0) == near(1.5));
}

TEST_CASE("complex duals agree with std::complex and its differences") {
  const auto function = [](auto z) {
    return sqrt(z) * cosh(z) / (1.0 + exp(z)) + log(z) - sinh(z) * pow(z, 1.5);
  };
  draws random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const std::complex z(random.uniform(-2, 2), random.uniform(-2, 2));
    const auto ours = function(am::complex<dual1>(dual1::variable(z.real(), 0), z.imag()));
    const auto slope = (function(z + 1e-6) - function(z - 1e-6)) / 2e-6;
    CHECK(std::abs(std::complex(ours.real().value(), ours.imag().value()) - function(z)) < 1e-13);
    CHECK(std::abs(std::complex(ours.real().derivative(0), ours.imag().derivative(0)) - slope) <
          1e-7);
  }
}

TEST_CASE("literals give SI") {
  CHECK(400_mm == 0.4);
  CHECK(3_mm3 == 3e-9);
  CHECK(101.325_kPa == 101325);
  CHECK(static_cast<double>(15_degC) == near(288.15));
  CHECK(static_cast<double>(-10_degC) == near(263.15));
}
