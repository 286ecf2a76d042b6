#include "../support.hpp"

#include <aerometry/shock_tube.hpp>
#include <aerometry/uncertainty/budget.hpp>

TEST_CASE("the steps are those of Zhang et al. in air, and of the shock relations in helium") {
  const am::perfect_gas<double> air{1e5, 293};
  CHECK(am::incident_step(air, 2) == near(7.0 / 6 * 3 * 1e5));
  CHECK(am::reflected_step(air, 2) == near(7.0 / 3 * 3 * 18 / 9 * 1e5));
  // γ = 5/3, M = 3: p2/p1 = 11, and p5/p2 = (4·11 - 2/3) / (2/3·11 + 8/3).
  CHECK(am::reflected_step<double>({1, 293, 5.0 / 3, 0.004}, 3) == near(11 * 13.0 / 3 - 1));
  CHECK_REFUSED(input_error, "Mach number is 0.9", am::incident_step(air, 0.9));
}

TEST_CASE("the Mach number comes from timing or from the diaphragm, with uncertainty") {
  using quantity = am::measured<double>;
  const am::perfect_gas<quantity> air{1e5, am::measure("T", 293.0, am::bias(am::percent(0.8)))};
  const auto mach =
      am::shock_mach_number(air, {am::measure("L", 0.5, am::bias(am::percent(0.3))), 1e-3});
  CHECK(mach.value() == near(500 / std::sqrt(1.4 * 287.06 * 293), 1e-4));
  CHECK(mach.bias_limit() == near(0.005 * mach.value()));
  // The shock-tube equation for M = 2 with air on both sides.
  const double ratio = 4.5 * std::pow(1 - 1.5 / 6, -7);
  CHECK(am::diaphragm_mach_number(air, {ratio * 1e5, air.temperature}).value() == near(2));
  CHECK(am::diaphragm_mach_number(air, {ratio * 1e5, air.temperature}).bias_limit() ==
        within(1e-12, 0));
  CHECK_REFUSED(input_error, "a shock needs more than 1", am::shock_mach_number(air, {0.3, 1e-3}));
}

TEST_CASE("a calibration keeps one use and the mean apart, and points an outlier out") {
  const auto fill = am::measure("fill", 1.0, am::bias(0.01));
  am::measured_list pressures;
  for (const double p : {99.0, 101.0, 100.0, 98.0, 102.0}) {
    pressures.push_back(p * fill);
  }
  const auto result = am::calibrate_sensitivity(pressures, am::exact({1, 1, 1, 1, 1}));
  CHECK(result.single_use.precision_limit() == near(2 * std::sqrt(2.5)));
  CHECK(result.mean.precision_limit() == near(2 * std::sqrt(0.5)));
  CHECK(result.fitted.precision_limit() == near(2 * std::sqrt(0.5)));
  CHECK(result.fitted.bias_limit() == near(1));
  CHECK(result.outliers.empty());
  const auto spoilt = am::calibrate_sensitivity(am::exact({99, 101, 150, 100, 98, 102}),
                                                am::exact({1, 1, 1, 1, 1, 1}));
  CHECK(mentions(spoilt.warnings, "Shot 3"));
  CHECK(spoilt.mean.value() == near(650.0 / 6));
  CHECK_REFUSED(input_error, "single shot",
                am::calibrate_sensitivity(am::exact({1}), am::exact({1})));
}

TEST_CASE(
    "the budget combines as in Zhang et al., section 3.5, or corrects for the mean overshoot") {
  am::transient_budget parts{am::measure("k", 2.0, am::precision(am::percent(4.732))),
                             {0.05, 0.094, 0.066},
                             {},
                             0.0075,
                             0.012};
  // The paper's 10.62 %: the root sum square of 4.732, 9.4, 0.75 and 1.2 %.
  CHECK(am::transient_pressure(0.5, parts).expanded_uncertainty() == within(5e-5, 0.1062));
  parts.rule = am::overshoot_rule::correct_for_mean;
  parts.others = {am::relative_error("mounting", 0.5)};
  CHECK(am::transient_pressure(0.5, parts).value() == near(1 / 1.07));
  CHECK(am::budget(am::transient_pressure(0.5, parts)).rows[0].label == "mounting");
}
