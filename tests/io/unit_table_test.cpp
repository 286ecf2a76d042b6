#include "../support.hpp"

#include <aerometry/io.hpp>

TEST_CASE("units have the seven digits of NIST SP 811, appendix B.8") {
  const std::vector<std::tuple<const char*, double, std::string>> units{
      {"lbf", 4.448222, "N"},         {"lbs", 4.448222, "N"},
      {"ozf", 0.2780139, "N"},        {"gf", 9.80665e-3, "N"},
      {"kip", 4448.222, "N"},         {"lbm", 0.4535924, "kg"},
      {"slug", 14.59390, "kg"},       {"N-m", 1, "N m"},
      {"N-mm", 1e-3, "N m"},          {"ft-lb", 1.355818, "N m"},
      {"in-lbs", 0.1129848, "N m"},   {"oz-in", 7.061552e-3, "N m"},
      {"hp", 745.6999, "W"},          {"psia", 6894.757, "Pa"},
      {"lbf/ft2", 47.88026, "Pa"},    {"lb/ft²", 47.88026, "Pa"},
      {"lb/ft3", 16.01846, "kg/m3"},  {"kN/m2", 1e3, "Pa"},
      {"inWC", 249.0889, "Pa"},       {"ftH2O", 2989.067, "Pa"},
      {"cmH₂O", 98.0665, "Pa"},       {"inHg", 3386.389, "Pa"},
      {"Torr", 133.3224, "Pa"},       {"10⁵ Pa", 1e5, "Pa"},
      {"1e-3 m", 1e-3, "m"},          {"knots", 0.5144444, "m/s"},
      {"cm/s", 1e-2, "m/s"},          {"cfm", 4.719474e-4, "m3/s"},
      {"degR", 1 / 1.8, "K"},         {"turn/min", 0.1047198, "rad/s"},
      {"arcmin", 2.908882e-4, "rad"}, {"cP", 1e-3, "Pa s"}};
  for (const auto& [spelling, scale, in_si] : units) {
    INFO(std::string(spelling));
    CHECK(am::parse_compound_unit(spelling).conversion.scale == near(scale, 5e-7));
    CHECK(am::parse_compound_unit(spelling).measures.unit_text() == in_si);
  }
}

TEST_CASE("every unit that a menu offers is taken for its dimension, with no doubt") {
  for (int k = 1; k < static_cast<int>(am::dimension::pressure_difference); ++k) {
    const auto measures = static_cast<am::dimension>(k);
    REQUIRE(am::usual_units(measures).size() > 1);
    CHECK(am::parse_unit(am::usual_units(measures)[0], measures).scale == 1);
    for (const auto& spelling : am::usual_units(measures)) {
      CHECK(am::parse_unit(spelling, measures).measures == measures);
      CHECK(am::doubts_about_unit(spelling).empty());
    }
  }
}

TEST_CASE("the dimension that is needed chooses among the meanings of a spelling") {
  using enum am::dimension;
  CHECK(am::parse_quantity("68 F", temperature) == near(293.15));
  CHECK(am::parse_quantity("68 F", capacitance) == 68);
  CHECK(am::parse_quantity("2 g", acceleration) == near(2 * 9.80665));
  CHECK(am::parse_quantity("2 g", force) == near(2 * 9.80665e-3));
  CHECK(am::parse_unit_of("g", am::parse_compound_unit("kg").measures).conversion.scale == 1e-3);
  CHECK(am::parse_quantity("3000 RPM", frequency) == near(50));
  CHECK(mentions(am::doubts_about_unit("rpm"), "turn/min"));
  CHECK(mentions(am::doubts_about_unit("g"), "gram"));
  CHECK_REFUSED(input_error, "expected a unit of frequency", am::parse_unit("rad/s", frequency));
}

TEST_CASE("a gauge pressure is a difference, or needs the ambient pressure") {
  using enum am::dimension;
  CHECK(am::parse_quantity("2 barg", pressure_difference) == 2e5);
  CHECK(am::parse_quantity("2 barg + 990 hPa", pressure) == 2.99e5);
  CHECK_REFUSED(input_error, "ambient pressure", am::parse_quantity("2 psig", pressure));
  CHECK_REFUSED(input_error, "not known", am::parse_quantity("2 barg + 1 barg", pressure));
}

TEST_CASE("a stated unit overrules brackets, and brackets overrule the end of a name") {
  using enum am::dimension;
  std::istringstream text("p_kPa,q_kPa (Pa),r (furlongs)\n1.5,2.5,3.5\n");
  const auto data = am::read_text(text, "log.csv");
  CHECK(data.in_si("p_kPa", pressure)[0] == 1500);
  CHECK(data.in_si("q_kPa", pressure)[0] == 2.5);
  CHECK(data.in_si("q_kPa", pressure, "bar")[0] == 2.5e5);
  CHECK_REFUSED(file_error, "'furlongs', which is no known unit", data.in_si("3", none));
  CHECK(am::assumptions_about(data) ==
        "Read log.csv: 1 row, with no time base; units taken from names, unless stated: p_kPa in "
        "kPa; "
        "no known unit in: r (furlongs).");
}
