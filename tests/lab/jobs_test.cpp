// The command's tests check the jobs' numbers. These check what only a C++ caller sees.

#include "fixtures.hpp"

namespace {

std::string html_of(const lab::job_result& result) {
  std::ostringstream html;
  html << result.report;
  return html.str();
}

}  // namespace

TEST_CASE("a job returns results that stay correlated with the rig, and a table and a report") {
  const auto rig = lab::load_rig(example("hemisphere.toml"));
  const auto result = lab::run_tube(rig, {.frequencies = {250}});
  // dH/dR of the second tube, from tests/data/tubing_response.txt.
  CHECK(am::sensitivity(result.response, rig.only_line().tubes[1].radius)(0).real() ==
        near(-855.2743696826905, 1e-8));
  CHECK(mentions(result.warnings, "First order does not hold for tube 2 radius"));
  CHECK(std::get<double>(am::to_table(result.table).rows.at(0).at(1)) ==
        near(-0.8737251101492921, 1e-10));
  CHECK(mentions(html_of(result), "Contributions to U95 of the phase"));
  CHECK(mentions(html_of(result), "Warning: First order"));
  CHECK_FALSE(
      mentions(html_of(lab::run_tube(rig, {.points = 2}, {.plots = false})), "Frequency [Hz]"));
  CHECK(mentions(result.provenance, "input tube[3].volume = 3 mm3"));
}

TEST_CASE("a warning is given once, even if it comes again without its prefix") {
  lab::job_writer out("Job", {});
  out.warn({"It drifts.", "It is short."}, "b: ");
  out.warn({"It drifts."}, "a: ");
  out.warn({"It drifts.", "b: It is short.", "It clips.", "It clips."});
  CHECK(out.finish(std::vector<am::named_quantity>()).warnings ==
        am::warning_list{"b: It drifts.", "b: It is short.", "a: It drifts.", "It clips."});
}

TEST_CASE("a summary lists the first rows of a long table, and the report all") {
  lab::job_writer out("Job", {});
  out.show_first({{"name"}, {{"one"}, {"two"}, {"three"}}}, 2);
  const auto result = out.finish(std::vector<am::named_quantity>());
  CHECK(mentions(result.summary, "the first 2 of 3 rows"));
  CHECK_FALSE(mentions(result.summary, "three"));
  CHECK(mentions(html_of(result), "three"));
}

TEST_CASE("each stage of a job tells its start and its end") {
  std::string told;
  const lab::job_context context{
      .plots = false, .progress = [&](std::string_view stage, double done) {
        told += std::string(stage) + " " + am::format_number(done) + "; ";
      }};
  std::ignore =
      lab::run_calibrate(lab::load_table(example("shots.csv")), {"pressure", "output"}, context);
  CHECK(told == "fitting 0; fitting 1; ");
}

