#include "fixtures.hpp"

namespace {

lab::reduce_result reduced(const std::string& settings, const std::string& log = "",
                           const lab::reduce_options& options = {},
                           const std::filesystem::path& folder = {}) {
  std::vector<am::record> logs;
  if (!log.empty()) {
    logs.push_back(record_from(log, {.missing = am::missing_cells::keep, .time_column = "none"}));
  }
  return lab::run_reduce(lab::parse_settings(settings, "test", folder), std::move(logs), options);
}

std::string row_of(const std::vector<double>& values) {
  std::string row;
  for (const double value : values) {
    row += am::format_number(value, 15) + ",";
  }
  row.back() = '\n';
  return row;
}

const std::string lift_test = R"toml(
    [inputs]
    alpha = { column = "alpha" }
    L = { column = "L", bias = "1 %" }
    q = { column = "q", bias = "5 Pa" }
    S = "400 cm2"
    [results]
    CL = "L / force"
    force = "q * S"
    )toml";

}  // namespace

TEST_CASE("bias cancels in a difference, and stays in a slope") {
  std::string log = "flap,alpha (deg),L (N),q (Pa)\n";
  for (const double flap : {0, 1}) {
    for (const double alpha : {0, 2, 4, 6, 20}) {
      log += row_of({flap, alpha, 20 * (0.1 * std::min(alpha, 10.0) + 0.5 + 0.01 * flap), 500});
    }
  }
  const auto test = reduced(lift_test + R"(
      [points]
      by = ["flap", "alpha"]
      [differences]
      dCL = { of = "CL", baseline = { flap = 0 } }
      [slopes]
      a = { of = "CL", against = "alpha", to = "6 deg" })",
                            log);
  const double relative = std::sqrt(2.0) / 100;
  CHECK(test.points[7].at("CL").value() == near(0.91));
  CHECK(test.points[7].at("CL").bias_limit() == near(0.91 * relative));
  CHECK(test.points[7].at("dCL").value() == near(0.01, 1e-9));
  CHECK(test.points[7].at("dCL").bias_limit() == near(0.01 * relative, 1e-9));
  const auto slope = test.at("a at flap = 1");
  CHECK(slope.value() == near(18 / am::pi, 1e-9));
  CHECK(slope.expanded_uncertainty() == near(18 / am::pi * relative, 1e-6));
  CHECK(test.points[4].find("a") == nullptr);
  const auto cells = am::to_table(test.table);
  CHECK(std::vector(cells.columns.begin(), cells.columns.begin() + 6) ==
        std::vector<std::string>{"flap", "alpha", "CL", "CL_u95", "CL_bias", "CL_precision"});
  CHECK(std::get<double>(cells.rows[1][1]) == near(am::pi / 90));
}

TEST_CASE("a point's precision is that of its rows, with what the columns share") {
  draws random(5);
  std::string log = "alpha (deg),L (N),q (Pa),a (N),b (N)\n";
  std::vector<double> lifts;
  double gust = 0;
  for (int row = 0; row < 4000; ++row) {
    gust = 0.8 * gust + 0.01 * random.normal();
    lifts.push_back(10 * (1 + gust));
    log += row_of({3 + 0.01 * random.normal(), lifts.back(), 500 * (1 + gust), gust, gust});
  }
  const auto test = reduced(lift_test + R"(
      lift = "L"
      both = "a + b"
      [inputs.a]
      column = "a"
      [inputs.b]
      column = "b"
      [points]
      by = "alpha"
      tolerance = "0.1 deg")",
                            log);
  REQUIRE(test.points.size() == 1);
  const double precision = am::from_record("L", lifts).mean.precision_limit();
  CHECK(test.at("lift").precision_limit() == near(precision, 1e-6));
  CHECK(test.at("both").precision_limit() == near(precision / 5, 1e-6));
  CHECK(test.at("CL").precision_limit() < 1e-10);
  CHECK((5 * test.at("both") - test.at("lift")).precision_limit() < 1e-6 * precision);
}

