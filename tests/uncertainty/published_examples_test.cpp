// The worked examples of JCGM 100, JCGM 101, EURACHEM QUAM:2012, ISO/TS 28037 and NIST TN 1900.
// Expected values are unrounded recomputations with GTC 1.5.1, NumPy, quadrature or closed forms.

#include "../support.hpp"

#include <aerometry/uncertainty.hpp>

namespace {

void check_result(const am::measured<double>& result, double value, double u,
                  double dof = am::infinite_dof) {
  CHECK(result.value() == near(value, 1e-9));
  CHECK(result.standard_uncertainty() == near(u, 1e-9));
  CHECK(1 / result.dof() == near(1 / dof, 1e-9));
}

am::measured<double> normal(double value, double u) {
  return am::measure("x", value, am::standard(u));
}
am::measured<double> flat(double value, double half_width) {
  return am::measure("x", value, am::rectangular(half_width));
}

const auto gauge_block = [](auto ls, auto d0, auto d1, auto d2, auto alpha, auto d_alpha,
                            auto d_theta, auto theta, auto delta) {
  return ls + d0 + d1 + d2 - ls * (d_alpha * (theta + delta) + alpha * d_theta);
};
const auto impedance = [](const auto& x) {
  return std::array{x[0] / x[1] * cos(x[2]), x[0] / x[1] * sin(x[2]), x[0] / x[1]};
};

}  // namespace

TEST_CASE("GUM H.1: end gauge") {
  const auto d_theta = am::measure("d_theta", 0.0, am::rectangular(0.05, 2));
  const auto arguments = std::tuple(
      gauge_block, am::measure("ls", 50000623.0, am::standard(25, 18)),
      am::measure("d0", 215.0, am::standard(5.8, 24)), am::measure("d1", 0.0, am::standard(3.9, 5)),
      am::measure("d2", 0.0, am::standard(6.7, 8)), flat(11.5e-6, 2e-6),
      am::measure("d_alpha", 0.0, am::rectangular(1e-6, 50)), d_theta, normal(-0.1, 0.2),
      am::measure("Delta", 0.0, am::arcsine(0.5)));
  const auto l = std::apply([](const auto&... each) { return am::propagate(each...); }, arguments);
  check_result(l, 50000838, 31.663879111008633, 16.751855737627242);
  CHECK(am::sensitivity(l, d_theta) == near(-575.0071645, 1e-9));
  CHECK(l.expanded_uncertainty(am::confidence(0.99)) ==
        near(2.9035476304001606 * 31.663879111008633, 1e-9));
  CHECK(am::confidence(0.99).coverage_factor(16) == near(2.9207816223499967, 1e-9));
  CHECK(std::apply([](const auto&... each) { return am::second_order_uncertainty(each...); },
                   arguments) == near(33.80654542952323, 1e-9));
}

TEST_CASE("GUM H.2: resistance and reactance from simultaneous readings") {
  const auto inputs = am::from_simultaneous_readings(
      {"V", "I", "phi"}, {{5.007, 4.994, 5.005, 4.99, 4.999},
                          {0.019663, 0.019639, 0.01964, 0.019685, 0.019678},
                          {1.0456, 1.0438, 1.0468, 1.0428, 1.0433}});
  check_result(inputs[1], 0.019661, 9.471008394041335e-06, 4);
  CHECK(am::correlation_matrix(inputs)(0, 2) == near(0.857624210839962, 1e-9));
  const auto [r, x, z] = am::propagate(impedance, inputs);
  check_result(r, 127.73216992810208, 0.0710714073969954, 4);
  check_result(x, 219.84651191263848, 0.29558167735864405, 4);
  check_result(z, 254.25970194801894, 0.23633613008237758, 4);
  CHECK(am::correlation(r, x) == near(-0.5884297844235162, 1e-9));
  CHECK(am::correlation(r, z) == near(-0.4852592242099277, 1e-9));
  CHECK(am::correlation(x, z) == near(0.9925116489490168, 1e-9));
}

