// What a report says, and the Monte Carlo intervals that its warnings point to.

#include "fixtures.hpp"

namespace report_tests {

std::string page_of(const lab::job_result& result) {
  std::ostringstream page;
  page << result.report;
  return page.str();
}

/// The cell of a job's first budget.
am::cell budget_cell(const lab::job_result& result, const std::string& input,
                     const std::string& column) {
  const auto data = am::to_table(result.budgets.at(0).data);
  const auto row =
      std::ranges::find(data.rows, am::cell(input), [](const auto& each) { return each[0]; });
  REQUIRE(row != data.rows.end());
  return row->at(
      static_cast<std::size_t>(std::ranges::find(data.columns, column) - data.columns.begin()));
}

const std::string still_air = R"(
atmospheric_pressure = 101325
relative_humidity = 0
density_model = "tsagi"
)";

TEST_CASE("a report speaks in the user's units, under the file's own name") {
  const auto result = lab::run_velocity(
      lab::parse_settings(still_air + R"(temperature = { bias = "1.8 °F", value = "68 °F" }
                     dynamic_pressure = { value = "2 mbar", precision = "1 Pa" })",
                          "/some/folder/setup.toml"));
  const auto page = page_of(result);
  CHECK(mentions(page, "<h1>Air velocity from setup.toml</h1>"));
  CHECK(mentions(page, "<td>temperature</td><td>68 °F</td><td>bias 1.8 °F</td>"));
  CHECK(mentions(page, "<td>atmospheric pressure</td><td>101325 Pa</td>"));
  CHECK(mentions(page, "TsAGI density"));
  const auto number = [&](const char* input, const char* column) {
    return std::get<double>(budget_cell(result, input, column));
  };
  CHECK(number("temperature", "value") == near(68));
  CHECK(number("temperature", "U95") == near(1.8));
  CHECK(budget_cell(result, "dynamic_pressure", "unit") == am::cell("mbar"));
  // V goes as the root of ΔP, but for a compressibility of 0.07 %.
  const double velocity = result.log.velocity.values()(0);
  CHECK(number("dynamic_pressure", "sensitivity [m/s per unit]") == near(velocity / 2 / 2, 1e-3));
}

TEST_CASE("a saved rig's inputs show with their values") {
  const auto page = page_of(
      lab::run_tube(lab::load_rig(released("fitted.toml")), {.points = 9}, {.plots = false}));
  CHECK(mentions(page, "<td>tube 2 radius</td><td>0.4"));
  CHECK_FALSE(mentions(page, "<td>correlated"));
}

TEST_CASE("fits show their residuals, and a log its course in time") {
  const auto rig = lab::load_rig(example("hemisphere.toml"));
  const auto log =
      lab::parse_settings(still_air + "temperature = 293\ndynamic_pressure = { column = 'dp' }");
  for (const auto& [result, part] : std::vector<std::pair<lab::job_result, std::string>>{
           {lab::run_fit(rig, lab::load_response(example("line_response.csv")), {{"radius:2"}}),
            "Residuals of the phase"},
           {lab::run_sine(lab::load_response(example("sine.csv"))), "Residuals of the amplitude"},
           {lab::run_step(lab::load_record(example("step.csv"))), "Residuals of the fit"},
           {lab::run_calibrate(lab::load_table(example("shots.csv")), {"pressure", "output"}),
            "Residuals of the fit"},
           {lab::run_velocity(
                log, lab::load_table({"log.csv", "t (min),dp (Pa)\n0,100\n1,104\n3,99\n"})),
            "Time [min]"},
           {lab::run_velocity(
                log, lab::load_table(
                         {"log.csv", "clock,dp (Pa)\n23:59:58,100\n00:00:05,104\n00:00:07,99\n"})),
            "Time [s]"}}) {
    CHECK_MESSAGE(mentions(page_of(result), part), part);
    CHECK(mentions(result.summary, "Model: "));
  }
}

