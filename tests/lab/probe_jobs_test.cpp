#include "fixtures.hpp"

namespace {

/// A test whose settings may name these files.
lab::reduce_result with_files(const std::string& settings,
                              const std::map<std::string, std::string>& files) {
  lab::held_files held;
  std::vector<am::record> logs;
  for (const auto& [name, content] : files) {
    held.add(name, content);
    if (name.starts_with("log")) {
      logs.push_back(lab::load_campaign(held.open(name)));
    }
  }
  return lab::run_reduce(lab::parse_settings(settings), std::move(logs), {}, {.files = held});
}

double king_voltage(double speed) { return std::sqrt(1.6 + 0.8 * std::pow(speed, 0.45)); }

const std::string wire_points = csv_of("E [V],U [m/s]", 12, [](int i) {
  return std::array{king_voltage(2 + 1.5 * i), 2 + 1.5 * i};
});

std::string wire_record(int rows, double mean) {
  return csv_of("time [ms],E [V]", rows, [=](int i) {
    return std::array{
        2.0 * i, king_voltage(mean + 3 * std::sin(am::pi * i / 50) + std::cos(am::pi * i / 25))};
  });
}

const std::string wire_test = R"toml(
    points.each = "file"
    inputs.E = { column = "E" }
    calibrations.wire = { file = "wire.csv", x = "E", y = { column = "U", bias = "1 %" }, model = "king" }
    [results]
    U = "mean(wire(E))"
    u = "rms(wire(E))"
    Tu = "u / U"
    S = "skewness(wire(E))"
    F = "flatness(wire(E))"
    uu = "covariance(wire(E), 2 * wire(E))"
    T = "integral_time(wire(E))"
    )toml";

}  // namespace

TEST_CASE("a hot wire's samples are converted one by one, and its gain reaches what it should") {
  for (const int rows : {1000, 6000}) {  // the sensitivities of the longer come from gathered rows
    const auto test =
        with_files(wire_test, {{"wire.csv", wire_points}, {"log.csv", wire_record(rows, 10)}});
    CHECK(test.at("U").value() == near(10, 1e-7));
    CHECK(test.at("u").value() == near(std::sqrt(5.0), 1e-7));
    CHECK(test.at("S").value() == near(-6.75 / std::pow(5, 1.5), 1e-7));
    CHECK(test.at("F").value() == near(1.77, 1e-7));
    CHECK(test.at("uu").value() == near(10, 1e-7));
    CHECK(test.at("T").value() == near(0.1 / am::pi, 0.15));  // about 1 / ω of the main tone
    CHECK(test.at("U").bias_limit() == near(0.1, 1e-4));
    CHECK(test.at("uu").bias_limit() == near(0.2, 1e-4));
    for (const char* ratio : {"Tu", "S", "F"}) {
      CHECK(test.at(ratio).bias_limit() == within(1e-4, 0));
    }
    CHECK_FALSE(test.warnings.has("beyond_calibration"));
  }
  const auto fast =
      with_files(wire_test, {{"wire.csv", wire_points}, {"log.csv", wire_record(1000, 30)}});
  CHECK(mentions(fast.warnings, "in 1000 of 1000 rows"));
  CHECK_FALSE(fast.warnings.has("high_intensity"));
  CHECK(with_files(wire_test, {{"wire.csv", wire_points}, {"log.csv", wire_record(1000, 6.5)}})
            .warnings.has("high_intensity"));  // √5 / 6.5 is 34 %
}

TEST_CASE("long logs are read a few at a time, and keep their shared errors and their own names") {
  constexpr std::size_t rows = 400'000;  // so the seven logs are three batches
  std::vector<lab::input_file> files;
  for (int y = 0; y < 7; ++y) {
    auto speeds = draws(static_cast<unsigned>(y)).noise(rows);
    std::ranges::for_each(speeds, [y](double& x) { x += 10 + y; });
    files.push_back(lab::input_file::of_columns("y" + std::to_string(y), {{"U [m/s]", speeds}}));
  }
  const auto settings = lab::parse_settings(R"toml(
      points.file_names = "y{y [m]}"
      inputs.U = { column = "U", bias = "1 %" }
      results = { V = "mean(U)", square = "mean(U * U)" }
      integrals.flow = { of = "V", against = "y" })toml");
  const auto test = lab::reduce_files(settings, files, {.point = 2}, {.plots = false});
  REQUIRE(test.points.size() == 7);
  const double sampling = 2 / std::sqrt(rows);  // U95 of the mean of white noise
  for (int y = 0; y < 7; ++y) {
    const auto& point = test.points[static_cast<std::size_t>(y)];
    CHECK(point.at("V").value() == within(2 * sampling, 10 + y));
    CHECK(point.at("V").precision_limit() == near(sampling, 0.3));
    CHECK(point.at("square").bias_limit() == near(0.02 * (1 + (10 + y) * (10 + y)), 1e-3));
  }
  CHECK(test.at("flow").value() == near(78, 1e-3));
  CHECK(test.at("flow").bias_limit() == near(0.78, 1e-2));
  files.push_back(lab::input_file::of_columns("y7", {{"p [Pa]", {1, 2}}}));
  CHECK_REFUSED(file_error, "y7", lab::reduce_files(settings, files, {}, {.plots = false}));
}

