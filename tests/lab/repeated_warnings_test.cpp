#include "fixtures.hpp"

TEST_CASE("warnings are grouped by code and subject, whatever their words") {
  lab::repeated_warnings repeats("Point");
  for (const int point : {1, 2, 3, 7}) {
    repeats.add(point, am::diagnostic{.code = "suspect_tap",
                                      .subject = "4",
                                      .words = std::string(static_cast<std::size_t>(point), 'a')});
  }
  repeats.add(8, am::diagnostic{.code = "suspect_tap", .subject = "5", .words = "a"});
  repeats.add(9, am::diagnostic{.code = "drift", .subject = "4", .words = "a"});
  repeats.add(10, {"one cause with no code", "another"});
  const auto list = repeats.list();
  CHECK(list == am::warning_list{"Points 1–3, 7, such as 1: a (4 in all)", "Point 8: a",
                                 "Point 9: a", "Point 10: one cause with no code",
                                 "Point 10: another"});
  CHECK(list.diagnostics()[0].place.items == std::vector<std::string>{"1", "2", "3", "7"});
}

TEST_CASE("a campaign has no more warnings than one of its shots") {
  std::string shots = "Us\n";
  for (int row = 0; row < 100; ++row) {
    shots += std::to_string(2400 + row) + "\n";
  }
  const auto result = lab::run_shock_campaign(
      lab::parse_settings("chemistry = 'frozen'\nfill_pressure = 1e3\nfill_temperature = 296\n"
                          "shock_speed = { column = 'Us', unit = 'm/s' }"),
      record_from(shots, {.time_column = "none"}), {}, {.plots = false});
  REQUIRE(result.shots.at(0).warnings.has("chemistry_matters"));
  CHECK(result.warnings.size() == result.shots[0].warnings.size());
  CHECK(result.warnings.diagnostics().at(0).place.items.size() == 100);
  std::ostringstream report;
  report << result.report;
  CHECK(mentions(report.str(), "Shot 77: The gas is taken as frozen"));
}

TEST_CASE("the items of too many causes are still named") {
  lab::repeated_warnings repeats("Shot", "left out");
  for (int shot = 1; shot <= 300; ++shot) {
    repeats.add(shot, {"cause " + std::to_string(shot)});
  }
  CHECK(repeats.list().size() == 201);
  CHECK(repeats.list().back().starts_with("Shots 201–300 are left out"));
}

TEST_CASE("shots whose traces are absent make one warning") {
  const auto campaign = record_from("shot,Us\n1,1000\n2,1000\n3,1000\n", {.time_column = "none"});
  const auto settings = lab::parse_settings(
      "fill_pressure = 1e4\nfill_temperature = 296\n"
      "shock_speed = { trace = 'absent_{shot}.csv', positions = [0, 1] }");
  CHECK_REFUSED(file_error, "Shots 1–3 are left out", lab::run_shock_campaign(settings, campaign));
}

TEST_CASE("an error of a setting has its file, line and key apart from its words") {
  const auto settings = lab::parse_settings(
      "[ambient]\npressure = -1\ntemperature = 290\n[[tube]]\nlength = 1\nradius = 1e-3",
      "rig.toml");
  try {
    std::ignore = lab::read_rig(settings);
    FAIL("the rig was read");
  } catch (const am::file_error& error) {
    const auto cause = am::diagnostic_of(error);
    CHECK(cause.code == "not_positive");
    CHECK(cause.place.file == "rig.toml");
    CHECK(cause.place.line == 2);
    CHECK(cause.place.key == "ambient.pressure");
    CHECK(cause.heading == "rig.toml, line 2, ambient.pressure: ");
  }
}

TEST_CASE("a front may name options by their data, or by replacing their names") {
  const auto data = record_from("0.1 1\n0.2 5\n0.3 2\n");
  const auto by_data = lab::run_inspect(data, {.wording = [](const am::option_hint& option) {
                                          return "the box for " + option.value;
                                        }});
  CHECK(mentions(by_data.warnings, "(the box for none makes it"));
  CHECK(by_data.warnings.diagnostics().at(0).options.at(0).name == "read_options::time_column");
  const auto by_text = lab::run_inspect(data, {.names = {{"read_options::time_column", "clock"}}});
  CHECK(mentions(by_text.warnings, "(clock = \"none\" makes it"));
}
