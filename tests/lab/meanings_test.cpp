// Units with several meanings, and columns of text. The logs are synthetic, and the expected values
// follow from the definitions of the units.

#include "fixtures.hpp"

namespace {

/// The one result `x` of these inputs.
lab::reduce_result result_of(const std::string& inputs, const std::string& equation,
                             const std::string& log = "") {
  std::vector<am::record> logs;
  if (!log.empty()) {
    logs.push_back(lab::load_campaign(lab::input_file("log.csv", log)));
  }
  return lab::run_reduce(
      lab::parse_settings("[inputs]\n" + inputs + "\n[results]\nx = '" + equation + "'"),
      std::move(logs));
}

void check_settled(const lab::reduce_result& test, double expected) {
  CHECK(test.points[0].at("x").value() == near(expected));
  for (const auto& each : test.warnings) {
    CHECK_MESSAGE(mentions(each, "No error is stated"), each);
  }
}

void check_doubted(const lab::reduce_result& test, const std::string& settling) {
  CHECK_MESSAGE(mentions(test.warnings, settling), test.summary);
}

}  // namespace

TEST_CASE("an error's unit or an equation settles a spelling, and otherwise it is warned of") {
  check_settled(result_of("m = { value = '0.5 kg', bias = '0.1 g' }", "m"), 0.5);
  check_settled(result_of("m = { value = '500 g', bias = '1e-4 kg' }", "m"), 0.5);
  check_settled(result_of("m = '500 g'", "m + 1 [kg]"), 1.5);
  check_settled(result_of("m = '500 gram'", "m * 9.80665 [m/s2]"), 4.903325);
  check_doubted(result_of("m = '500 g'", "m"), "(gram)");
  check_settled(result_of("n = '3000 turn/min'", "2 [N-m] * n"), 200 * am::pi);
  check_doubted(result_of("n = '3000 rpm'", "2 [N-m] * n"), "(turn/min)");
  check_settled(result_of("T = { column = 'T', unit = 'degF' }", "T", "T (F)\n68.0\n"), 293.15);
}

TEST_CASE("the end of a name that may be no unit is warned of, and can be overruled") {
  for (const std::string name : {"mean_cp", "mean_cm", "U_bar"}) {
    const auto input = "c = { column = '" + name + "'";
    check_doubted(result_of(input + " }", "c", name + "\n0.37\n"), "with no unit (1)");
    check_settled(result_of(input + ", unit = '1' }", "c", name + "\n0.37\n"), 0.37);
  }
  check_doubted(result_of("c = { column = '1' }", "c", "c (furlongs)\n0.37\n"), "no known unit");
}

TEST_CASE("a bare error beside a name that ends like a unit is refused with the way out") {
  CHECK_REFUSED(file_error, "unit = \"1\"",
                result_of("c = { column = 'mean_cp', bias = 0.01 }", "c", "mean_cp\n0.37\n"));
}

TEST_CASE("a heading that holds more than the unit that is read is not passed in silence") {
  for (const std::string header : {"dp (0.1 kPa)", "M_N_mm", "CL_per_deg", "p (Pa),q\nkPa,Pa"}) {
    const auto* row = header.ends_with("Pa") ? "\n1.5,2\n" : "\n1.5\n";
    const auto test = result_of("c = { column = '1', bias = '1 %' }", "c", header + row);
    CHECK_MESSAGE(!test.warnings.empty(), header);
  }
}

TEST_CASE("a difference of a gauge and an absolute pressure is doubted, and their sum is not") {
  const std::string inputs = "g = '20 psig'\na = '14.7 psia'\nb = '10 psia'";
  check_doubted(result_of(inputs, "g - a"), "ambient");
  check_doubted(result_of(inputs, "a - g"), "ambient");
  constexpr double psi = 6894.757293168;
  check_settled(result_of(inputs, "g + a"), 34.7 * psi);
  check_settled(result_of(inputs, "g - (a - b)"), 15.3 * psi);
}

TEST_CASE("two absolute temperatures are never added in silence") {
  check_doubted(result_of("T = '20 degC'\nrise = '5 degC'", "T + rise"), "delta_degC");
  check_settled(result_of("T = '20 degC'\nrise = '5 delta_degC'", "T + rise"), 298.15);
  check_settled(result_of("a = '20 degC'\nb = '30 degC'", "(a + b) / 2"), 298.15);
  const auto drift = result_of("T = '30 degC'\nk = { value = '0.02 %/degC', bias = '10 %' }",
                               "k * (T - 20 [degC])");
  check_settled(drift, 0.002);
  CHECK(drift.points[0].at("x").expanded_uncertainty() == near(0.0002));
}