TEST_CASE("a block of rows with one outside an equation's domain names that row") {
  const auto log =
      csv_of("x", 1000, [](int i) { return std::array{i == 600 ? -1 : 2 + std::sin(i)}; });
  CHECK_REFUSED(
      file_error, "row 601",
      with_files("points.each = 'file'\ninputs.x = { column = 'x' }\nresults.m = 'mean(sqrt(x))'",
                 {{"log.csv", log}}));
}

TEST_CASE("a calibration may be a polynomial or an expression, and a table is looked up") {
  const auto points = csv_of("a,b,z [Pa]", 16, [](int i) {
    const auto [row, column] = std::div(i, 4);
    return std::array<double, 3>{1.0 * row, 1.0 * column, 2.0 * row + 3.0 * column * row};
  });
  const auto test = with_files(R"toml(
      inputs.x = { value = 1.5, bias = 0.1 }
      calibrations.f = { file = "f.csv", x = ["a", "b"], y = "z", degree = 2 }
      calibrations.g = { file = "f.csv", x = ["a", "b"], y = "z", model = "b * a * q + p * a", parameters = { p = 1, q = 1 } }
      tables.k = { file = "k.csv", x = "x", y = { column = "k", bias = "2 %" } }
      results = { F = "f(x, 2)", G = "g(x, 2)", K = "k(x)", root = "if(x < 1, sqrt(1 - x), sqrt(x))" })toml",
                               {{"f.csv", points}, {"k.csv", "x,k\n1,10\n2,30\n4,0\n"}});
  for (const char* name : {"F", "G"}) {
    CHECK(test.at(name).value() == near(12, 1e-8));
    CHECK(test.at(name).expanded_uncertainty() == near(0.8, 1e-6));
  }
  CHECK(test.at("K").expanded_uncertainty() == near(std::hypot(2.0, 0.4), 1e-9));
  CHECK(test.at("root").value() == near(std::sqrt(1.5)));
  CHECK_REFUSED(domain_error, "branch",
                lab::expression("if(x > 1, sqrt(1 - x), 0)").evaluate(std::vector{2.0}));
}

TEST_CASE("a wake from files, whose reference cancels the probe's gain") {
  std::map<std::string, std::string> files;
  for (int y = -60; y <= 60; y += 5) {
    files["log_y" + std::to_string(y) + "mm.csv"] = csv_of(
        "U [m/s]", 2, [=](int) { return std::array{20 * (1 - 0.2 * std::exp(-y * y / 200.0))}; });
  }
  const auto test = with_files(R"toml(
      points.file_names = "y{y [mm]}mm"
      inputs.U = { column = "U", bias = "1 %" }
      references.U_edge = { of = "U", where = "abs(y) > 52 [mm]" }
      integrals.theta = { of = "f * (1 - f)", against = "y" }
      fits.bell = { of = "f", against = "y", model = "1 - d * exp(-(y / w)^2 / 2)", parameters = { d = 0.1, w = "5 mm" } }
      results = { f = "mean(U) / U_edge", cd = "2 * theta / 0.1 [m]" })toml",
                               files);
  const double truth = 20 * 0.01 * std::sqrt(am::pi) * (std::sqrt(2.0) * 0.2 - 0.04);
  CHECK(test.at("cd").value() == near(truth, 1e-5));
  CHECK(test.at("w").value() == near(0.01, 1e-5));
  CHECK(am::correlation(test.at("cd"), test.at("U_edge")) == within(1e-3, 0));
  CHECK(test.at("U_edge").expanded_uncertainty() == near(0.2, 1e-3));
  CHECK_FALSE(test.warnings.has("sweep_reverses"));
  CHECK_REFUSED(
      file_error, "cycle",
      with_files("inputs.U = { column = 'U' }\nreferences.a = { of = 'b' }\nresults.b = 'a * U'",
                 files));
}

TEST_CASE("each station gets its boundary layer") {
  const auto log = csv_of("station,y [mm],U [m/s]", 80, [](int i) {
    const auto [station, k] = std::div(i, 40);
    return std::array<double, 3>{1.0 * station, 0.25 * (k + 1),
                                 15 * std::tanh(0.25 * (k + 1) / (1 + 0.5 * station))};
  });
  const auto test = with_files(
      "points.by = ['station', 'y']\ninputs.U = { column = 'U' }\nboundary_layer = { of = 'U', "
      "against = 'y' }",
      {{"log.csv", log}});
  CHECK(test.at("delta_star at station = 1").value() == near(1.5e-3 * std::log(2.0), 0.01));
  CHECK(test.points[0].at("theta").value() == near(1e-3 * (1 - std::log(2.0)), 0.02));
}

