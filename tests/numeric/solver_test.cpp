#include "../support.hpp"

#include <aerometry/numeric/detail/bessel.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/numeric/roots.hpp>

#include <array>
#include <atomic>

TEST_CASE("the Bessel ratio matches mpmath's 40-digit values on both sides of every switch") {
  const std::vector<std::array<double, 3>> cases{
      {0.0001, 3.4722222222222227e-19, 1.666666666666667e-09},
      {0.5, 0.00021699740708353295, 0.041664858371758984},
      {3, 0.25640124854868707, 1.4239814867048124},
      {3.99, 0.6801260248879776, 2.304946404271989},
      {8, 3.3218643688177174, 5.460150730517238},
      {10.99, 5.391303022392077, 7.634336430896956},
      {11.01, 5.4052283114238415, 7.648757540237388},
      {17, 9.598673522536007, 11.936181296262031},
      {23.99, 14.518708289980632, 16.90491323315385},
      {24.01, 14.532804508121444, 16.919106967887853},
      {40, 25.81740582417636, 28.249942033863864},
      {300, 209.63645374590104, 212.12759407762502},
      {100000.0, 70708.17813191301, 70710.6781053963}};
  for (const auto& [shear, real, imag] : cases) {
    const auto ratio = am::detail::bessel_ratio(shear * shear);
    CHECK(std::hypot(ratio.real() - real, ratio.imag() - imag) < 1e-13 * std::hypot(real, imag));
  }
}

TEST_CASE("a root has exact first and second derivatives") {
  using first = am::dual<double, 1>;
  const auto p = am::dual<first, 1>::variable(first::variable(8.0, 0), 0);
  const auto root = am::find_root([](auto x, auto a) { return x * x * x - a; }, {0, 5}, p);
  CHECK(am::value_of(root) == near(2));
  CHECK(root.derivative(0).value() == near(1.0 / 12));
  CHECK(root.derivative(0).derivative(0) == near(-2.0 / 9 / 32));
}

TEST_CASE("a failed solve throws") {
  CHECK_REFUSED(solve_error, "no root is bracketed",
                am::find_root([](auto x) { return x * x + 1; }, {0, 5}));
  CHECK_THROWS_AS(std::ignore = am::find_root([](auto x) { return 1 / (x * x - 2); }, {0, 5}),
                  am::solve_error);
  CHECK_REFUSED(solve_error, "jumps",
                am::find_root([](auto x) { return x < 1.5 ? x - 3 : x + 1; }, {0, 5}));
  CHECK_THROWS_AS(std::ignore = am::solve_system(
                      [](const auto& x) { return std::array{x[0] * x[0] + 1}; }, {3.0}),
                  am::solve_error);
}

TEST_CASE("threads run every task once and report the first failure") {
  std::atomic<std::size_t> total = 0;
  am::detail::parallel_for(1000, 4, [&](std::size_t i) { total += i; });
  CHECK(total == 499500);
  CHECK_REFUSED(input_error, "task 7", am::detail::parallel_for(1000, 4, [](std::size_t i) {
                  am::detail::require(i < 7, "task ", i);
                }));
}

TEST_CASE("unknowns of any scale converge, and a jump is no root in any bracket") {
  const auto x = am::solve_system(
      [](const auto& v) {
        return std::array{v[0] - 2.5e25, v[1] * v[1] - 300, v[2] * (1 + v[2])};
      },
      {2e25, 1.0, 0.3});
  CHECK(x[1] == near(std::sqrt(300.0)));
  CHECK(x[2] == within(1e-15, 0));
  CHECK_REFUSED(solve_error, "jumps",
                am::find_root([](auto v) { return (v < 2 ? v * v : v * v + 3) - 5; }, {0, 1000}));
  CHECK(am::find_root([](auto v) { return (v + 1e6) - 1e6 - 0.3; }, {0, 1}) == near(0.3, 1e-8));
  CHECK(fmax(log(am::dual<double, 1>::variable(-1, 0)), 2.0).derivative(0) == 0);
}

TEST_CASE("a bracketed root is found in few steps, and a flat or steep one at all") {
  int calls = 0;
  const auto root_of = [&](double (*residual)(double), am::interval bracket) {
    calls = 0;
    return am::detail::bracketed_root([&](double x) { return ++calls, residual(x); }, bracket);
  };
  CHECK(root_of([](double x) { return x * x - 2; }, {0, 3}) == near(std::sqrt(2.0), 3e-15));
  CHECK(calls <= 12);
  CHECK(root_of([](double x) { return std::exp(x) - 1e6; }, {0, 700}) ==
        near(std::log(1e6), 3e-15));
  CHECK(calls < 55);  // what bisection takes: log₂(700 / (2e-15 ln 10⁶))
  CHECK(root_of([](double x) { return std::pow(x - 0.3, 9); }, {-1, 4}) == near(0.3, 3e-15));
  CHECK(root_of([](double x) { return std::cbrt(x - 0.3); }, {-1, 4}) == near(0.3, 3e-15));
  CHECK(root_of([](double x) { return std::log(x / 1e-20); }, {1e-30, 1}) == near(1e-20, 1e-14));
  CHECK(root_of([](double x) { return std::sin(x); }, {-1, 2}) == within(1e-30, 0));
  CHECK(root_of([](double x) { return std::log(x) - 1; }, {1e-3, 1e100}) ==
        near(std::exp(1.0), 3e-15));
  CHECK(root_of([](double x) { return std::atan(x) - 1; }, {0, 1e300}) ==
        near(std::tan(1.0), 3e-15));
  CHECK(root_of([](double x) { return x - 1e-50; }, {0, 1}) == near(1e-50, 3e-15));
  CHECK(root_of([](double x) { return x - 2; }, {-1, 2}) == 2);
}
