#include "../../coverage/joukowski.hpp"
#include "workspace.hpp"

TEST_CASE("reduce gives the drag of Hwang's sphere") {
  const workspace here;
  CHECK(mentions(here.run("reduce sphere.toml").out, "0.510 ± 0.058"));
  const auto drawn = here.run("reduce sphere.toml --monte-carlo 1e4 --csv -");
  CHECK(drawn.columns().starts_with("CD,CD_u95,CD_bias,CD_precision,"));
  CHECK(drawn.cell("CD_mc_high") - drawn.cell("CD_mc_low") == near(2 * 1.96 * 0.029, 0.05));
  here.check_refused("reduce sphere.toml --point 2", "--point is 2");
}

TEST_CASE("reduce recovers the section behind the synthetic example, and reports it") {
  const workspace here;
  const auto result = here.run("reduce aerofoil.toml aerofoil_log.csv --csv - --html report.html");
  const coverage::joukowski section(0.12, 0.02, result.cell("alpha"));
  CHECK(result.cell("cl") == within(result.cell("cl_u95"), section.lift()));
  CHECK(result.cell("cm") == within(result.cell("cm_u95"), section.moment()));
  CHECK(result.cell("rows_averaged") == 30);
  CHECK(mentions(result.out, "# reduction table version: 1"));
  const auto report = here.read("report.html");
  for (const auto* title : {"Polar", "cm against alpha", "Pressure over the chord",
                            "Wake at point 4", "Budget of cd_corrected"}) {
    CHECK_MESSAGE(mentions(report, title), title);
  }
}

TEST_CASE("reduce takes each of several files as a point, and overwrites none") {
  const workspace here;
  here.write("test.toml", "inputs.F = { column = 'F', bias = '1 N' }\nresults.twice = '2 * F'");
  here.write("a.csv", "F (kN)\n1\n3\n");
  here.write("b.csv", "T (K),F (N)\n290,5\n290,5\n");
  const auto result = here.run("reduce test.toml a.csv b.csv --csv -");
  CHECK(result.cell("twice") == 4000);
  CHECK(result.cell("twice_u95", "10") == 2);
  here.check_refused("reduce test.toml a.csv b.csv --csv b.csv", "b.csv");
}

TEST_CASE("saved results take their correlations into the next job") {
  const workspace here;
  here.write("first.toml", "inputs.F = { column = 'F', bias = '1 N' }\nresults.load = 'F'");
  here.write("log.csv", "F [N]\n10\n30\n");
  here.write("second.toml",
             "inputs.a = { results = 'first.json', name = 'load[1]' }\n"
             "inputs.b = { results = 'first.json', name = 'load[2]' }\nresults.both = 'a + b'");
  std::ignore = here.run("reduce first.toml log.csv --results first.json");
  CHECK(here.run("reduce second.toml --csv -").cell("both_u95") == near(2));
}

TEST_CASE("the recorded command runs again in a shell") {
  const workspace here;
  here.write("the wing's log.csv", here.read("aerofoil_log.csv"));
  REQUIRE(here.run("reduce aerofoil.toml \"the wing's log.csv\" --csv first.csv").succeeded);
  CHECK(here.script_succeeds(
      "mv first.csv kept.csv && (eval \"$(sed -n 's/^# command: //p' kept.csv)\") >/dev/null 2>&1 "
      "&& cmp first.csv kept.csv"));
}
