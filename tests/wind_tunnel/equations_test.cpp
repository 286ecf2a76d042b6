// Unless a test gives a closed form, its values were computed separately from the papers' formulas.

#include "../coverage/joukowski.hpp"
#include "../support.hpp"

#include <aerometry/uncertainty.hpp>
#include <aerometry/wind_tunnel.hpp>

namespace {

constexpr double degree = am::pi / 180;

std::vector<double> cosine_stations(int first, int count) {
  std::vector<double> x;
  for (int k = first; k < count; ++k) {
    x.push_back((1 - std::cos(am::pi * k / count)) / 2);
  }
  return x;
}

coverage::joukowski::taps section_taps(double alpha) {
  return coverage::joukowski(0.12, 0.02, alpha).at(cosine_stations(0, 20), cosine_stations(1, 20));
}

am::measured_list exactly(const std::vector<double>& values) {
  return {values.begin(), values.end()};
}

/// Total pressures over q, at 2 mm steps, of a Gaussian deficit of the speed.
std::vector<double> gaussian_wake(am::wake_rake& rake, double from, double to) {
  std::vector<double> total;
  rake.total_tubes.clear();
  for (int k = 0; from + 0.002 * k < to + 1e-9; ++k) {
    const double y = rake.total_tubes.emplace_back(from + 0.002 * k);
    total.push_back(am::square(1 - 0.1 * std::exp(-am::square(y / 0.005) / 2)));
  }
  return total;
}

}  // namespace

TEST_CASE("the free stream follows from total and static pressure") {
  const auto stream = am::free_stream_of<double>({150e3, 100e3, 300, 0.2});
  CHECK(stream.mach == near(0.78365892451, 1e-10));
  CHECK(stream.dynamic_pressure == near(42988.491698, 1e-10));
  CHECK(stream.speed == near(256.7879324, 1e-9));
  CHECK(stream.reynolds == near(3970806.7703, 1e-10));
  CHECK_REFUSED(input_error, "total less the static", am::mach_number(1e5, 1.1e5));
  // NACA Report 1135, table II, second-hand: p / p_t2 at Mach 2 and 3, and p / p_t at Mach 2.
  CHECK(am::pitot_pressure_ratio(2.0) == within(5e-5, 5.6404));
  CHECK(1 / am::pitot_pressure_ratio(3.0) == within(5e-6, 0.08291));
  CHECK(am::mach_number(1.0, 0.1278) == within(1e-4, 2));
  CHECK(am::pitot_mach_number(5.0, 1.0) == near(1.8705612088, 1e-10));
}

TEST_CASE("a Pitot tube's Mach number inverts its reading, with the slope, through Mach 1") {
  draws random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const auto mach =
        am::measure("M", trial == 0 ? 1.0 : random.log_uniform(0.01, 12), am::bias(0.01));
    const auto again =
        am::pitot_mach_number<am::measured<double>>(am::pitot_pressure_ratio(mach), 1.0);
    CHECK(again.value() == near(mach.value(), 1e-9));
    CHECK(am::sensitivity(again, mach) == near(1, 1e-7));
  }
}

TEST_CASE("taps integrate a linear pressure field exactly") {
  // By the divergence theorem, Cp = a x + b z gives cn = −b A and ca = −a A, at the centroid.
  const std::vector<double> x{1, 0.4, 0, 0.4};
  const std::vector<double> z{0, 0.1, 0, -0.1};
  std::vector<double> cp;
  for (std::size_t k = 0; k < x.size(); ++k) {
    cp.push_back(7 + 2 * x[k] - 30 * z[k]);
  }
  const auto loads = am::tap_layout(x, z).integrate(cp);
  CHECK(loads.cn == near(3));
  CHECK(loads.ca == near(-0.2));
  CHECK(loads.cm == near(-3 * (1.4 / 3 - 0.25)));
}