TEST_CASE("GUM H.2: the same from rounded summary inputs") {
  const double v = 0.0032;
  const double i = 9.5e-6;
  const double p = 0.00075;
  const auto [r, x, z] =
      am::propagate(impedance, am::from_covariance({"V", "I", "phi"}, {4.999, 0.019661, 1.04446},
                                                   {{v * v, -0.36 * v * i, 0.86 * v * p},
                                                    {-0.36 * v * i, i * i, -0.65 * i * p},
                                                    {0.86 * v * p, -0.65 * i * p, p * p}}));
  check_result(r, 127.73216992810208, 0.06997872798837172);
  check_result(x, 219.8465119126384, 0.2957168268461236);
  check_result(z, 254.2597019480189, 0.23660297183529755);
  CHECK(am::correlation(r, x) == near(-0.5914846108189987, 1e-9));
  CHECK(am::correlation(x, z) == near(0.9927974727222271, 1e-9));
}

TEST_CASE("GUM H.3: thermometer calibration") {
  const am::array_1d t{21.521, 22.012, 22.512, 23.003, 23.507, 23.999,
                       24.513, 25.002, 25.503, 26.01,  26.511};
  const auto fit = am::fit_line(t - 20, {-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156,
                                         -0.157, -0.159, -0.161, -0.16});
  check_result(fit.intercept(), -0.17120379013135004, 0.0028775978351599563, 9);
  check_result(fit.slope(), 0.0021826977398872894, 0.0006679387732278323, 9);
  check_result(fit.predict(10), -0.14937681273247713, 0.004138595752854951, 9);
  CHECK(am::correlation(fit.intercept(), fit.slope()) == near(-0.9304296030934459, 1e-9));
  CHECK(fit.residual_deviation() == near(0.003497563963505287, 1e-9));
}

TEST_CASE("GUM H.5: analysis of variance") {
  const auto days = am::analyse_groups("V", {{5, 10.000172, 60e-6},
                                             {5, 10.000116, 77e-6},
                                             {5, 10.000013, 111e-6},
                                             {5, 10.000144, 101e-6},
                                             {5, 10.000106, 67e-6},
                                             {5, 10.000031, 93e-6},
                                             {5, 10.00006, 80e-6},
                                             {5, 10.000125, 73e-6},
                                             {5, 10.000163, 88e-6},
                                             {5, 10.000041, 86e-6}});
  check_result(days.mean, 10.0000971, 1.805328532745598e-05, 9);
  CHECK(days.within_deviation == near(8.488698369008054e-05, 1e-9));
  CHECK(days.f_ratio == near(2.2615192699945696, 1e-9));
}

TEST_CASE("JCGM 101, 9.2.2 to 9.2.4: additive models") {
  const auto add = [](auto a, auto b, auto c, auto d) { return a + b + c + d; };
  const auto normals = am::monte_carlo(add, normal(0, 1), normal(0, 1), normal(0, 1), normal(0, 1));
  CHECK(normals.symmetric.high == within(0.025, 3.919927969080108));
  CHECK(normals.verdict.tolerance == near(0.05));
  CHECK(normals.verdict.holds);
  const double w = std::sqrt(3.0);
  const auto flats = am::monte_carlo(add, flat(0, w), flat(0, w), flat(0, w), flat(0, w));
  CHECK(flats.standard_uncertainty == within(0.007, 2));
  CHECK(flats.symmetric.high == within(0.025, 3.879406741347821));
  const auto dominated = am::monte_carlo(add, flat(0, w), flat(0, w), flat(0, w), flat(0, 10 * w));
  CHECK(dominated.symmetric.low == within(0.05, -17.015814099870195));
  CHECK(dominated.verdict.first_order.value_or(am::interval{}).high ==
        near(19.891461950583093, 1e-9));
  CHECK(dominated.verdict.tolerance == near(0.5));
  CHECK_FALSE(dominated.verdict.holds);
}