TEST_CASE("the precision of points with few rows covers") {
  draws random(6);
  std::string log = "run,x\n";
  for (int row = 0; row < 4 * 400; ++row) {
    log += row_of({std::floor(row / 4.0), random.normal()});
  }
  const auto test = reduced("points.by = 'run'\ninputs.x.column = 'x'\nresults.y = 'x'", log);
  const auto covered = std::count_if(test.points.begin(), test.points.end(), [](const auto& point) {
    return std::abs(point.at("y").value()) < point.at("y").expanded_uncertainty();
  });
  CHECK(static_cast<double>(covered) / 400 == within(0.035, 0.95));
}

TEST_CASE("a lone point has no baseline to differ from") {
  CHECK_REFUSED(file_error, "every point has these values",
                reduced(lift_test + "[differences]\ndCL = { of = 'CL', baseline.point = 1 }",
                        "alpha (deg),L (N),q (Pa)\n0,10,500\n"));
}

TEST_CASE("a point that fails is reported, and the others go on") {
  const auto test =
      reduced(lift_test, "alpha (deg),L (N),q (Pa)\n0,1,500\n1,2,0\n2,,500\n3,4,500\n4,5,0\n");
  REQUIRE(test.points.size() == 2);
  CHECK(test.points[1].number == 4);
  CHECK(mentions(test.warnings, "Points 2, 5 are left out"));
  CHECK(mentions(test.warnings, "Point 3 is left out: column 'L' has no number in row 3"));
  CHECK_REFUSED(file_error, "no point could be reduced",
                reduced(lift_test, "alpha (deg),L (N),q (Pa)\n0,1,0\n"));
}

TEST_CASE("faults of the results are refused at their place") {
  const std::string log = "alpha (deg),L (N),q (Pa)\n0,1,500\n";
  CHECK_REFUSED(file_error, "line 10, results.x: the dimensions differ: N and Pa, at character 3",
                reduced(lift_test + "x = 'L + q'", log));
  CHECK_REFUSED(file_error, "unknown name 'alfa' (did you mean 'alpha'?), at character 5",
                reduced(lift_test + "x = '2 * alfa'", log));
  CHECK_REFUSED(file_error, "cycle: x needs y needs x",
                reduced(lift_test + "x = 'y'\ny = '1 + x'", log));
  CHECK_REFUSED(file_error, "is taken", reduced(lift_test + "q = '1'", log));
  CHECK_REFUSED(file_error, "needs a log", reduced(lift_test));
  CHECK_REFUSED(file_error, "does not fit", reduced(lift_test, "alpha,L (N),q (m/s)\n0,1,5\n"));
  CHECK_REFUSED(file_error, "needs a unit",
                reduced("inputs.p = { column = 'p', bias = 1 }\nresults.y = 'p'", "p (kPa)\n1\n"));
  CHECK(mentions(reduced(lift_test + "x = 'sin(alpha)'", "alpha,L (N),q (Pa)\n3,1,500\n").warnings,
                 "taken to be in radians"));
}

