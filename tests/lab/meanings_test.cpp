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