TEST_CASE("the Monte Carlo interval of a tone's RMS is that of the amplitude at its frequency") {
  const auto rig = lab::load_rig(example("hemisphere.toml"));
  am::record tone{"tone", {{"p", "Pa"}}, am::array_2d::from_shape({1, 16'384}), 2500};
  for (std::size_t i = 0; i < tone.length(); ++i) {
    tone.samples(0, i) =
        7 + std::sqrt(2) * std::sin(2 * am::pi * 312.5 * static_cast<double>(i) / 2500);
  }
  const auto bands = am::monte_carlo(rig.only_line(), {312.5}, {.trials = 1000});
  const auto corrected = lab::run_correct(rig, tone, {.trials = 1000}, {.plots = false});
  CHECK(corrected.monte_carlo.at(0)->low == near(1 / bands.amplitude.high(0), 0.01));
  CHECK(corrected.monte_carlo.at(0)->high == near(1 / bands.amplitude.low(0), 0.01));
  CHECK(mentions(page_of(corrected), "Monte Carlo, 95 %"));
  CHECK(mentions(corrected.warnings, "Use the Monte Carlo interval."));
  CHECK_FALSE(mentions(page_of(corrected), "Check with Monte Carlo"));
  const auto predicted =
      lab::run_correct(rig, tone, {.predict = true, .trials = 1000}, {.plots = false});
  CHECK(predicted.monte_carlo.at(0)->low == near(bands.amplitude.low(0), 0.01));
}

TEST_CASE("the Monte Carlo interval of a velocity is the root of that of its pressure") {
  const auto result = lab::run_velocity(
      lab::parse_settings(still_air +
                          "temperature = 293\ndynamic_pressure = { value = 1, rectangular = 0.8 }"),
      {.trials = 20'000}, {.plots = false});
  const double velocity = result.log.velocity.values()(0);
  CHECK(result.monte_carlo.at(0).low == near(velocity * std::sqrt(1 - 0.95 * 0.8), 0.01));
  CHECK(result.monte_carlo.at(0).high == near(velocity * std::sqrt(1 + 0.95 * 0.8), 0.005));
}

TEST_CASE("Monte Carlo follows a shock in a perfect gas") {
  const auto result = lab::run_shock(lab::parse_settings(R"(gas = "argon"
      fill_pressure = 1e4
      fill_temperature = 300
      shock_speed = { value = 700, rectangular = 300 })"),
                                     {.trials = 1000}, {.plots = false});
  // p₂ / p₁ = (5 M² - 1) / 4 for γ = 5/3, and the speed of sound is 322.6 m/s.
  const auto pressure = [](double speed) { return 1e4 * (5 * am::square(speed / 322.6) - 1) / 4; };
  const auto& results = result.shot.results;
  const auto drawn = result.shot.monte_carlo.at(static_cast<std::size_t>(
      std::ranges::find(results, "incident_pressure", &am::named_quantity::name) -
      results.begin()));
  CHECK(drawn.low == near(pressure(700 - 285), 0.05));
  CHECK(drawn.high == near(pressure(700 + 285), 0.02));
  CHECK(mentions(result.warnings, "Use the Monte Carlo interval."));
  CHECK_FALSE(mentions(page_of(result), "Check with Monte Carlo"));
}

TEST_CASE("a tunnel's Monte Carlo draws the error of the code too") {
  const auto result = lab::run_tunnel(lab::parse_settings(R"(code_uncertainty = true
      supply_temperature = 1500
      supply_pressure = 2e6
      area_ratio = 20)"),
                                      {.trials = 300}, {.plots = false});
  const auto [low, high] = result.shot.monte_carlo.at(3);
  CHECK(result.shot.results.at(3).name == "static_pressure");
  CHECK((high - low) / 2 == near(0.098 * result.at("static_pressure").value(), 0.15));
}

TEST_CASE("a campaign and a test of several points show their Monte Carlo intervals") {
  const auto log = lab::load_table({"log.csv", "x\n700\n900\n"});
  const auto test = lab::run_reduce(
      lab::parse_settings("inputs.x = { column = 'x', rectangular = 2 }\nresults.y = 'x / 100'"),
      log, {.trials = 100'000}, {.plots = false});
  CHECK(mentions(page_of(test), "(6.981 to 7.019)"));  // 95 % of ±0.02
  const auto shots = lab::run_shock_campaign(
      lab::parse_settings("gas = 'argon'\nfill_pressure = 1e4\nfill_temperature = 300\n"
                          "shock_speed = { column = 'x', unit = 'm/s', bias = 5 }"),
      log, {.trials = 100}, {.plots = false});
  CHECK(mentions(page_of(shots), "Monte Carlo 95 % intervals"));
}

TEST_CASE("with files in memory, settings can name no other") {
  lab::held_files files;
  files.add("probe.csv", contents_of(example("line_response.csv")));
  const auto correct = [&](const std::string& name) {
    return lab::run_correct(lab::read_rig(lab::parse_settings("response = '" + name + "'")),
                            lab::load_record({"run.mat", contents_of(example("run.mat"))}),
                            {.cutoff = 500}, {.plots = false, .files = files});
  };
  CHECK(correct("./probe.csv").channels.size() == 2);
  CHECK_REFUSED(file_error, "not among the files that were given, which are probe.csv",
                correct(example("line_response.csv").string()));
  CHECK_REFUSED(file_error, "not among", correct("other/probe.csv"));
}

}  // namespace report_tests

namespace report_tests {

bool in_order(const std::string& page, const std::vector<std::string>& parts) {
  std::size_t place = 0;
  for (const auto& part : parts) {
    place = page.find(part, place);
  }
  return place != std::string::npos;
}

/// Two flaps at ten angles, which the tunnel sets to within 0.004°.
lab::reduce_result two_flaps(const lab::job_context& context) {
  std::ostringstream log;
  log << "flap,alpha (deg),lift,time_of_flight (s)\n";
  for (int i = 0; i < 20; ++i) {
    log << (i < 10 ? "up," : "down,") << i % 10 - 0.004 << ',' << 0.1 * i << ",0.00255\n";
  }
  return lab::run_reduce(lab::parse_settings(R"(
    points = { by = ["flap", "alpha"], tolerance = { alpha = "0.1 deg" } }
    inputs.alpha = { column = "alpha" }
    inputs.lift = { column = "lift", bias = 0.01 }
    inputs.t = { column = "time_of_flight", bias = "10 us" }
    results = { CL = "lift", lag = "t" })"),
                         lab::load_campaign(lab::input_file("log.csv", log.str())), {}, context);
}

TEST_CASE("a report opens with contents and results, and has a curve for each configuration") {
  const auto page = page_of(two_flaps({.command = "aerometry reduce"}));
  CHECK(in_order(page, {"<nav>", "<h2>Results", "CL against alpha", "flap = up", "flap = down",
                        "<h2>Budgets", "<h2>Full tables", "<h2>Inputs", "<pre>aerometry reduce"}));
  CHECK(mentions(page, "lag [ms]"));
  CHECK(mentions(page, "2.550 ± 0.010"));
  CHECK_FALSE(mentions(page, "8.996"));
}

TEST_CASE("the results that are shown can be chosen, and the table keeps all") {
  const auto result = two_flaps({.show = {"lag"}});
  CHECK_FALSE(mentions(result.summary, "CL"));
  CHECK_FALSE(mentions(page_of(result), "CL against"));
  CHECK(std::ranges::count(result.table.columns(), "CL") == 1);
  CHECK_THROWS_WITH(std::ignore = two_flaps({.show = {"CD"}}), doctest::Contains("CL, lag"));
}

TEST_CASE("warnings of one kind make one line after the results, and are all in the tables") {
  lab::job_writer out("Test", {});
  out.say("A result.");
  for (const char* tap : {"p1", "p2", "p3"}) {
    out.warn(am::diagnostic{.code = "stuck", .words = tap + std::string(" is stuck.")});
  }
  out.warn(am::diagnostic{.code = "drift", .words = "q drifts."});
  CHECK(in_order(page_of(out.finish(std::vector<am::named_quantity>())),
                 {"A result.", "<h2>Doubts", "p1 is stuck. [stuck] (The full tables list 2 more",
                  "q drifts.", "<h2>Full tables", "p3 is stuck."}));
}

TEST_CASE("results are shown with a prefix, or in the customary unit of the settings") {
  const auto summary = [](const std::string& fill) {
    return lab::run_shock(lab::parse_settings("fill_temperature = 300\nshock_mach_number = 2\n"
                                              "gas = \"argon\"\nfill_pressure = \"" +
                                              fill + '"'))
        .summary;
  };
  // Behind Mach 2 in a monatomic gas the pressure is (5 M² - 1) / 4 = 4.75 times the fill's.
  CHECK(in_order(summary("10 psi"), {"incident_pressure", "47.5", "psi\n"}));
  CHECK(in_order(summary("10000 Pa"), {"incident_pressure", "47.5", "kPa\n"}));
}

TEST_CASE("a torque is shown in the customary unit of its input") {
  const auto test = lab::run_reduce(
      lab::parse_settings(
          "inputs.Q = { value = '3 lbf ft', bias = '1 %' }\nresults.twice = '2 * Q'"),
      std::vector<am::record>());
  CHECK(in_order(test.summary, {"twice", "6.000", "lbf ft"}));
}

TEST_CASE("a slope's budget names its inputs once each, also from a point outside its range") {
  for (const std::size_t point : {4U, 7U}) {
    const auto result =
        lab::run_reduce(lab::load_settings(example("aerofoil.toml")),
                        lab::load_campaign(example("aerofoil_log.csv")),
                        {.point = point, .budgets = {"lift_slope"}}, {.plots = false});
    const auto rows = am::to_table(result.budgets.at(0).data).rows;
    for (const char* input : {"tap spacing", "alpha", "q"}) {
      CHECK(std::ranges::count(rows, am::cell(input), [](const auto& row) { return row[0]; }) == 1);
    }
  }
}

TEST_CASE("a sweep's curve follows the swept quantity, unless it goes up and comes back") {
  const auto places = [](const std::string& angles) {
    const auto page = page_of(lab::run_reduce(
        lab::parse_settings(R"(points = { by = ["a"], tolerance = 0.1, repeats = [] }
                               inputs.a = { column = "a", bias = 0.01 }
                               results.y = "2 * a")"),
        lab::load_campaign(lab::input_file("log.csv", "a\n" + angles))));
    std::istringstream curve(page.substr(page.find("d=\"M", page.find("y against a")) + 4));
    std::vector<double> across;
    for (double x = 0, y = 0; curve >> x >> y;) {
      across.push_back(x);
    }
    return across;
  };
  const auto shuffled = places("0\n10\n20\n15\n5\n");
  CHECK((shuffled.size() == 5 && std::ranges::is_sorted(shuffled)));
  CHECK_FALSE(std::ranges::is_sorted(places("0\n5\n10\n15\n10\n5\n0\n")));
}

TEST_CASE("the surfaces of a section are drawn apart") {
  const auto page = page_of(lab::run_reduce(lab::load_settings(example("aerofoil.toml")),
                                            lab::load_campaign(example("aerofoil_log.csv"))));
  CHECK(in_order(page, {"Pressure over the chord", "upper surface", "lower surface"}));
  // Of the 25 taps, 12 are on each side, with one of them at x = 0.97, and one is at the nose.
  auto dots = page.find("Pressure over the chord");
  for (const char* surface : {"upper", "lower"}) {
    dots = page.find("stroke-linecap", dots + 1);
    const auto start = page.rfind("<path", dots);
    const auto count = std::ranges::count(page.substr(start, dots - start), 'M');
    CHECK_MESSAGE((count == 12 || count == 13), surface);
  }
}

}  // namespace report_tests