TEST_CASE("JCGM 101, 9.3: mass calibration") {
  const auto mass = [](auto m, auto dm, auto air, auto w, auto r) {
    return (m + dm) * (1 + (air - 1.2) * (1 / w - 1 / r)) - 100000;
  };
  const std::array x{normal(100000, 0.05), normal(1.234, 0.02), flat(1.2, 0.1), flat(8000, 1000),
                     flat(8000, 50)};
  check_result(am::propagate(mass, x[0], x[1], x[2], x[3], x[4]), 1.234, 0.05385164807134505);
  CHECK(am::second_order_uncertainty(mass, x[0], x[1], x[2], x[3], x[4]) ==
        near(0.0749634738503338, 1e-9));
  const auto result = am::monte_carlo(mass, {.digits = 1}, x[0], x[1], x[2], x[3], x[4]);
  CHECK(result.standard_uncertainty == within(3e-4, 0.07547973995542359));
  CHECK(result.symmetric.low == within(1e-3, 1.0844332987853214));
  CHECK(result.symmetric.high == within(1e-3, 1.3835667792941424));
  CHECK(result.verdict.tolerance == near(0.005));
  CHECK_FALSE(result.verdict.holds);
}

TEST_CASE("JCGM 101, 9.4: comparison loss, at three points with and without correlation") {
  const auto loss = [](auto a, auto b) { return 1e6 * (a * a + b * b); };
  // x1, r, first-order u, mean, u, shortest interval, symmetric interval
  const std::vector<std::array<double, 9>> cases{
      {0, 0, 0, 50, 50, 0, 149.787, 1.266, 184.444},
      {0.01, 0, 100, 150, 111.803, 0, 366.005, 8.547, 427.123},
      {0.05, 0, 500, 2550, 502.494, 1593.570, 3548.570, 1638.477, 3603.358},
      {0, 0.9, 0, 50, 67.268, 0, 185.056, 0.561, 241.217},
      {0.01, 0.9, 100, 150, 120.520, 12.652, 397.479, 29.081, 478.311},
      {0.05, 0.9, 500, 2550, 504.505, 1624.419, 3554.682, 1696.858, 3659.796}};
  for (const auto& [x1, r, first_order, mean, u, low, high, symmetric_low, symmetric_high] :
       cases) {
    const auto x =
        am::from_covariance({"X1", "X2"}, {x1, 0}, {{25e-6, 25e-6 * r}, {25e-6 * r, 25e-6}});
    CHECK(am::propagate(loss, x[0], x[1]).standard_uncertainty() == near(first_order, 1e-9));
    CHECK_FALSE(am::check_linearity(loss, x[0], x[1]).linear());
    const auto result = am::monte_carlo(loss, x[0], x[1]);
    CHECK(result.mean == within(0.005 * u, mean));
    CHECK(result.standard_uncertainty == near(u, 0.01));
    CHECK(result.shortest.low == within(0.04 * u, low));
    CHECK(result.shortest.high == within(0.04 * u, high));
    CHECK(result.symmetric.low == within(0.02 * u, symmetric_low));
    CHECK(result.symmetric.high == within(0.04 * u, symmetric_high));
  }
}

TEST_CASE("JCGM 101, 9.5: gauge block") {
  const auto t = [](double value, double scale, double dof) {
    return am::measure("x", value, am::student_t(scale, dof));
  };
  const auto result =
      am::monte_carlo(gauge_block, {.probability = 0.99}, t(50000623, 25, 18), t(215, 6, 24),
                      t(0, 4, 5), t(0, 7, 8), flat(11.5e-6, 2e-6),
                      am::measure("d_alpha", 0.0, am::curvilinear_trapezoid(1e-6, 1e-7)),
                      am::measure("d_theta", 0.0, am::curvilinear_trapezoid(0.05, 0.025)),
                      normal(-0.1, 0.2), am::measure("Delta", 0.0, am::arcsine(0.5)));
  CHECK(result.mean - 5e7 == within(5 * 0.0398, 837.9995));
  CHECK(result.standard_uncertainty == within(5 * 0.0231, 35.8122));
  CHECK(result.symmetric.low - 5e7 == within(5 * 0.2052, 744.3044));
  CHECK(result.symmetric.high - 5e7 == within(5 * 0.1849, 931.6485));
}

