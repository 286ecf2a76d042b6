#include "../support.hpp"

#include <aerometry/shock_tube/second_order.hpp>
#include <aerometry/uncertainty.hpp>

namespace {

am::measured<double> reading_of(double value, double u) {
  return am::measure("y", value, am::standard(u));
}

/// The textbook's (Xᵀ V⁻¹ X)⁻¹ Xᵀ V⁻¹ y for a line, with the dense covariance: slope, its u, and
/// χ².
std::array<double, 3> dense_line(const std::vector<double>& x, const am::measured_list& y) {
  const auto weights = am::inverse(am::covariance_matrix(y));
  const auto product = [&](const std::vector<double>& a, const std::vector<double>& b) {
    double total = 0;
    for (std::size_t k = 0; k < x.size() * x.size(); ++k) {
      total += a[k / x.size()] * weights(k / x.size(), k % x.size()).value() * b[k % x.size()];
    }
    return total;
  };
  const std::vector one(x.size(), 1.0);
  const auto v = am::values_of(y);
  const auto centred = [&](const auto& a, const auto& b) {
    return product(a, b) - product(a, one) * product(b, one) / product(one, one);
  };
  return {centred(x, v) / centred(x, x), 1 / std::sqrt(centred(x, x)),
          centred(v, v) - am::square(centred(x, v)) / centred(x, x)};
}

am::line_fit york(const std::vector<std::array<double, 4>>& points) {
  am::measured_list x;
  am::measured_list y;
  for (const auto& p : points) {
    x.push_back(reading_of(p[0], p[1]));
    y.push_back(reading_of(p[2], p[3]));
  }
  return am::fit_line_with_errors(x, y);
}

double york_criterion(const std::vector<std::array<double, 4>>& points, double slope) {
  std::array<double, 3> sums{};
  for (const auto& p : points) {
    const double weight = 1 / (p[3] * p[3] + am::square(slope * p[1]));
    const double height = p[2] - slope * p[0];
    sums = {sums[0] + weight, sums[1] + weight * height, sums[2] + weight * height * height};
  }
  return sums[2] - sums[1] * sums[1] / sums[0];
}

}  // namespace

TEST_CASE("an error that the points share enters neither weights nor χ²") {
  // Expected values: generalised least squares in numpy.
  const auto zero = reading_of(0, 2);
  const auto mean = am::weighted_mean(
      {reading_of(10.0, 0.01) + zero, reading_of(10.6, 0.3) + zero, reading_of(11.2, 0.6) + zero});
  CHECK(mean.value() == within(1e-6, 10.000999));
  CHECK(mean.standard_uncertainty() == within(1e-6, 2.000025));
  const auto offset = reading_of(0, 5);
  const auto gain = reading_of(1, 0.2);
  am::measured_list shifted;
  am::measured_list scaled;
  for (const double value : {2.01, 3.98, 6.03, 8.9, 9.1, 13.4}) {
    shifted.push_back(reading_of(value, shifted.size() < 3 ? 0.02 : 0.2) + offset);
    scaled.push_back(shifted.back() * gain);
  }
  const auto x = am::evenly_spaced(1, 6, 6);
  const auto fit = am::fit_line(x, shifted);
  CHECK(fit.slope().standard_uncertainty() == within(1e-6, 0.013224));
  CHECK(am::sensitivity(fit.intercept(), offset) == near(1, 1e-9));
  for (const auto& each : {fit, am::fit_line(x, scaled)}) {
    CHECK(each.slope().value() == within(1e-6, 2.028850));
    CHECK(each.sum_of_squares == within(1e-4, 87.2866));
    CHECK(mentions(am::warnings_of(each.predict(2)), "poor"));
  }
  CHECK(am::sensitivity(am::fit_line(x, scaled).slope(), gain) == within(1e-6, 2.028850));
  // Peelle's puzzle: sized from the readings, the gain would put the mean at 0.88.
  CHECK(am::weighted_mean({reading_of(1.5, 0.15) * gain, reading_of(1, 0.1) * gain}).value() ==
        near(15.0 / 13, 1e-9));
  CHECK((am::weighted_mean({zero, zero}) - zero).standard_uncertainty() < 1e-14);
}