TEST_CASE("response, fit and correct chain with no file between them") {
  const lab::job_context quick{.plots = false};
  const auto line_of = [](double radius) {
    return lab::rig{.lines = {{am::measured_line{{101325.0, 293.0}, {{0.3, radius}}}}}};
  };
  const auto noise = draws(42).noise(20'000);
  const am::record tap{"tap", {{"tap"}}, am::single_channel(noise), 2000.0};
  const auto through = lab::run_correct(line_of(0.45_mm), tap, {.predict = true}, quick).record;
  const am::record bench{
      "bench",
      {{"tap"}, {"line"}},
      am::number_rows{noise, {through["tap"].begin(), through["tap"].end()}}.array(),
      2000.0};
  const auto measured = lab::run_response(bench, {"tap", "line"}, quick);
  const auto fit = lab::run_fit(line_of(0.5_mm), measured.response, {{"radius"}}, quick);
  CHECK(fit.at("radius").value() == near(0.45_mm, 2e-3));
  CHECK_REFUSED(input_error, "it has radius, residual_before", fit.at("length"));
  CHECK(lab::run_correct(fit.rig, through, {}, quick).channels[0].rms.value() ==
        near(am::level_of(noise).rms, 0.01));
}

TEST_CASE("a step's dynamics compensate a record, through a budget given as text") {
  const auto trace = lab::load_record(released("step.csv"));
  const auto dynamics = lab::run_step(trace).dynamics();
  CHECK(dynamics.natural_frequency.value() == near(30003.410784497846, 1e-8));
  std::ostringstream toml;
  lab::write_dynamics(toml, dynamics);
  toml << "[budget]\nsensitivity = '2 kPa/V'\n";
  const auto result =
      lab::run_compensate(lab::read_transducer(lab::parse_settings(toml.str())), trace);
  CHECK(result.at("peak_pressure").value() == near(2000 * 1.0145138626820005, 1e-7));
  CHECK(result.record.channels.at(1).name == "p_u95");
}

TEST_CASE("a velocity table outlives its job's settings and log") {
  const auto result = lab::run_velocity(
      lab::parse_settings("atmospheric_pressure = 101325\ntemperature = '20 degC'\n"
                          "relative_humidity = 0.5\ndynamic_pressure = { column = 'dp' }"),
      record_from("dp (Pa)\n100.0\n-0.5\n"));
  const auto rows = am::to_table(result.table).rows;
  // CIPM-2007 gives 1.199314 kg/m³.
  CHECK(std::get<double>(rows.at(0).at(0)) ==
        near(std::sqrt(200 * (1 - 100 / (2.8 * 101325)) / 1.199314), 1e-6));
  CHECK(std::get<std::string>(rows.at(1).at(5)) == "wind_off");
}

TEST_CASE("a campaign returns the shots that it could analyse, and tells why not the others") {
  const auto setup = lab::parse_settings(
      "fill_pressure = '40 kPa'\nfill_temperature = 297\nshock_speed = { column = 'Us' }\n"
      "supply_pressure = '38.2 MPa'\npitot_pressure = '562 kPa'");
  const auto result = lab::run_campaign(setup, record_from("shot,Us (m/s)\n7,200.0\n8,3785\n"));
  REQUIRE(result.shots.size() == 1);
  CHECK(result.shots[0].number == 8);
  CHECK(result.shots[0].conditions.supply.temperature.value() == near(7540, 0.01));  // Mee, Table 2
  CHECK(mentions(result.warnings, "Shot 7 is left out"));
  CHECK_REFUSED(file_error, "not supersonic",
                lab::run_campaign(setup, record_from("Us (m/s)\n200.0\n")));
}

TEST_CASE("messages name the library's options, unless a front gives its own words") {
  const auto data = record_from("p,v\n1.5,2\n3,4.1\n4.4,6\n");
  CHECK_REFUSED(file_error, "choose one with step_job_options::channel", lab::run_step(data));
  CHECK(mentions(lab::run_calibrate(data, {"p", "v"}).warnings,
                 "see calibrate_options::output_unit."));
  am::warning_list heard;
  const auto result = lab::run_calibrate(
      data, {"p", "v"},
      {.names = {{"calibrate_options::output", "wrong"},
                 {"calibrate_options::output_unit", "the unit field"}},
       .on_warning = [&](const std::string& warning) { heard.push_back(warning); }});
  CHECK(mentions(html_of(result), "see the unit field."));
  CHECK(heard == result.warnings);
}

TEST_CASE("a job refuses a rig or a record that was put together wrongly") {
  const auto data = lab::load_record(example("run.mat"));
  CHECK_REFUSED(file_error, "a rig of one line", lab::run_tube({}));
  CHECK_REFUSED(input_error, "it has no line", lab::run_correct({}, data));
  CHECK_REFUSED(input_error, "neither tubes nor a response",
                lab::run_correct({.lines = {{}}}, data));
  CHECK_REFUSED(input_error, "a row of samples for each", lab::run_inspect({}));
  CHECK_REFUSED(input_error, "limit of 20 million",
                lab::run_tube(lab::load_rig(example("hemisphere.toml")), {.points = SIZE_MAX}));
}