TEST_CASE("a curved result gets a warning, and its interval from Monte Carlo") {
  const std::string settings = "inputs.x = { column = 'x', standard = 1 }\nresults.y = 'x^2'";
  const auto test = reduced(settings, "x\n0\n1000\n");
  CHECK(mentions(am::warnings_of(test.points[0].at("y")), "First order does not hold for x"));
  CHECK(test.points[1].warnings.empty());
  const auto drawn = reduced(settings, "x\n0\n1000\n", {.trials = 10'000});
  CHECK(drawn.points[0].monte_carlo[0].high == near(5.024, 0.08));  // χ² at 97.5 %
  CHECK(mentions(drawn.warnings, "Point 1: Monte Carlo puts y"));
  CHECK(drawn.points[1].warnings.empty());
}

TEST_CASE("a plan gives the accuracy that each input needs") {
  const auto test = reduced(R"(
      inputs.a = { column = "a", expected = "10 N", bias = "3 N" }
      inputs.b = { value = "20 N", bias = "4 N" }
      results.sum = "a + b"
      goal.sum = "12 %")");
  CHECK(test.at("sum").expanded_uncertainty() == near(5));
  // √(3.6² − 3²) and 3.6 / √2.
  CHECK(mentions(test.summary, "1.99"));
  CHECK(mentions(test.summary, "not enough"));
  CHECK(mentions(test.summary, "2.55"));
}

TEST_CASE(
    "the tables of the flow, the balance and the walls give the values of a separate computation") {
  const auto point = reduced(R"(
      [flow]
      total_pressure = "150 kPa"
      static_pressure = "100 kPa"
      total_temperature = "300 K"
      length = "0.2 m"
      [balance]
      columns = "r*"
      loads = ["X", "Y", "Z", "L", "M", "N"]
      axes = ["X", "Y", "Z", "L", "M", "N"]
      zero = [12, -7, 30, 4, -9, 2]
      pitch = "10 deg"
      roll = "30 deg"
      weight = "80 N"
      centre_of_gravity = [0.03, 0, "10 mm"]
      moment_centre = [0.02, 0, -0.005]
      dynamic_pressure = "2500 Pa"
      area = 0.3
      span = 1.4
      chord = 0.22
      [balance.calibration]
      form = "iterative"
      terms = ["X", "Y", "Z", "L", "M", "N", "Z^2", "Z*M", "X*Z"]
      matrix = [[8, 0, 0.05, 0, -0.6, 0, 2e-5, 4e-4, 0], [0, 4, 0, 0, 0, 0.9, 0, 0, 0],
                [0.03, 0, 2, 0, 0, 0, -1e-5, 0, 0], [0, 0.08, 0, 100, 0, 0, 0, 0, 0],
                [0, 0, -0.04, 0, 40, 0, 0, 0, 1e-4], [0, 0, 0, 0, 0, 60, 0, 0, 0]]
      [walls]
      angle_of_attack = "12 deg"
      lift = 1.1
      drag = 0.11
      moment = -0.05
      area = 0.3
      cross_section = 3
      bodies = [{ shape_factor = 1.02, tunnel_factor = 0.88, volume = "5 L" },
                { shape_factor = 0.92, tunnel_factor = 0.86, volume = 0.012 }]
      zero_lift_drag = 0.025
      induced_drag_factor = 0.055
      upwash_factor = 0.115
      curvature_factor = 0.12
      lift_slope = 4.8)",
                             "r1,r2,r3,r4,r5,r6\n-150,-90,-1250,210,640,130\n")
                         .points.at(0);
  // From a separate implementation of the equations in docs/theory/wind-tunnel.md, on the inputs
  // above, rounded to 11 digits. The walls are those of Barlow, Rae and Pope, with Maskell's wake
  // blockage.
  const std::map<std::string, double> expected{{"reynolds", 3970806.7703},
                                               {"Z", -626.47083316},
                                               {"CL", 0.82539921784},
                                               {"CD", 0.13474274166},
                                               {"CY", -0.069392882283},
                                               {"C_roll", 0.0026419225255},
                                               {"Cm", 0.017051393587},
                                               {"C_yaw", 0.0020609621258},
                                               {"CD_corrected", 0.12237989685},
                                               {"Cm_corrected", -0.048541845212},
                                               {"q_corrected", 42988.491698 * 1.011275937}};
  for (const auto& [name, value] : expected) {
    CHECK(point.at(name).value() == near(value, 2e-9));
  }
}

TEST_CASE(
    "a drag balance takes its zeros and their drift from the log, and its calibration from a "
    "file") {
  const scratch_folder folder;
  std::ofstream(folder / "matrix.csv") << "b,A,load\n0.5,0,M\n0,2,D\n";
  std::ofstream(folder / "loadings.csv")
      << "D (lbf),M,a,b\n0,0,3,1\n2,0,4,1\n0,1,3,3\n4,1,5,3\n6,2,6,5\n";
  for (const auto* calibration :
       {"{ matrix = 'matrix.csv', form = 'direct' }", "{ loadings = 'loadings.csv' }"}) {
    const auto test = reduced(std::string(R"(
        [balance]
        columns = ["a", "b"]
        bias = 100
        loads = ["D", "M"]
        axes = ["drag", "pitch"]
        units = ["lbf", "N m"]
        zero = { point = 1 }
        zero_after = { point = "last" }
        dynamic_pressure = 100
        area = 0.1
        calibration = )") + calibration,
                              "a,b\n10,0\n13,2\n14,2\n15,2\n14,0\n", {}, folder.path());
    REQUIRE(test.points.size() == 3);
    const double pound = 4.4482216152605;
    CHECK(test.points[2].at("CD").value() == near(4 * pound / 10, 1e-9));
    CHECK(test.points[2].at("M").value() == near(1, 1e-9));
    // The offset's bias cancels. What is left is the drift of 4 counts, at half-way.
    CHECK(test.points[1].at("D").standard_uncertainty() == near(4 * pound, 1e-6));
  }
}

TEST_CASE("files with a row for each tap are a point each") {
  const scratch_folder folder;
  // Cp = −30 z on a rhombus of area 0.1 gives cn = 3.
  std::ofstream(folder / "a.dat")
      << "# x y p\n2 0 0\n0.8 0.2 -300\n0.5 0 9999\n0 0 0\n0.8 -0.2 300\n";
  const auto test = reduced(R"(
      points = { taps_in_rows = true, files = [{ file = "a.dat", q = "1 hPa" }, { file = "a.dat", q = "2 hPa" }] }
      inputs.q = { column = "q" }
      [surface]
      columns = "p_*"
      unit = "Pa"
      leave_out = "p_3"
      x = { column = "x", unit = "m" }
      y = { column = "y", unit = "m" }
      chord = "2 m"
      dynamic_pressure = "q"
      angle_of_attack = 0)",
                            "", {}, folder.path());
  CHECK(test.points.at(0).at("cn").value() == near(3));
  CHECK(test.points.at(1).at("Cp_p_2").value() == near(-1.5));
}