TEST_CASE("a gauge pressure serves as a difference, and not in a density") {
  check_settled(result_of("a = '3 barg'\nb = '1 barg'", "a - b"), 2e5);
  check_settled(result_of("p = '1 barg + 1000 hPa'", "p"), 2e5);
  CHECK_REFUSED(file_error, "ambient", result_of("p = '1 barg'", "air_density(p, 293 [K], 0)"));
}

TEST_CASE(
    "a name's ending in C or F is a temperature, and an angular speed times a radius a speed") {
  check_settled(result_of("T = { column = 'T_C' }", "T", "T_C\n20.0\n"), 293.15);
  check_settled(result_of("T = { column = 'T_F' }", "T", "T_F\n68.0\n"), 293.15);
  check_settled(result_of("U = { column = 'U' }", "U", "U (ms-1)\n20.0\n"), 20);
  check_settled(result_of("U = '36 kn'", "U"), 18.52);
  CHECK(mentions(result_of("n = '30 rad/s'", "n * 0.1 [m] / 10 [m/s]").summary, " 0.3"));
  CHECK_REFUSED(file_error, "ambient",
                result_of("p = '1 barg'", "air_density(p - 20 [Pa], 293 [K], 0)"));
}

TEST_CASE("the table of a test reads back with each column's own unit, from CSV and xlsx") {
  const auto test = lab::run_reduce(lab::parse_settings(R"(
      points = { by = ["alpha"] }
      inputs = { alpha = { column = "alpha" }, L = { column = "L", bias = "1 %" } }
      results = { CL = "L / 10 [N]", lift = "L" })"),
                                    record_from("alpha (deg),L (N)\n2,1.0\n4,2.5\n"));
  std::array<std::ostringstream, 2> written;
  lab::write_csv(written[0], test);
  lab::write_xlsx(written[1], test);
  for (const auto& each : written) {
    const auto back = lab::load_campaign(lab::input_file("table", each.str()));
    for (const auto& [name, unit] : {std::pair{"alpha", "rad"}, {"CL", ""}, {"lift_u95", "N"}}) {
      CHECK(back.channels[back.index_of(name)].unit == unit);
    }
  }
}

TEST_CASE("no row or cell of a table is lost or moved in silence") {
  const auto load = [](const std::string& text) {
    return lab::load_campaign(lab::input_file("log", text));
  };
  CHECK_REFUSED(file_error, "3 of 4 cells",
                load("a n L D\n0 7 1.5 0.2\n2   2.5 0.3\n4 7 3.5 0.4\n6 7 4.5 0.5\n"));
  CHECK(mentions(am::assumptions_about(load("run,L\n12,2.5\n#13,3.5\n14,4.5\n")), "line 3"));
  CHECK(load("shot,p\n12,10\n12b,11\n13,12\n14,12\n").find_text("shot")->cells ==
        std::vector<std::string>{"12", "12b", "13", "14"});
}

TEST_CASE("text groups points, names a baseline and reads back, beside a column with gaps") {
  const std::string log =
      "config,L (N),spare,note\nclean,10.0,,a\nclean,10.0,1.5,\nflap 2,12.5,,b\nflap 2,12.5,,\n";
  const auto test = lab::run_reduce(lab::parse_settings(R"(
      points = { by = ["config"] }
      inputs = { L = { column = "L", bias = "1 %" } }
      results = { lift = "L" }
      differences = { gain = { of = "lift", baseline = { config = "clean" } } })"),
                                    lab::load_campaign(lab::input_file("log.csv", log)));
  REQUIRE(test.points.size() == 2);
  CHECK(test.points[1].at("gain").value() == near(2.5));
  CHECK(mentions(test.summary, "Read log.csv: 4 rows"));
  std::ostringstream written;
  lab::write_csv(written, test);
  const auto back = lab::load_campaign(lab::input_file("table.csv", written.str()));
  CHECK(back.find_text("config")->cells == std::vector<std::string>{"clean", "flap 2"});
  CHECK(back.in_si("lift", am::dimension::force)[1] == near(12.5));
}