TEST_CASE("taps give a Joukowski section's loads in either order, from any start") {
  const coverage::joukowski exact(0.12, 0.02, 0.1);
  auto taps = section_taps(0.1);
  const auto found = am::reduce_surface({taps.x, taps.z}, exactly(taps.cp), 0.1);
  CHECK(found.cl.value() == within(found.cl.expanded_uncertainty(), exact.lift()));
  CHECK(found.cm.value() == within(found.cm.expanded_uncertainty(), exact.moment()));
  CHECK(found.cl.bias_limit() < 0.02 * exact.lift());
  CHECK(found.warnings.empty());
  for (auto* list : {&taps.x, &taps.z, &taps.cp}) {
    std::reverse(list->begin(), list->end());
    std::rotate(list->begin(), list->begin() + 7, list->end());
  }
  const auto turned = am::reduce_surface({taps.x, taps.z}, exactly(taps.cp), 0.1);
  CHECK(turned.cm.value() == near(found.cm.value()));
  CHECK(turned.cl.bias_limit() == near(found.cl.bias_limit(), 1e-9));
}

TEST_CASE("the error of the spacing covers a change of lift, and shrinks with it") {
  const am::tap_layout layout(section_taps(0).x, section_taps(0).z);
  const auto lift = [&](double alpha) {
    return am::reduce_surface(layout, exactly(section_taps(alpha).cp), alpha).cl;
  };
  const auto exact = [](double alpha) { return coverage::joukowski(0.12, 0.02, alpha).lift(); };
  for (const double from : {-0.1, 0.09}) {
    const auto change = lift(0.1) - lift(from);
    CHECK(change.value() == within(change.expanded_uncertainty(), exact(0.1) - exact(from)));
    CHECK(change.expanded_uncertainty() < 0.03 * change.value());
  }
}

TEST_CASE("a dead tap is pointed out, and can be left out") {
  auto taps = section_taps(0.1);
  const double sound = am::reduce_surface({taps.x, taps.z}, exactly(taps.cp), 0.1).cl.value();
  taps.cp[11] = 0;
  CHECK(am::tap_layout(taps.x, taps.z).suspects(taps.cp) == std::vector<std::size_t>{11});
  CHECK(mentions(am::warnings_of(am::reduce_surface({taps.x, taps.z}, exactly(taps.cp), 0.1).cl),
                 "Tap 12 is suspect"));
  auto at_nose = section_taps(0.15);
  at_nose.cp[18] = 0;
  CHECK(am::tap_layout(at_nose.x, at_nose.z).suspects(at_nose.cp) == std::vector<std::size_t>{18});
  taps.cp[11] = std::nan("");
  const am::tap_layout without(taps.x, taps.z, {.left_out = {11}});
  CHECK(am::section_lift(without.integrate(taps.cp), 0.1) == within(2e-3, sound));
  CHECK(mentions(am::check_surface(without, taps.cp, -0.05), "impossible"));
}

TEST_CASE("taps that are no contour are refused") {
  CHECK_REFUSED(input_error, "not in order",
                am::tap_layout({0, 0.5, 1, 0, 0.5, 1}, {0, 0.1, 0, 0, -0.05, 0}));
  CHECK_REFUSED(input_error, "no area", am::tap_layout({1, 0, 0.5}, {0, 0, 0}));
  CHECK_REFUSED(input_error, "over the chord", am::tap_layout({100, 0, 50}, {0, 0, -5}));
  CHECK(mentions(am::tap_layout({0.3, 0, 0.1}, {0, 0, -0.02}).warnings(), "their scale"));
}