TEST_CASE("a difference matches the swept quantity, with or without keys") {
  // CL = α / 10° + 0.05 flap, and the second sweep is 0.08° off.
  const std::string log =
      "flap,alpha (deg),L (N),q (Pa)\n0,0,0,500\n0,4,8,500\n0,8,16,500\n"
      "1,0.08,1.16,500\n1,4.08,9.16,500\n1,6,13,500\n";
  for (const auto* points :
       {"", "[points]\nby = ['flap', 'alpha']\ntolerance.alpha = '0.1 deg'\n"}) {
    const auto test = reduced(
        lift_test + points +
            "[inputs.flap]\ncolumn = 'flap'\n[differences]\nd = { of = 'CL', baseline.flap = 0 }",
        log);
    CHECK(test.points[1].at("d").value() == 0);
    CHECK(test.points[3].at("d").value() == near(0.05, 1e-9));
    CHECK(test.points[4].at("d").value() == near(0.05, 1e-9));
    CHECK(mentions(test.warnings, "Point 6: No point of the baseline matches"));
  }
}

TEST_CASE("wind-off readings are of the right unit, configuration and attitude") {
  const scratch_folder folder;
  const std::string balance = R"(
      points.by = ["flap", "alpha"]
      inputs.alpha.column = "alpha"
      [balance]
      columns = "r"
      loads = "A"
      axes = "axial"
      angle_of_attack = "alpha"
      calibration = { form = "direct", matrix = [[1]] }
      )";
  const std::string log = "flap,alpha (deg),r (mV)\n0,30,28\n1,30,38\n";
  const auto with_file = [&](const std::string& header) {
    std::ofstream(folder / "off.csv")
        << header << "\n0,20,10\n0,30,20\n0,40,30\n1,20,20\n1,30,30\n1,40,40\n";
    return reduced(balance + "wind_off = 'off.csv'", log, {}, folder.path());
  };
  for (const auto& point : with_file("flap,alpha (deg),r (mV)").points) {
    CHECK(point.at("A").value() == near(8, 1e-9));
  }
  CHECK_REFUSED(file_error, "neither the header", with_file("flap,alpha,r (mV)"));
  CHECK_REFUSED(file_error, "'V', but 'mV'", with_file("flap,alpha (deg),r (V)"));
  // 50 N at 30° gives an axial force of 25 N, which the zero holds.
  CHECK(reduced(balance + "zero.point = 1\nweight = 50\ncentre_of_gravity = [0, 0, 0]", log)
            .at("A")
            .value() == near(10, 1e-9));
}

