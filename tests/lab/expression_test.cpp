#include "fixtures.hpp"

namespace {

double value_of_text(const std::string& text) { return lab::expression(text).evaluate<double>({}); }

std::string unit_of_text(const std::string& text, const std::vector<std::string>& units) {
  std::vector<am::si_dimension> dimensions;
  dimensions.reserve(units.size());
  for (const auto& each : units) {
    dimensions.push_back(am::parse_compound_unit(each).measures);
  }
  return lab::expression(text).dimension_for(dimensions).unit_text();
}

}  // namespace

TEST_CASE("compound units have their size and dimension") {
  const std::vector<std::tuple<std::string, double, std::string>> units{
      {"cm2", 1e-4, "m2"},
      {"kg/m^3", 1, "kg/m3"},
      {"g/cm³", 1e3, "kg/m3"},
      {"lbf", 4.4482216152605, "N"},
      {"in-lbf", 0.1129848290276167, "N m"},
      {"N·mm", 1e-3, "N m"},
      {"N s", 1, "kg m/s"},
      {"m s-2", 1, "m/s2"},
      {"J/(kg K)", 1, "m2/(s2 K)"},
      {"1/deg", 180 / am::pi, "1/rad"},
      {"mV/V", 1e-3, ""},
      {"degr. C", 1, "K"},
      {"slug/ft3", 515.3788183931961, "kg/m3"},
      {"mm H2O", 9.80665, "Pa"}};
  for (const auto& [spelling, scale, in_si] : units) {
    INFO(spelling);
    CHECK(am::parse_compound_unit(spelling).conversion.scale == near(scale));
    CHECK(am::parse_compound_unit(spelling).measures.unit_text() == in_si);
  }
  CHECK_REFUSED(input_error, "'furlong' is not known", am::parse_compound_unit("furlong"));
  CHECK_REFUSED(input_error, "not known", am::parse_compound_unit("MPA"));
}

TEST_CASE("an expression has the usual precedence, and exact sensitivities") {
  CHECK(value_of_text("-2^2 + 2^3^2 / 4 / 2 - 1 - 1") == 58);
  CHECK(value_of_text("2 ** -1 * (1 + .5e1) + max(1, min(3, 2))") == 5);
  CHECK(value_of_text("sin(30 [deg]) * 2 [mm]") == near(1e-3));
  const auto x = am::measure("x", -2.0, am::bias(0.1));
  const lab::expression formula("α^3 * exp(y) - α");
  CHECK(formula.names() == std::vector<std::string>{"α", "y"});
  CHECK(am::sensitivity(formula.evaluate(am::measured_list{x, 1.0}), x) ==
        near(12 * std::exp(1.0) - 1));
  CHECK_REFUSED(domain_error, "'sqrt' has no finite value for -2",
                lab::expression("sqrt(x)").evaluate(am::measured_list{x}));
  CHECK_REFUSED(domain_error, "no finite slope",
                lab::expression("sqrt(x + 2)").evaluate(am::measured_list{x}));
  CHECK_REFUSED(domain_error, "'/' has no finite value", value_of_text("1 / 0"));
}

TEST_CASE("a fault in an expression is shown at its place") {
  CHECK_REFUSED(input_error, "at character 5: a + >>*<< b", lab::expression("a + * b"));
  CHECK_REFUSED(input_error, "not closed, at character 3", lab::expression("2*(a + b"));
  CHECK_REFUSED(input_error, "did you mean 'sqrt'", lab::expression("sqr(2)"));
  CHECK_REFUSED(input_error, "takes 2 argument(s), not 1", lab::expression("atan2(1)"));
  CHECK_REFUSED(input_error, "write a product", lab::expression("2 x"));
  CHECK_REFUSED(input_error, "not a finite number", lab::expression("1e999"));
  CHECK_REFUSED(input_error, "expected a number", lab::expression(""));
  CHECK(value_of_text(std::string(64, '(') + "1" + std::string(64, ')')) == 1);
  for (const char opening : {'(', '-'}) {
    CHECK_REFUSED(input_error, "limit of 64 levels",
                  lab::expression(std::string(9000, opening) + "1"));
  }
  CHECK_REFUSED(input_error, "longer than the limit", lab::expression(std::string(30'000, '1')));
}

TEST_CASE("the dimensions of an expression are checked") {
  CHECK(unit_of_text("L / (q * S)", {"lbf", "psi", "cm2"}).empty());
  CHECK(unit_of_text("sqrt(2 * q / rho)", {"Pa", "kg/m3"}) == "m/s");
  CHECK(unit_of_text("max(0, v^(1/3)) + 2 [in]", {"L"}) == "m");
  CHECK(unit_of_text("a * 180 / pi", {"deg"}).empty());
  CHECK_REFUSED(input_error, "N and Pa, at character 3: L >>+<< q",
                unit_of_text("L + q", {"N", "Pa"}));
  CHECK_REFUSED(input_error, "argument 1 of exp", unit_of_text("exp(x)", {"m"}));
  CHECK_REFUSED(input_error, "written as a number", unit_of_text("x^n", {"m", ""}));
  CHECK_REFUSED(input_error, "must be m/s, not m",
                unit_of_text("dynamic_pressure(r, v)", {"kg/m3", "m"}));
  CHECK_REFUSED(input_error, "radians already", unit_of_text("sin(a * pi / 180)", {"deg"}));
}
