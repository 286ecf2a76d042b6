#include "../support.hpp"

#include <aerometry/probes.hpp>
#include <aerometry/uncertainty.hpp>

namespace {

template <class Function>
std::vector<double> sampled(int count, const Function& function) {
  std::vector<double> values(static_cast<std::size_t>(count));
  std::generate(values.begin(), values.end(), [&, i = 0]() mutable { return function(i++); });
  return values;
}

/// A synthetic probe: potential flow over a sphere, with its outer holes at 45°.
am::probe_point on_sphere(double cone, double roll) {
  const auto [alpha, beta] = am::probe_angles(cone, roll);
  const auto [u, v, w] = am::velocity_components(1.0, alpha, beta);
  const auto at = [](double cosine) { return 500 * (2.25 * cosine * cosine - 1.25); };
  const double side = std::sqrt(0.5);
  return {
      {at(u), {at(side * (u + w)), at(side * (u - w))}, {at(side * (u + v)), at(side * (u - v))}},
      {alpha, beta, 500.0, 0.0}};
}

}  // namespace

TEST_CASE(
    "a calibration's reading has the prediction interval, and its curve the confidence interval") {
  // The closed forms of a straight line: h = 1/n + (x - mean)² / Σ (xᵢ - mean)².
  const std::vector<double> x{0, 1, 2, 3, 4};
  const std::vector<double> y{0.1, 0.9, 2.0, 2.9, 4.1};
  const double s = std::sqrt(0.04 / 3);
  const double h = 0.2 + 1.5 * 1.5 / 10;
  const auto line = am::calibrate_polynomial("line", {x}, {y}, 1);
  CHECK(line({3.5}).value() == near(3.5));
  CHECK(line.curve({3.5}).standard_uncertainty() == near(s * std::sqrt(h), 1e-9));
  CHECK(line({3.5}).standard_uncertainty() == near(s * std::sqrt(1 + h), 1e-9));
  CHECK(line({3.5}).dof() == near(3, 1e-9));
  CHECK((line({3.5}) - line({3.5})).standard_uncertainty() == within(1e-12, 0));
  CHECK(am::warnings_of(line({4.1})).has("beyond_calibration"));
  const auto fit = am::fit_line(x, y);
  CHECK(fit.with_scatter(fit.predict(3.5)).standard_uncertainty() ==
        near(s * std::sqrt(1 + h), 1e-9));

  // Left out, a point misses by r / (1 - h).
  CHECK(line.cross_validation({{0}, {1}}) ==
        near(std::hypot(0.1 / 0.4, 0.1 / 0.7) / std::sqrt(2.0), 1e-9));
  CHECK_REFUSED(input_error, "need more", am::calibrate_polynomial("line", {x}, {y}, 4));
}

TEST_CASE("King's law finds its constants, and carries the gain of its reference") {
  const auto speeds = sampled(12, [](int i) { return 2.0 * i; });
  const auto voltages = sampled(
      12, [](int i) { return i == 0 ? 1.3 : std::sqrt(1.6 + 0.8 * std::pow(2.0 * i, 0.42)); });
  const auto wire = am::calibrate_king("wire", voltages,
                                       am::measure_rows("U", speeds, {am::bias(am::percent(1))}));
  CHECK(wire.coefficients()[2].value() == near(0.42, 1e-7));
  CHECK(wire({voltages[5]}).value() == near(10, 1e-7));
  CHECK(wire({voltages[5]}).expanded_uncertainty() == near(0.1, 1e-5));
  CHECK(am::wire_voltage(2.0, {.wire = 500, .calibration = 300, .air = 450}) == near(4));
  const am::crossed_wires<double> pair{10 + 2 * std::tan(0.7), 10 - 2 * std::tan(0.8), 0.7, 0.8};
  CHECK(pair.along() == near(10));
  CHECK(pair.across() == near(2));
}

TEST_CASE("a five-hole probe finds the flow, and knows the corners of its box for outside") {
  std::vector<am::probe_point> points;
  for (int ring = 1; ring <= 6; ++ring) {
    for (int k = 0; k < 12; ++k) {
      points.push_back(on_sphere(0.05 * ring, am::pi * (k + 0.3 * ring) / 6));
    }
  }
  const am::five_hole_probe probe(points);
  const auto [holes, truth] = on_sphere(0.17, 1);
  const auto found = probe(holes);
  CHECK(found.alpha.value() == within(0.01_deg, truth.alpha.value()));
  CHECK(found.beta.value() == within(0.01_deg, truth.beta.value()));
  CHECK((found.total_pressure - found.static_pressure).value() == near(500, 2e-3));
  CHECK(am::warnings_of(found.alpha).empty());
  CHECK(am::warnings_of(probe(on_sphere(0.34, am::pi / 4).holes).alpha).has("beyond_calibration"));
}