TEST_CASE("EURACHEM A1: a calibration standard") {
  check_result(1000 * normal(100.28, 0.05) * flat(0.9999, 1e-4) / normal(100, 0.07), 1002.69972,
               0.8636847373854026);
}

TEST_CASE("EURACHEM A5: inverse prediction") {
  const auto fit =
      am::fit_line({0.1, 0.1, 0.1, 0.3, 0.3, 0.3, 0.5, 0.5, 0.5, 0.7, 0.7, 0.7, 0.9, 0.9, 0.9},
                   {0.028, 0.029, 0.029, 0.084, 0.083, 0.081, 0.135, 0.131, 0.133, 0.18, 0.181,
                    0.183, 0.215, 0.23, 0.216});
  check_result(fit.slope(), 0.241, 0.005007686399618406, 13);
  check_result(fit.inverse(fit.reading("y", {0.0712, 0.0716})), 0.2601659751037343,
               0.017844611125583134, 13);
}

TEST_CASE("ISO/TS 28037: unequal weights") {
  const auto fit = am::fit_line({1, 2, 3, 4, 5, 6}, {3.2, 4.3, 7.6, 8.6, 11.7, 12.8},
                                {.standard_uncertainties = {0.5, 0.5, 0.5, 1, 1, 1}});
  check_result(fit.intercept(), 0.8852320675105488, 0.5297081435088364);
  check_result(fit.slope(), 2.0569620253164556, 0.177892016741205);
  check_result(fit.inverse(normal(10.5, 1)), 4.674256410256411, 0.5331809022312937);
  CHECK(fit.sum_of_squares == near(4.130801687763713, 1e-9));
}

TEST_CASE("Pearson's points with York's weights: errors in both variables") {
  const std::vector<std::array<double, 4>> points{
      {0, 1000, 5.9, 1},    {0.9, 1000, 5.4, 1.8}, {1.8, 500, 4.4, 4}, {2.6, 800, 4.6, 8},
      {3.3, 200, 3.5, 20},  {4.4, 80, 3.7, 20},    {5.2, 60, 2.8, 70}, {6.1, 20, 2.8, 70},
      {6.5, 1.8, 2.4, 100}, {7.4, 1, 1.5, 500}};
  am::measured_list x;
  am::measured_list y;
  for (const auto& [x_i, x_weight, y_i, y_weight] : points) {
    x.push_back(normal(x_i, 1 / std::sqrt(x_weight)));
    y.push_back(normal(y_i, 1 / std::sqrt(y_weight)));
  }
  const auto fit = am::fit_line_with_errors(x, y);
  CHECK(fit.intercept().value() == near(5.4799102240328645, 1e-7));
  CHECK(fit.slope().value() == near(-0.48053340744620204, 1e-7));
  CHECK(fit.intercept().standard_uncertainty() == near(0.29193349897662974, 1e-5));
  CHECK(fit.slope().standard_uncertainty() == near(0.057616740768864805, 1e-5));
  CHECK(am::correlation(fit.intercept(), fit.slope()) == near(-0.9623037467781365, 1e-5));
  CHECK(fit.sum_of_squares == near(11.866353194061473, 1e-7));
}

TEST_CASE("NIST TN 1900, E3: falling-ball viscometer") {
  const auto viscosity = [](const auto& x) {
    return x[0] * x[1] * (x[3] - x[4]) / (x[2] * (x[3] - x[5]));
  };
  const am::measured_list x{normal(4.63, 0.0463), normal(61, 6.1),   normal(36.6, 5.49),
                            normal(2217, 0.5),    normal(1180, 0.5), normal(810, 0.5)};
  check_result(am::propagate(viscosity, x), 5.68740819710969, 1.0268941893032189);
  const auto result = am::monte_carlo(viscosity, {}, x);
  CHECK(result.symmetric.low == within(5 * 0.00203, 4.052224));
  CHECK(result.symmetric.high == within(5 * 0.00534, 8.398424));
}
