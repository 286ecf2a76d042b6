// The slopes are closed forms from the NIST DLMF, whose equations are named.

#include "../support.hpp"

#include <aerometry/uncertainty/boost_math.hpp>

#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <boost/math/interpolators/pchip.hpp>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>

namespace {

namespace bm = boost::math;

/// The variable of value 2, and a check of what is computed from it.
template <class T>
struct at_two {
  T x = [] {
    if constexpr (std::same_as<T, am::measured<double>>) {
      return am::measure("x", 2.0, am::bias(0.1));
    } else {
      return T::variable(2, 0);
    }
  }();

  void check(const T& found, double value, double slope, double tolerance = 1e-8) const {
    CHECK(found.value() == within(tolerance, value));
    if constexpr (std::same_as<T, am::measured<double>>) {
      CHECK(am::sensitivity(found, x) == within(tolerance, slope));
    } else {
      CHECK(found.derivative(0) == within(tolerance, slope));
    }
  }
};

}  // namespace

TEST_CASE_TEMPLATE("Boost's special functions carry slopes", T, am::dual<double, 1>,
                   am::measured<double>) {
  const at_two<T> at;
  const auto& x = at.x;
  at.check(bm::tgamma(x), 1, 1 - std::numbers::egamma);                         // 5.4.12, 5.5.2
  at.check(bm::digamma(x), 1 - std::numbers::egamma, am::pi * am::pi / 6 - 1);  // 5.15.2
  const double inverse = bm::erf_inv(0.5);
  at.check(bm::erf_inv(x / 4), inverse,
           std::sqrt(am::pi) / 8 * std::exp(inverse * inverse));                          // 7.10.1
  at.check(bm::cyl_bessel_j(0, x), bm::cyl_bessel_j(0, 2.0), -bm::cyl_bessel_j(1, 2.0));  // 10.6.3
  at.check(bm::cyl_bessel_j(0, 500 * x) / 100, bm::cyl_bessel_j(0, 1e3) / 100,
           -5 * bm::cyl_bessel_j(1, 1e3));
  const double k = bm::ellint_1(0.5);
  at.check(bm::ellint_1(x / 4), k, (bm::ellint_2(0.5) - 0.75 * k) / 0.375 / 4);  // 19.4.1
  at.check(bm::legendre_p(2, x / 4), -0.125, 0.375);
  at.check(bm::gamma_p(1, x), 1 - std::exp(-2), std::exp(-2));  // 8.4.5
  at.check(bm::beta(x, 1), 0.5, -0.25);
  at.check(bm::ibeta(2, 1, x / 2.002), 1 / am::square(1.001),
           1 / am::square(1.001));  // next to its domain's edge
}

TEST_CASE_TEMPLATE("Boost's solvers, quadrature and interpolators carry slopes", T,
                   am::dual<double, 1>, am::measured<double>) {
  const at_two<T> at;
  const auto& x = at.x;
  const auto square = [](const T& t) { return t * t; };
  const auto residual = [&](const T& t) { return t * t - x; };
  const bm::tools::eps_tolerance<T> close(45);
  std::uintmax_t steps = 100;
  const double root = std::sqrt(2.0);
  at.check(bm::tools::bisect(residual, T(0), T(3), close).first, root, 0.5 / root);
  at.check(bm::tools::toms748_solve(residual, T(0), T(3), close, steps).second, root, 0.5 / root);
  at.check(bm::tools::newton_raphson_iterate(
               [&](const T& t) {
                 return std::pair{residual(t), 2 * t};
               },
               T(1), T(0), T(3), 45),
           root, 0.5 / root);
  const auto [place, least] =
      bm::tools::brent_find_minima([&](const T& t) { return x * cosh(t - x); }, T(0), T(3), 26);
  at.check(place, 2, 1, 1e-6);
  at.check(least, 2, 1, 1e-6);
  at.check(bm::quadrature::gauss<T, 10>::integrate(square, T(0), x), 8.0 / 3, 4);
  at.check(bm::quadrature::gauss_kronrod<T, 15>::integrate([&](const T& t) { return exp(x * t); },
                                                           T(0), T(1)),
           (std::exp(2) - 1) / 2, (std::exp(2) + 1) / 4);
  at.check(bm::quadrature::trapezoidal(square, T(0), x), 8.0 / 3, 4, 1e-6);
  const std::vector<T> squares{0, 1, 4, 9, 16, 25};
  at.check(bm::interpolators::cardinal_cubic_b_spline<T>(squares.data(), squares.size(), T(0), T(1),
                                                         T(0), T(10))(x),
           4, 4);
  at.check(bm::interpolators::pchip<std::vector<T>>({0, 1, 3, 4, 5}, {0, 2, 6, 8, 10})(x), 4, 2);
}

TEST_CASE_TEMPLATE("Boost keeps the slope at empty ranges, at ends and beside poles", T,
                   am::dual<double, 1>, am::measured<double>) {
  const at_two<T> at;
  const auto& x = at.x;
  const auto square = [](const T& t) { return t * t; };
  at.check(bm::quadrature::gauss<T, 10>::integrate(square, T(2), x), 0, 4);
  at.check(bm::quadrature::gauss_kronrod<T, 15>::integrate(square, x, T(2)), 0, -4);
  at.check(bm::quadrature::trapezoidal(square, T(2), x), 0, 4);
  at.check(bm::interpolators::pchip<std::vector<T>>({-1, 0, 1, 2}, {0, 3, 6, 9})(x), 9, 3);
  at.check(bm::tools::brent_find_minima(square, x, T(5), 12).first, 2, 1);
  const double root = std::sqrt(2.0);
  const auto with_rough_slope = [&](const T& t) { return std::pair{t * t - x, T(3)}; };
  at.check(bm::tools::newton_raphson_iterate(with_rough_slope, T(1), T(0), T(3), 45), root,
           0.5 / root);
  std::uintmax_t steps = 100;
  at.check(bm::tools::bisect([&](const T& t) { return t * t - x; }, T(0), T(3),
                             bm::tools::eps_tolerance<T>(45), steps, bm::policies::policy<>())
               .first,
           root, 0.5 / root);
  // The leading terms of 5.15.1 and 6.6.1.
  at.check(1e-12 * bm::trigamma(T(1e-6 * x)), 0.25, -0.25);
  at.check(bm::expint(T(1e-12 * x)), 0.5772156649 + std::log(2e-12), 0.5);
}