TEST_CASE("moments and the integral time meet their closed forms") {
  const auto wave = sampled(
      1000, [](int i) { return 10 + 3 * std::sin(am::pi * i / 50) + std::cos(am::pi * i / 25); });
  CHECK(am::record_skewness("U", wave).value() == near(-6.75 / std::pow(5, 1.5), 1e-9));
  CHECK(am::record_flatness("U", wave).value() == near(44.25 / 25, 1e-9));
  CHECK(am::record_covariance("uv", wave,
                              sampled(1000, [](int i) { return std::sin(am::pi * i / 50 + 1); }))
            .value() == near(1.5 * std::cos(1.0), 1e-9));
  // A cosine's first quarter has the area 1 / ω.
  CHECK(am::record_integral_time(
            "U", sampled(4000, [](int i) { return std::cos(am::pi * i / 50); }), 100)
            .value() == near(0.5 / am::pi, 0.01));
}

TEST_CASE("Lieblein's weights and Gumbel's peak") {
  const am::peak_estimator ten(10);
  // Lieblein 1974, table 1; second-hand.
  CHECK(ten.weights()[0][0] == within(2e-6, 0.222867));
  CHECK(ten.weights()[0][1] == within(2e-6, -0.347830));
  const auto noise = draws(4).noise(1000);
  const auto high = ten("p", noise);
  const auto low =
      ten("p", sampled(1000, [&](int i) { return 3 - noise[static_cast<std::size_t>(i)]; }),
          {.of_minima = true});
  CHECK(high.peak.value() == near(high.mode + (std::log(10.0) + 1.3925) * high.dispersion, 1e-4));
  CHECK(low.peak.value() == near(3 - high.peak.value(), 1e-6));
  // From an independent simulation of 10 Gumbel epochs.
  CHECK((low.limits.low - low.peak.value()) / low.peak.standard_uncertainty() ==
        within(0.07, -3.16));
  CHECK((low.limits.high - low.peak.value()) / low.peak.standard_uncertainty() ==
        within(0.03, 1.41));
  CHECK(am::warnings_of(ten("p", sampled(1000, [](int i) { return i; })).peak)
            .has("epochs_correlated"));
}

TEST_CASE("a boundary layer's thicknesses and friction meet their closed forms") {
  const auto y = sampled(21, [](int i) { return 0.05 * (21 - i); });
  const am::traverse seventh(
      y, sampled(21, [](int i) { return std::min(std::pow(0.05 * (21 - i), 1.0 / 7), 1.0); }));
  const auto layer = am::thicknesses_of(seventh, 1.0);
  CHECK(layer.displacement.value() == within(layer.displacement.expanded_uncertainty(), 1.0 / 8));
  CHECK(layer.momentum.value() == within(layer.momentum.expanded_uncertainty(), 7.0 / 72));
  CHECK(layer.delta99.value() == within(layer.delta99.expanded_uncertainty(), std::pow(0.99, 7)));
  CHECK(layer.shape_factor().value() == near(9.0 / 7, 3e-3));
  CHECK_REFUSED(input_error, "levelled off", am::thicknesses_of(seventh, 1.1));
  CHECK(am::thicknesses_of(seventh, 0.95).warnings.has("edge_not_level"));
  const auto cut = sampled(25, [](int i) { return std::pow(0.02 * i, 1.0 / 7); });
  const auto half = am::thicknesses_of({sampled(25, [](int i) { return i; }), cut}, cut.back());
  CHECK(half.warnings.has("traverse_short"));
  CHECK(half.shape_factor().value() ==
        near(9.0 / 7, 3e-3));  // though its first point is on the wall
  const am::traverse there_and_back({0, 1, 2, 3, 4, 4.001, 3.001, 2.001, 1.001, 0.001},
                                    std::vector(10, 1.0));
  CHECK(there_and_back.places.size() == 5);

  const auto heights = sampled(20, [](int i) { return 2e-4 * std::pow(1.3, i); });
  const auto law = [&](int i) {
    const double wall_units = heights[static_cast<std::size_t>(i)] * 0.7 / 1.5e-5;
    return 0.7 * (std::log(wall_units) / 0.41 + 5 - (wall_units < 50 ? 1 : 0));
  };
  CHECK(am::friction_velocity({heights, sampled(20, law)}, 0.07, 1.5e-5).value() ==
        near(0.7, 1e-8));
}

TEST_CASE("a propeller's coefficients are those of revolutions, however its speed is given") {
  using shaft = am::rotation<double>;
  for (const auto& each :
       {shaft::of_rpm(6000), shaft::of_revolutions(100), shaft::of_radians(200 * am::pi)}) {
    const am::rotor_readings<double> at{each, 4, 0.12, 12, 1.2, 0.254};
    const auto found = am::propeller_coefficients(at);
    CHECK(found.speed_ratio == near(12 / 25.4));
    CHECK(found.thrust == near(4 / (1.2 * 1e4 * std::pow(0.254, 4))));
    CHECK(am::propeller_efficiency(found) == near(2 / am::pi));
    CHECK(am::turbine_coefficients(at).speed_ratio == near(200 * am::pi * 0.127 / 12));
    // Momentum theory's ideal power is T √(T / (2 ρ A)).
    CHECK(am::figure_of_merit(am::hover_coefficients(at)) ==
          near(4 * std::sqrt(4 / (2.4 * at.area)) / (24 * am::pi)));
  }
}