TEST_CASE("Jones's integral of a Gaussian wake, against any reference") {
  am::wake_rake rake;
  auto total = gaussian_wake(rake, -0.04, 0.03);
  const double exact = 10 * 0.1 * 0.005 * std::sqrt(2 * am::pi) * (1 - 0.1 / std::sqrt(2.0));
  CHECK(am::wake_drag<double>(rake, {total, {}, 1, 0.2}, am::find_wake(rake.total_tubes, total)) ==
        near(exact, 5e-4));
  std::for_each(total.begin(), total.end(), [](double& p) { p = 1e5 + 400 * p; });
  rake.static_tubes = {0.1, -0.1};
  std::reverse(rake.total_tubes.begin(), rake.total_tubes.end());
  std::reverse(total.begin(), total.end());
  CHECK(am::wake_drag<double>(rake, {total, {1e5, 1e5}, 400, 0.2},
                              am::find_wake(rake.total_tubes, total)) == near(exact, 5e-4));
  CHECK_REFUSED(input_error, "reversed flow",
                am::wake_drag<double>(rake, {total, {100350, 100350}, 400, 0.2},
                                      am::find_wake(rake.total_tubes, total)));
}

TEST_CASE("the static pressure at the rake enters Jones's integral") {
  // One tube in the wake, 0.1 m wide, where Cpt is 0.64 and Cps is 0.15.
  const am::wake_rake rake{{0, 0.1, 0.2, 0.3, 0.4}, {0, 0.4}};
  const auto found = am::reduce_wake(rake, {{1, 1, 0.64, 1, 1}, {0.1, 0.2}, 1, 0.5});
  CHECK(found.cd.value() == near(2 / 0.5 * 0.1 * 0.7 * 0.2));
  CHECK(mentions(found.warnings, "only 1 tube"));
  CHECK(mentions(found.warnings, "Tube 3 of the rake is suspect"));
}

TEST_CASE("a rake that does not span the wake is refused") {
  const auto find_in = [](double from, double to) {
    am::wake_rake rake;
    const auto total = gaussian_wake(rake, from, to);
    return am::find_wake(rake.total_tubes, total);
  };
  CHECK_REFUSED(input_error, "first tube", find_in(-0.008, 0.04));
  CHECK_REFUSED(input_error, "last tube", find_in(-0.04, 0));
  CHECK_REFUSED(input_error, "does not span", find_in(-0.01, 0.01));
  CHECK_REFUSED(input_error, "does not span", find_in(-0.008, 0.01));
  CHECK_REFUSED(input_error, "no wake", am::find_wake({1, 2, 3, 4, 5}, {1, 1, 1, 1, 1}));
}

TEST_CASE("the walls' corrections of a section") {
  const am::polar_point<double> read{6 * degree, 0.9, 0.012, -0.08};
  am::section_in_tunnel<double> tunnel{
      .chord = 0.5, .height = 2, .shape_factor = 0.24, .mach = 0.3};
  const auto found = am::correct_for_walls(read, tunnel);
  CHECK(found.solid_blockage == near(0.0035529384059, 1e-9));
  CHECK(found.wake_blockage == near(0.00085384615385, 1e-9));
  CHECK(found.dynamic_pressure_ratio == near(1.0084169585, 1e-9));
  CHECK(found.reynolds_ratio == near(1.0041291571, 1e-9));
  CHECK(0.3 * found.mach_ratio == near(0.301345832, 1e-8));
  CHECK(found.corrected.angle_of_attack == near(6.07125061 * degree, 1e-8));
  CHECK(found.corrected.lift == near(0.87971491025, 1e-9));
  CHECK(found.corrected.moment == near(-0.076149186545, 1e-9));
  CHECK(found.corrected.drag == near(0.011898996498, 1e-9));
  tunnel.drag_from = am::drag_source::force;
  CHECK(am::correct_for_walls(read, tunnel).corrected.drag == near(0.011854826368, 1e-9));
  CHECK(am::check_walls(read, tunnel).empty());
  tunnel.height = 1;
  CHECK(mentions(am::check_walls(read, tunnel), "up to 0.36"));
  // Barlow, Rae and Pope, p. 354, second-hand: a 2 ft cylinder between walls 10 ft apart.
  CHECK(am::correct_for_walls({}, am::section_in_tunnel<double>{2, 10, 4}).solid_blockage ==
        within(5e-4, 0.033));
}

