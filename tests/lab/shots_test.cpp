#include "fixtures.hpp"

namespace {

/// Synthetic traces at 1 MHz. The shock passes stations at 0, 2 and 4 m at 2000 and then 1900 m/s,
/// and the supply gauge, whose zero is off, then rises by as many MPa as the file's name says. Shot
/// 25 has a precursor before its last station.
am::record synthetic_shot(const lab::input_file& file, const am::read_options& /*options*/) {
  const auto& path = file.path();
  if (path.stem().string().size() != 3) {
    throw am::file_error(path.string() + ": no such shot");
  }
  const double rise = std::stod(path.stem().string());
  draws random(5);
  am::record data{path.string(),
                  {{"timing", "V"}, {"supply", "MPa"}, {"pitot", "V"}},
                  am::array_2d::from_shape({3, 6000}),
                  1e6,
                  -1e-3};
  for (std::size_t i = 0; i < 6000; ++i) {
    const auto after = [i](double start) {
      return std::clamp((static_cast<double>(i) - start) / 4, 0.0, 1.0);
    };
    data.samples(0, i) = -after(300) - after(1300) - after(1300 + 2e6 / 1900) -
                         (rise == 25 ? 0.05 * after(2310) : 0) + 0.003 * random.normal();
    data.samples(1, i) = 1.5 + rise * after(3000) + 0.1 * random.normal();
    data.samples(2, i) = 2 * after(3400) + 0.01 * random.normal();
  }
  return data;
}

lab::setting traced_shot(const std::string& file,
                         const std::string& window = "start = '1 ms', end = '2 ms'") {
  const auto trace = "trace = '" + file + "', channel = ";
  return lab::parse_settings("fill_pressure = '200 kPa'\nfill_temperature = 296\ntest_window = {" +
                             window + "}\n" + "shock_speed = {" + trace +
                             "'timing', positions = [0, 2, 4]}\n" + "supply_pressure = {" + trace +
                             "'supply'}\n" + "pitot_pressure = {" + trace +
                             "3, scale = { value = '200 kPa/V', bias = '3 %' }}\n");
}

}  // namespace

TEST_CASE("a shot's traces give its inputs, with their uncertainties, and are shown") {
  const auto result = lab::run_tunnel(traced_shot("030.dat"), {.load = synthetic_shot});
  const auto& inputs = result.shot.inputs;
  CHECK(inputs[2].value() == within(1, 1950));
  CHECK(inputs[2].expanded_uncertainty() == near(50, 0.03));
  CHECK(inputs[3].value() == within(1e4, 30.2e6));
  // White noise, in the 1000 samples of the window and the 2000 of the zero.
  CHECK(inputs[3].standard_uncertainty() == near(1e5 * std::sqrt(1 / 1000.0 + 1 / 2000.0), 0.3));
  CHECK(inputs[4].value() == near(400e3, 1e-3));
  CHECK(inputs[4].bias_limit() == near(12e3, 0.01));
  CHECK(mentions(result.warnings, "supply_pressure has only the scatter of its trace"));
  std::ostringstream html;
  html << result.report;
  CHECK(mentions(html.str(), "test window"));
  CHECK(mentions(html.str(), "arrivals"));
  CHECK_FALSE(mentions(result.warnings, "precursor"));
  CHECK(mentions(lab::run_tunnel(traced_shot("025.dat"), {.load = synthetic_shot}).warnings,
                 "arrival 3 has"));
}

TEST_CASE("a rate that is stated for one trace of a file must be that of the others") {
  const auto run = [](const std::string& rate) {
    const auto load = [](const lab::input_file& file, const am::read_options& options) {
      auto data = synthetic_shot(file, options);
      data.rate = options.rate.value_or(1e6);
      return data;
    };
    return lab::run_tunnel(lab::parse_settings(R"(
        fill_pressure = "200 kPa"
        fill_temperature = 296
        test_window = { start = "1 ms", end = "2 ms" }
        shock_speed = { trace = "030.dat", channel = "timing", positions = [0, 2, 4] }
        pitot_pressure = "400 kPa"
        supply_pressure = { trace = "030.dat", channel = "supply", rate = )" +
                                               rate + "}"),
                           {.load = load});
  };
  CHECK(run("1e6").shot.inputs[2].value() == within(1, 1950));
  CHECK_REFUSED(file_error, "the same 'rate'", run("5e5"));
}

TEST_CASE("a window must lie within the trace, after its rise") {
  const auto run = [](const std::string& window) {
    return lab::run_tunnel(traced_shot("030.dat", window), {.load = synthetic_shot});
  };
  CHECK_REFUSED(file_error, "reaches beyond the record", run("start = '1 ms', end = '4 ms'"));
  CHECK_REFUSED(file_error, "030.dat, pitot: the test window starts",
                run("start = '0.2 ms', end = '2 ms'"));
  CHECK_REFUSED(file_error, "before the trace rises",
                run("start = '1 ms', end = '3 ms', from = 'record'"));
}

TEST_CASE("a campaign finds each shot's traces by its number") {
  const auto result =
      lab::run_campaign(traced_shot("{shot:3}.dat"), record_from("shot\n30\n1000\n40\n"),
                        {.load = synthetic_shot}, {.threads = 3});
  REQUIRE(result.shots.size() == 2);
  CHECK(result.shots[1].inputs[3].value() == within(1e4, 40.2e6));
  CHECK(mentions(result.warnings, "Shot 1000 is left out"));
}

TEST_CASE("a campaign on threads keeps its shots and warnings in order") {
  std::string shots = "Us\n";
  for (int row = 1; row <= 70; ++row) {
    shots += row % 33 == 0 ? "900\n" : "-1\n";
  }
  const auto result = lab::run_shock_campaign(
      lab::parse_settings("gas = 'argon'\nfill_pressure = 1e4\nfill_temperature = 296\n"
                          "shock_speed = { column = 'Us', unit = 'm/s' }"),
      record_from(shots, {.time_column = "none"}), {}, {.plots = false, .threads = 3});
  REQUIRE(result.shots.size() == 2);
  CHECK(result.shots[1].number == 66);
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].starts_with("Shots 1–32, 34–65, 67–70 are left out"));
  CHECK(result.warnings.diagnostics()[0].place.items.size() == 68);
}