TEST_CASE("errors shared in any pattern give the dense solution") {
  draws random(5);
  for (int trial = 0; trial < 60; ++trial) {
    const std::size_t count = 4 + random.below(25);
    const auto x = random.noise(count);
    am::measured_list y;
    am::measured<double> walk;
    auto previous = reading_of(0, 1);
    for (const double each : x) {
      const auto next = reading_of(0, random.log_uniform(0.1, 3));
      walk += next;
      y.push_back(each + random.normal() +
                  (trial % 3 == 0   ? walk
                   : trial % 3 == 1 ? next - 0.7 * previous
                                    : next));
      previous = next;
    }
    for (std::size_t extra = random.below(6); extra > 0; --extra) {
      const auto common = reading_of(0, random.log_uniform(0.1, 10));
      std::for_each(y.begin(), y.end(), [&](auto& each) {
        each += random.below(2) == 0 ? common * random.normal() : 0.0;
      });
    }
    const auto [slope, u, chi_squared] = dense_line(x, y);
    const auto fit = am::fit_line(x, y);
    CHECK(fit.slope().value() == within(1e-7 * u, slope));
    CHECK(fit.slope().standard_uncertainty() == near(u, 1e-7));
    CHECK(fit.sum_of_squares == near(chi_squared, 1e-7));
  }
}

TEST_CASE("points with only common errors are weighed by their scatter") {
  const std::vector y{2.1, 3.9, 6.2, 7.8, 10.1};
  const auto fit =
      am::fit_line({1, 2, 3, 4, 5}, am::measure_rows("y", y, am::bias(am::percent(2))));
  // By hand: the slope is 1.99, and the residuals' squares sum to 0.107.
  CHECK(fit.slope().bias_limit() == near(0.02 * 1.99));
  CHECK(fit.slope().precision_limit() == near(2 * std::sqrt(0.107 / 3 / 10)));
}