TEST_CASE("the walls' corrections of a model") {
  const auto found = am::correct_for_walls(
      {12 * degree, 1.1, 0.11, -0.05},
      am::model_in_tunnel<double>{
          0.3, 3, {{1.02, 0.88, 0.005}, {0.92, 0.86, 0.012}}, {{0.025, 0.055}}, 0.115, 0.12, 4.8});
  CHECK(found.solid_blockage == near(0.0026909141346, 1e-9));
  CHECK(found.wake_blockage == near(0.00293125));
  CHECK(found.dynamic_pressure_ratio == near(1.011275937, 1e-9));
  CHECK(found.corrected.angle_of_attack == near(12.802715238 * degree, 1e-9));
  CHECK(found.corrected.lift == near(1.0877347712, 1e-9));
  CHECK(found.corrected.drag == near(0.12237989685, 1e-9));
  CHECK(found.corrected.moment == near(-0.048541845212, 1e-9));
  // The buoyancy of 0.01 m³ in a fall of 0.02 q per metre is all of this drag.
  CHECK(am::correct_for_walls({0, 0, 0.001, 0},
                              am::model_in_tunnel<double>{.area = 0.2,
                                                          .cross_section = 3,
                                                          .bodies = {{1, 1, 0.01}},
                                                          .pressure_gradient = -0.02})
            .corrected.drag == within(1e-15, 0));
}

TEST_CASE("a sweep's slope has the errors of its points, or their scatter if that is larger") {
  const auto gain = am::measure("gain", 1.0, am::standard(0.01));
  const auto slope_with = [&](double noise) {
    am::measured_list y;
    for (const double value : {-2.1, 0.2, 1.9}) {
      y.push_back(gain * am::measure("y", value, am::standard(noise).as_random()));
    }
    return am::sweep_slope({-1.0, 0.0, 1.0}, y);
  };
  // The residuals are −0.1, 0.2 and −0.1, and Σ x² is 2.
  CHECK(slope_with(0).value() == near(2));
  CHECK(slope_with(0).precision_limit() ==
        near(12.706 * std::sqrt(0.06 / 2), 1e-4));  // Student's t
  CHECK(slope_with(0).bias_limit() == near(0.04));
  CHECK(slope_with(1).standard_uncertainty() == near(std::sqrt(1.0 / 2 + 0.02 * 0.02)));
  // The middle point does not reach the slope, so its precision explains none of the scatter.
  CHECK(am::sweep_slope({-1.0, 0.0, 1.0}, {-2.0, am::measure("y", 0.3, am::precision(2)), 2.0})
            .precision_limit() == near(12.706 * std::sqrt(0.06 / 2), 1e-4));
}

TEST_CASE("taps that are sorted along the chord are pointed out") {
  std::vector<double> x;
  std::vector<double> z;
  for (int k = 0; k <= 20; ++k) {
    x.push_back(k / 20.0);
    z.push_back((k % 2 == 0 ? 0.3 : -0.2) * x.back() * (1 - x.back()));
  }
  CHECK(am::tap_layout(x, z).warnings().has("contour_doubles_back"));
}

TEST_CASE("noise does not make a rake inside the wake pass, or a second wake go unseen") {
  draws random(8);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<double> y;
    std::vector<double> total;
    for (int k = -15; k <= 15; ++k) {
      total.push_back(1 - 0.15 * std::exp(-am::square(y.emplace_back(k / 8.0)) / 2) +
                      0.002 * random.normal());
    }
    CHECK_REFUSED(input_error, "does not span", am::find_wake(y, total));
  }
  am::wake_rake rake;
  auto total = gaussian_wake(rake, -0.04, 0.08);
  for (std::size_t k = 0; k < total.size(); ++k) {
    total[k] -= 0.02 * std::exp(-am::square((rake.total_tubes[k] - 0.045) / 0.004) / 2) +
                5e-4 * random.normal();
  }
  CHECK(rake.total_tubes[am::find_wake(rake.total_tubes, total).last] > 0.052);
}
