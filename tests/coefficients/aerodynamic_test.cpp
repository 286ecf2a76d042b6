#include "../support.hpp"

#include <aerometry/coefficients.hpp>
#include <aerometry/uncertainty/propagate.hpp>

TEST_CASE("Hwang's sphere has his drag coefficient and limits") {
  const auto drag = am::drag_coefficient(
      am::measure("F", 0.5, am::bias(0.02), am::precision(0.032)),
      am::measure("rho", 998.0, am::bias(am::percent(0.2))),
      am::measure("V", 5.0, am::bias(0.1), am::precision(0.18)),
      am::circle_area(am::measure("D", 10_mm, am::bias(0.1_mm), am::precision(0.05_mm))));
  CHECK(am::to_string(drag) == "0.510 ± 0.058");
  CHECK(drag.bias_limit() / drag.value() == near(std::sqrt(3.604e-3)));
  CHECK(drag.precision_limit() / drag.value() == near(std::sqrt(9.38e-3)));
}

TEST_CASE("the coefficients follow their definitions and refuse a zero denominator") {
  CHECK(am::pressure_coefficient(95000.0, 97000.0, 1000.0) == -2);
  CHECK(am::rms_pressure_coefficient(20.0, 200.0) == near(0.1));
  CHECK(am::moment_coefficient(12, 2, 3, 4) == near(0.5));
  CHECK(am::reynolds_number(1.2, 10.0, 0.3, 1.8e-5) == near(2e5));
  CHECK_REFUSED(input_error, "dynamic pressure is 0", am::force_coefficient(1.0, 0.0, 1.0));
}
