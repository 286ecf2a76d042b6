// What release 0.2.0 wrote still runs in the command, and its flags and columns stay. The expected
// numbers are what that release printed.

#include "workspace.hpp"

TEST_CASE("the rigs of 0.2 give its response, and correct as it did") {
  const workspace here("tests/released/0.2/saved");
  here.write("run.csv", here.read(AEROMETRY_SOURCE "/tests/released/saved/run.csv"));
  const auto fitted = here.run("tube fitted.toml --frequencies 250 --csv -");
  CHECK(fitted.cell("amplitude") == near(0.874997030343033, 1e-10));
  CHECK(fitted.cell("amplitude_u95") == near(0.02430575592125472, 1e-8));
  CHECK(fitted.cell("phase_u95_deg") == near(0.8420125406723795, 1e-8));
  const auto designed = here.run("tube designed.toml --frequencies 150 --csv -");
  CHECK(designed.cell("amplitude") == near(0.9645075677492311, 1e-10));
  CHECK(designed.cell("amplitude_u95") == near(0.059692498685277456, 1e-8));
  CHECK(here.run("correct fitted.toml run.csv --csv -").cell("rms_out", "tap1") ==
        near(13.045605830496026, 1e-9));
}

TEST_CASE("the command lines of 0.2 keep their columns") {
  const workspace here("tests/released/0.2/examples/inputs");
  std::istringstream lines(here.read(AEROMETRY_SOURCE "/tests/released/0.2/columns.txt"));
  int count = 0;
  for (std::string arguments, columns;
       std::getline(lines, arguments) && std::getline(lines, columns); ++count) {
    const auto result = here.run(arguments + " --csv -");
    CHECK_MESSAGE((result.columns() + ",").starts_with(columns + ","), arguments, ": ",
                  result.errors);
  }
  CHECK(count == 14);
}

TEST_CASE("every subcommand of 0.2 keeps its flags") {
  const workspace here;
  std::istringstream lines(here.read(AEROMETRY_SOURCE "/tests/released/0.2/flags.txt"));
  int count = 0;
  for (std::string name, flags; lines >> name && std::getline(lines, flags); ++count) {
    const auto help = here.run(name + " --help").out;
    std::istringstream each(flags);
    for (std::string flag; each >> flag;) {
      CHECK_MESSAGE((mentions(help, flag + " ") || mentions(help, flag + ",")), name, " ", flag);
    }
  }
  CHECK(count == 14);
}

TEST_CASE("the TOML files of the manual of 0.2 run") {
  const std::string inputs = "tests/released/0.2/examples/inputs";
  check_toml_blocks("tests/released/0.2/manual/command.md", 6, inputs);
  check_toml_blocks("tests/released/0.2/manual/design.md", 1, inputs);
  check_toml_blocks("tests/released/0.2/manual/wind-tunnel.md", 1, inputs);
}