TEST_CASE("a long log with a common error is fitted whole") {
  const auto x = am::evenly_spaced(-1, 1, 20'001);
  const auto fit = am::fit_line(x, am::measure_rows("y", x, am::bias(1), am::precision(1)));
  CHECK(fit.intercept().expanded_uncertainty() == near(std::sqrt(1 + 1 / 20'001.0), 1e-9));
  CHECK(fit.slope().expanded_uncertainty() == near(std::sqrt(3 / 20'003.0), 1e-6));
}

TEST_CASE("a line with errors in both variables reaches the lowest minimum") {
  // Expected values: a scan of 20,000 slopes, refined in scipy.
  CHECK(york({{3.4, 2.8, 9.3, 1.5},
              {4.6, 3.5, 8.9, 1},
              {6.7, 3.7, 4.6, 0.7},
              {1.9, 0.9, 5.9, 1.3},
              {6.2, 1.1, 8.3, 1.1}})
            .slope()
            .value() == within(1e-5, 1.02054));
  CHECK(york({{3.3, 1.9, 6.9, 0.7},
              {4.1, 4, 1.8, 1.4},
              {0.9, 1, 3.3, 0.1},
              {6.2, 2.9, 3.8, 1},
              {3.5, 1, 6, 0.1}})
            .slope()
            .value() == within(1e-5, 1.54719));
  draws random(6);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<std::array<double, 4>> points(5);
    std::generate(points.begin(), points.end(), [&] {
      return std::array{random.uniform(0, 10), random.log_uniform(0.03, 4), random.uniform(0, 10),
                        random.log_uniform(0.03, 2)};
    });
    double least = HUGE_VAL;
    for (int k = 0; k < 3000; ++k) {
      least = std::min(least, york_criterion(points, std::tan(am::pi * (k + 0.5) / 3000)));
    }
    CHECK(york_criterion(points, york(points).slope().value()) <= least * (1 + 1e-9));
  }
}

TEST_CASE("the sensitivities of a fit with errors in x are those of refitting") {
  const std::vector<std::array<double, 4>> points{
      {1, 0.5, 1.4, 0.2}, {2, 0.2, 1.7, 0.5}, {3, 0.6, 3.6, 0.3}, {4, 0.4, 3.8, 0.3}};
  double variance = 0;
  for (std::size_t k = 0; k < 8; ++k) {
    const auto moved = [&](double step) {
      auto copy = points;
      copy[k / 2][2 * (k % 2)] += step * points[k / 2][2 * (k % 2) + 1];
      return york(copy).slope().value();
    };
    variance += am::square(central_difference(moved, 0, 1e-2));
  }
  CHECK(york(points).slope().standard_uncertainty() == near(std::sqrt(variance), 1e-4));
}

TEST_CASE("a curve with errors in x is the orthogonal fit") {
  // With equal errors, the nearest circle about the origin has the mean of the points' radii.
  am::measured_list x;
  am::measured_list y;
  for (const auto& [angle, radius] : {std::pair{0.9, 10.1}, {1.3, 9.8}, {1.8, 10.3}, {2.2, 10.0}}) {
    x.push_back(reading_of(radius * std::cos(angle), 0.2));
    y.push_back(reading_of(radius * std::sin(angle), 0.2));
  }
  const auto fit =
      am::fit_curve([](auto t, const auto& p) { return sqrt(p[0] * p[0] - t * t); }, x, y, {11.0});
  CHECK(fit.parameters[0].value() == near(10.05, 1e-8));
  CHECK(fit.parameters[0].standard_uncertainty() == near(0.1, 0.01));
}

TEST_CASE("overflow at a far point and Unix times lose nothing") {
  const auto logistic =
      am::fit_curve([](auto x, const auto& p) { return p[0] / (1.0 + exp(-p[1] * (x - p[2]))); },
                    {0, 1000, 1990, 1994, 1997, 2000, 2003, 2006, 2010, 3000},
                    {0.01, -0.02, 0.02, 0.23, 0.92, 2.49, 4.1, 4.75, 4.97, 5.02}, {5, 0.5, 2000});
  CHECK(logistic.parameters[1].value() == near(0.4989201, 1e-6));  // scipy
  CHECK(logistic.predict(0).expanded_uncertainty() == 0);
  CHECK(logistic.inverse(logistic.parameters[0] / 2).value() == near(2000.01059, 1e-8));
  const auto y = am::tabulate(21, [](std::size_t k) {
    const auto i = static_cast<double>(k);
    return 20 + i / 10 - i * i / 500 + (static_cast<double>(k * 7 % 5) - 2) / 100;
  });
  const auto nearby = am::fit_polynomial(am::evenly_spaced(0, 20, 21), y, 2).predict(10);
  for (const double step : {600.0, 60.0, 0.125}) {
    const auto times = am::evenly_spaced(1.7e9, 1.7e9 + 20 * step, 21);
    const auto fit = am::fit_polynomial(times, y, 2);
    CHECK(fit.predict(times(10)).value() == near(20.8017718209, 1e-11));  // 80-digit arithmetic
    CHECK(fit.sum_of_squares == near(0.004257125026, 1e-9));
    CHECK(fit.predict(times(10)).standard_uncertainty() ==
          near(nearby.standard_uncertainty(), 1e-9));
    CHECK(am::sensitivity(fit.predict(times(10)), fit.parameters[0]) == near(1));
    CHECK(am::fit_line(times, y).predict(times(10)).value() == near(am::statistics(y).mean));
  }
}

TEST_CASE("NIST's hard cases converge from their far first guesses") {
  // BoxBOD and MGH09 of the Statistical Reference Datasets, with their certified values.
  const auto box =
      am::fit_curve([](auto x, const auto& p) { return p[0] * (1.0 - exp(-p[1] * x)); },
                    {1, 2, 3, 5, 7, 10}, {109, 149, 149, 191, 213, 224}, {1, 1});
  CHECK(box.parameters[0].value() == near(213.80940889, 1e-6));
  CHECK(box.parameters[1].standard_uncertainty() == near(0.10455993237, 1e-6));
  const auto mgh = am::fit_curve(
      [](auto x, const auto& p) { return p[0] * x * (x + p[1]) / (x * (x + p[2]) + p[3]); },
      {4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625},
      {0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246},
      {25, 39, 41.5, 39});
  CHECK(mgh.parameters[0].value() == near(0.19280693458, 1e-6));
}

TEST_CASE("several predictors are fitted, and extrapolation draws a warning") {
  // A 2² design: each coefficient is a contrast over 4, and the one residual is 0.1 at each point.
  const std::vector a{-1.0, 1.0, -1.0, 1.0};
  const std::vector b{9.0, 9.0, 11.0, 11.0};
  const std::vector y{0.1, 3.9, 5.9, 10.1};
  const auto plane = am::fit_linear({a, b}, y);
  const auto general =
      am::fit_surface([](const auto& x, const auto& p) { return p[0] + p[1] * x[0] + p[2] * x[1]; },
                      {a, b}, y, {0, 0, 0});
  for (const auto& p : {plane.parameters, general.parameters}) {
    CHECK(p[0].value() == near(-25, 1e-8));
    CHECK(p[2].value() == near(3, 1e-8));
    CHECK(p[1].standard_uncertainty() == near(0.1, 1e-8));
  }
  CHECK(am::warnings_of(plane.predict({1, 9})).empty());
  CHECK(mentions(am::warnings_of(plane.predict({0, 12})), "extrapolated"));
  const auto line = am::fit_line({1, 2, 3}, {2.1, 3.9, 6.0});
  CHECK(mentions(am::warnings_of(line.predict(4)), "from 1 to 3"));
  CHECK(mentions(am::warnings_of(line.inverse(0)), "extrapolated"));
  CHECK_REFUSED(input_error, "do not determine", am::fit_linear({a, a}, y));
}

TEST_CASE("a gain error of the whole sine calibration reaches the gain alone") {
  const auto gain = am::measure("reference gain", 1.0, am::bias(am::percent(2)));
  const auto found = am::fit_second_order(am::response_of(am::measured_dynamics{gain, 30e3, 0.1})
                                              .evaluate(am::evenly_spaced(400, 40e3, 100)))
                         .dynamics;
  CHECK(found.gain.expanded_uncertainty() == near(0.02, 1e-8));
  CHECK(am::correlation(found.gain, gain) == near(1, 1e-8));
  CHECK(found.natural_frequency.expanded_uncertainty() < 1e-5);
  CHECK(found.damping_ratio.expanded_uncertainty() < 1e-9);
}

TEST_CASE("noise in the sizes of errors does not pull a fit") {
  const auto alternating = [](double centre, double step) {
    return am::tabulate(2000, [=](std::size_t i) { return centre + (i % 2 == 0 ? step : -step); });
  };
  const auto mean_of = [](const am::measured_array& rows) {
    return am::weighted_mean(am::to_measured_list(rows));
  };
  const auto speed = mean_of(am::propagate_rows(
      [](auto dp) { return sqrt(2 * dp / 1.2); },
      am::measure_rows("dp", alternating(60, 2), am::bias(4), am::precision(4))));
  CHECK(speed.value() == within(0.01, 10));
  CHECK(speed.standard_uncertainty() == near(2.0 / 12, 0.01));
  CHECK(mean_of(am::measure_rows("y", alternating(10, 0.5), am::precision(am::percent(10))))
            .value() == within(1e-3, 10));
}

TEST_CASE("a negligible error of x changes a fit negligibly") {
  const auto x = am::evenly_spaced(0, 10, 200);
  const auto y = am::tabulate(200, [&](std::size_t i) { return 2 * x(i) + (i % 2 == 0 ? 2 : -2); });
  for (const double limit : {2e-3, 1e-9}) {
    for (const std::size_t degree : {1U, 2U}) {
      const auto plain = am::fit_polynomial(x, y, degree).parameters[1];
      const auto found =
          am::fit_polynomial(am::measure_rows("x", x, am::precision(limit)), y, degree)
              .parameters[1];
      CHECK(found.value() == near(plain.value(), 1e-5));
      CHECK(found.standard_uncertainty() == near(plain.standard_uncertainty(), 1e-3));
    }
  }
}

TEST_CASE("a fit warns of weights that it cannot trust, and follows an exact x") {
  draws random(8);
  const auto x = am::evenly_spaced(0, 99, 100);
  const auto waves = am::tabulate(100, [&](std::size_t i) { return 1.4 * std::sin(x(i) / 3); });
  CHECK(
      mentions(am::fit_line(x, am::measure_rows("y", waves, am::precision(2))).warnings, "run on"));
  am::measured_list means(100);
  std::generate(means.begin(), means.end(),
                [&] { return am::from_readings("y", random.noise(5)); });
  CHECK(mentions(am::fit_line(x, means).warnings, "few readings"));
  // Through the origin and one point, the slope is y / x.
  const auto exact = am::with_warnings(am::measure("x", 2.0), {"It is nominal."});
  const auto slope = am::fit_line_through({}, {exact}, {reading_of(6, 0.1)}).slope();
  CHECK(am::sensitivity(slope, exact) == near(-1.5));
  CHECK(mentions(am::warnings_of(slope), "nominal"));
}

TEST_CASE("shared errors of many shapes do not pull a line away from points that it misses") {
  draws random(77);
  std::vector<double> x;
  std::vector<double> plain;
  am::measured_list shapes;
  am::measured_list y;
  for (int k = 0; k < 9; ++k) {
    shapes.push_back(am::measure("shape", 0.0, am::standard(1e-3)));
  }
  for (int k = -4; k <= 4; ++k) {
    x.push_back(k);
    y.emplace_back(plain.emplace_back(2 * k + 0.05 * random.normal()));
    for (std::size_t power = 0; power < shapes.size(); ++power) {
      y.back() += std::pow((k + 5) / 10.0, power) * shapes[power];
    }
  }
  // Σ x y / Σ x², as the x are centred.
  const double slope = std::inner_product(x.begin(), x.end(), plain.begin(), 0.0) / 60;
  const auto fit = am::fit_line(x, y);
  CHECK(fit.slope().value() == near(slope, 1e-9));
  CHECK(fit.slope().value() == within(2 * fit.slope().expanded_uncertainty(), 2));
  CHECK(mentions(fit.warnings, "count equally"));
}

TEST_CASE("one stated percentage does not hide that the other sizes follow their readings") {
  // All errors are 20 % of one level, so the fit is the plain mean.
  const auto noise = draws(5).noise(30);
  am::measured_list y;
  double mean = 0;
  for (const double each : noise) {
    const double reading = 10 + each;
    y.push_back(
        am::measure("y", reading, am::precision(y.empty() ? am::percent(20) : 0.2 * reading)));
    mean += reading / 30;
  }
  const auto level = [](const auto& /*x*/, const auto& p) { return p[0]; };
  CHECK(am::fit_curve(level, noise, y, {9}).parameters[0].value() == near(mean, 1e-5));
}

TEST_CASE("a stated percentage is taken of the fitted value, however few the points are") {
  // Taken of one level, it weighs all points alike, so the fit is their plain mean. Taken of each
  // reading, it would give Σ(1/y) / Σ(1/y²) = 9.5.
  const auto level = [](const auto& /*x*/, const auto& p) { return p[0]; };
  const auto fit =
      am::fit_curve(level, {1, 2, 3, 4},
                    am::measure_rows("y", {8, 12, 9, 11}, am::precision(am::percent(30))), {9});
  CHECK(fit.parameters[0].value() == near(10, 1e-6));
  CHECK(fit.parameters[0].expanded_uncertainty() == near(0.3 * 10 / 2, 0.03));
}