TEST_CASE("the peak of an area is that of the sum at each instant, with a lopsided interval") {
  const auto a = draws(1).noise(1600);
  const auto b = draws(2).noise(1600);
  std::vector<double> area(a.size());
  std::ranges::transform(a, b, area.begin(), [](double x, double y) { return 0.6 * x + 0.4 * y; });
  const auto test = with_files(
      R"toml(
      points = { each = "file", rate = "100 Hz", epochs = 8 }
      inputs = { a = { column = "a", bias = 0.1 }, b = { column = "b" } }
      results.P = "trough(0.6 * a + 0.4 * b, 0.9, 32 [s])" )toml",
      {{"log.csv", csv_of("a,b", 1600, [&](int i) {
          return std::array{a[static_cast<std::size_t>(i)], b[static_cast<std::size_t>(i)]};
        })}});
  const auto alone = am::peak_estimator(8)("area", area, {0.9, 2, true});
  CHECK(test.at("P").value() == near(alone.peak.value(), 1e-9));
  CHECK(test.at("P").bias_limit() == near(0.06, 1e-6));
  const auto table = am::to_table(test.table);
  CHECK(table.columns.back() == "P_high");
  CHECK(std::get<double>(table.rows[0].back()) - alone.peak.value() ==
        near(std::hypot(alone.limits.high - alone.peak.value(), 0.06), 1e-6));
}

TEST_CASE("a rotor is the same in rpm, Hz and rad/s, and refuses a rate that could be either") {
  const auto propeller = [](const std::string& input, const std::string& rotation = "n") {
    return with_files("inputs.n = " + input + "\n[rotor]\nkind = 'propeller'\nrotation = '" +
                          rotation +
                          "'\nthrust = '4 N'\ntorque = '0.12 N m'\nspeed = '12 m/s'\ndensity = "
                          "'1.2 kg/m3'\ndiameter = '254 mm'",
                      {});
  };
  for (const char* rotation : {"'6000 rpm'", "'100 Hz'", "'100 rev/s'", "'628.31853072 rad/s'"}) {
    const auto test = propeller(rotation);
    CHECK(test.at("J").value() == near(12 / 25.4, 1e-9));
    CHECK(test.at("efficiency").value() == near(2 / am::pi, 1e-9));
    CHECK(test.warnings.empty());
  }
  CHECK(propeller("'42000 turn/min'", "n / 7").at("J").value() == near(12 / 25.4, 1e-9));
  CHECK_REFUSED(file_error, "counts revolutions", propeller("'100 Hz'", "n * 1 [rad]"));
  CHECK_REFUSED(file_error, "rpm", propeller("100"));
  CHECK_REFUSED(file_error, "rpm", propeller("'100 1/s'"));
}

TEST_CASE("an error's size and degrees of freedom may be columns, and sources may count as one") {
  const auto test = with_files(R"toml(
      sources = { a = { standard = 0.3, dof = 8, ensemble = "b" }, c = { standard = 0.4, dof = 8, ensemble = "b" } }
      [inputs]
      F = { column = "F", bias = { column = "B" } }
      G = { column = "G", standard = { column = "s / sqrt(n)" }, dof = { column = "n - 1" }, shared = ["a", "c"] }
      [results]
      load = "F"
      other = "G")toml",
                               {{"log.csv", "F [kN],B [N],G,s,n\n1,2,5,2,4\n3,5,6,3,9\n"}});
  CHECK((test.points[1].at("load") - test.points[0].at("load")).expanded_uncertainty() == near(3));
  // Welch and Satterthwaite, with s = 1 and b = 0.5.
  CHECK(test.points[0].at("other").dof() == near(1.25 * 1.25 / (1.0 / 3 + 0.0625 / 8), 1e-9));
  CHECK(lab::named_results(test).at(4).name == "load[2]");
  CHECK_REFUSED(
      file_error, "one 'column'",
      with_files("inputs.F = { value = 1, bias = { column = 'B' } }\nresults.L = 'F'", {}));

  const auto log = record_from("dp [Pa],B [%]\n100,1\n400,3\n", {.time_column = "none"});
  const auto settings = lab::parse_settings("dp = { column = 'dp', bias = { column = 'B' } }");
  const auto rows =
      lab::quantity_reader(settings).rows(settings["dp"], am::dimension::pressure_difference, &log);
  CHECK((rows[1] - rows[0]).expanded_uncertainty() == near(11));
}

TEST_CASE("taps on a cylinder are placed by their angles") {
  // Cp = cos θ has the drag coefficient π / 2.
  std::string header;
  std::string angles;
  for (int k = 0; k < 24; ++k) {
    header += (k > 0 ? ",p" : "p") + std::to_string(k);
    angles += std::to_string(15 * k) + ",";
  }
  const auto log = csv_of(header, 1, [](int) {
    std::vector<double> cp(24);
    std::ranges::generate(cp, [k = 0]() mutable { return std::cos(am::pi * k++ / 12); });
    return cp;
  });
  const auto drag =
      with_files(
          "[surface]\ncolumns = 'p*'\ncoefficients = true\nangle = { unit = 'deg', values = [" +
              angles + "] }",
          {{"log.csv", log}})
          .at("cd_pressure");
  CHECK(drag.value() == near(am::pi / 2, 0.015));
  CHECK(drag.value() == within(drag.expanded_uncertainty(), am::pi / 2));
}