TEST_CASE("the scatter of a fitted calibration does not average out over a point's rows") {
  const scratch_folder folder;
  // The line is r = D, and the residuals are 1, −1, −1 and 1.
  std::ofstream(folder / "loadings.csv") << "D,r\n-30,-29\n-10,-11\n10,9\n30,31\n";
  std::ofstream(folder / "masses.csv") << "D (kg),r\n-30,-29\n-10,-11\n10,9\n30,31\n";
  const auto with = [&](const std::string& file) {
    return reduced(
        "points.each = 'file'\nbalance = { columns = 'r', loads = 'D', axes = 'drag', zero = [0], "
        "calibration.loadings = '" +
            file + "' }",
        "r\n2\n-2\n2\n-2\n2\n-2\n2\n-2\n", {}, folder.path());
  };
  CHECK(with("loadings.csv").at("D").standard_uncertainty() >= std::sqrt(2.0 + 2.0) - 1e-9);
  CHECK_REFUSED(file_error, "'kg' does not fit", with("masses.csv"));
}

TEST_CASE("formulas for low speed warn above Mach 0.3, and refuse above Mach 1") {
  const std::string walls =
      "\nwalls = { cross_section = 3, area = 0.3, lift = 1, drag = 0.1, bodies = [], upwash_factor "
      "= 0.1 }";
  CHECK(mentions(reduced("inputs.mach = 0.5" + walls).warnings, "for low speed"));
  CHECK_REFUSED(file_error, "for low speed", reduced("inputs.mach = 2" + walls));
}

TEST_CASE("a bare number is not taken in silence where another unit is likely") {
  const std::string taps =
      "[surface]\ncolumns = 'p*'\nx = [1, 0, 0.5]\ny = [0, 0, -0.1]\ndynamic_pressure = 500\n";
  const std::string log = "p1 (kPa),p2 (kPa),p3 (kPa)\n0,0.5,-0.1\n";
  CHECK_REFUSED(file_error, "needs a unit",
                reduced(taps + "angle_of_attack = 0\nbias = 0.002", log));
  CHECK(mentions(reduced(taps + "angle_of_attack = 2", log).warnings, "in radians"));
  CHECK(!mentions(reduced(taps + "angle_of_attack = 0", log).warnings, "in radians"));
}

TEST_CASE("a moment centre that no coefficient uses is pointed out") {
  const auto test = reduced(
      "[balance]\ncolumns = ['Z', 'M']\nloads = ['Z', 'M']\naxes = ['Z', 'M']\n"
      "calibration = { form = 'direct', matrix = [[1, 0], [0, 1]] }\nmoment_centre = [0.1, 0, 0]",
      "Z (N),M (N m)\n-10,2\n");
  CHECK(mentions(test.warnings, "'moment_centre' is not used"));
}

TEST_CASE("an arm of zero needs no force, however it is written") {
  const auto moment_with = [](const std::string& arm) {
    return reduced(
               "[balance]\ncolumns = ['Z', 'M']\nloads = ['Z', 'M']\ncalibration = { form = "
               "'direct', matrix = [[1, 0], [0, 1]] }\naxes = ['Z', 'M']\ndynamic_pressure = "
               "100\narea = "
               "1\nchord = 1\n"
               "moment_centre = [0, 0, " +
                   arm + "]",
               "Z (N),M (N m)\n-10,2\n")
        .points.at(0)
        .at("Cm")
        .value();
  };
  for (const auto* zero : {"0", "'0 m'", "'0.0 mm'", "'0mm'", "{ value = '-0 in' }"}) {
    CHECK(moment_with(zero) == near(0.02));
  }
  CHECK_REFUSED(file_error, "needs the force X", moment_with("'0.1 mm'"));
}
