// Unless a case names another source, its values are from Cantera and SciPy, or closed forms.

#include "fixtures.hpp"

namespace {

lab::tunnel_result frozen_shot(const std::string& settings) {
  return lab::run_shock(lab::parse_settings("chemistry = 'frozen'\n" + settings));
}

const std::string methane_shot = R"(
    gas = { ch4 = { value = 0.01, bias = 0.0002 }, O2 = { value = 0.02, bias = 0.0002 }, AR = "balance" }
    fill_pressure = "5 kPa"
    fill_temperature = "295 K"
    shock_speed = 900
    )";

const std::string perfect_air = R"(
    gas = { gamma = 1.4, molar_mass = "28.9647 g/mol" }
    fill_pressure = "10 kPa"
    fill_temperature = "295 K"
    )";

/// Checks a result's slopes by every input against differences of whole runs, whose values stand at
/// each @.
void check_slopes(const std::string& settings, const std::vector<double>& values,
                  const std::vector<std::string>& results, bool is_tunnel = false) {
  const auto run = [&](const std::vector<double>& x) {
    auto text = settings;
    for (const double each : x) {
      text.replace(text.find('@'), 1, "{ value = " + am::format_exact(each) + ", bias = '0.1 %' }");
    }
    return (is_tunnel ? lab::run_tunnel : lab::run_shock)(lab::parse_settings(text), {},
                                                          {.plots = false});
  };
  const auto centre = run(values);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto input =
        std::ranges::find(centre.shot.inputs, values[k], &am::measured<double>::value);
    REQUIRE(input != centre.shot.inputs.end());
    auto higher = values;
    auto lower = values;
    higher[k] *= 1.0001;
    lower[k] *= 0.9999;
    const auto above = run(higher);
    const auto below = run(lower);
    for (const auto& name : results) {
      CHECK_MESSAGE(am::relative_sensitivity(centre.at(name), *input) ==
                        within(2e-4, (above.at(name) - below.at(name)).value() /
                                         centre.at(name).value() / 2e-4),
                    name, " by ", values[k]);
    }
  }
}

}  // namespace

TEST_CASE("fuels and bath gases give the states of Cantera and of published shots") {
  const auto methane = frozen_shot(methane_shot);
  CHECK(methane.at("incident_temperature").value() == near(960.1931, 2e-4));
  CHECK(methane.at("reflected_temperature").value() == near(1811.511, 2e-4));
  CHECK(methane.at("reflected_pressure").value() == near(202952.3, 2e-4));
  CHECK(methane.at("reflected_temperature").expanded_uncertainty() == near(1.004247, 0.01));
  CHECK(methane.warnings.empty());
  const std::string sf6 =
      "gas = 'sf6'\nfill_pressure = 1e4\nfill_temperature = 300\nshock_speed = 400";
  CHECK(frozen_shot(sf6).at("reflected_pressure").value() == near(632193.7, 2e-4));
  CHECK(lab::run_shock(lab::parse_settings(sf6)).warnings.has("no_products"));

  // Shot 20230907-001 of ShockTubePostProcessor, whose NASA-7 fits give 0.1 % more.
  const auto ethylene = frozen_shot(R"(
      fill_pressure = "3.85 torr"
      fill_temperature = "301.95 K"
      shock_speed = 1245.4277
      [gas_totals]
      C2H4 = { value = "32.72 torr", bias = "0.5 torr" }
      O2 = { value = "131 torr", bias = "0.5 torr" }
      N2 = { value = "500 torr", bias = "0.5 torr" })");
  CHECK(ethylene.at("reflected_temperature").value() == near(1590.065, 0.0015));
  CHECK(ethylene.at("reflected_temperature").expanded_uncertainty() == near(1.916473, 0.01));
  CHECK(ethylene.at("fill_mole_fraction_O2").expanded_uncertainty() == near(0.001427808, 0.01));
  CHECK_REFUSED(file_error, "leaves no Ar", frozen_shot("gas = { CH4 = 4, Ar = 'balance' }"));
}

TEST_CASE(
    "the slopes by mole fractions are exact in a burnt gas, a wanted state, a driver and a "
    "tunnel") {
  check_slopes(
      "gas = { H2 = @, O2 = @, N2 = @, Ar = 'balance' }\nfill_pressure = @\nfill_temperature = "
      "295\nshock_mach_number = @",
      {0.03, 0.02, 0.1, 1e4, 4},
      {"reflected_temperature", "reflected_sound_speed", "incident_enthalpy",
       "reflected_mole_fraction_OH"});
  check_slopes(
      "chemistry = 'frozen'\ngas = { C3H8 = @, air = 'balance' }\nfill_temperature = 295\nwanted = "
      "{ reflected_temperature = @, reflected_pressure = 2e5 }",
      {0.04, 1200}, {"shock_speed", "fill_pressure"});
  check_slopes(
      "gas = 'argon'\nfill_pressure = 1e4\nfill_temperature = 295\n[driver]\ngas = { N2 = @, He = "
      "'balance' }\ntemperature = @\npressure = @\nlength = 2\ndriven_length = 6\ntailor_with = "
      "'CO2'",
      {0.05, 400, 3e5},
      {"shock_speed", "tailored_driver_pressure", "ideal_test_time", "tailoring_fraction_CO2"});
  check_slopes(
      "gas = { O2 = @, N2 = 'balance' }\nfill_pressure = 6e4\nfill_temperature = 295\nshock_speed "
      "= 2500\nsupply_pressure = 3e7\npitot_pressure = 5e5\nprobe_ratio = @",
      {0.2, 1.1}, {"stagnation_enthalpy", "static_temperature", "flow_speed"}, true);
}

TEST_CASE("species come from CHEMKIN's and CEA's files alike, and a damaged entry names its line") {
  const auto text = contents_of(example("therm.dat"));
  const lab::species_file chemkin(example("therm.dat"));
  const lab::species_file cea(AEROMETRY_SOURCE "/tests/data/thermo.inp");
  REQUIRE(cea.all().size() == 1);
  CHECK(chemkin.all().at(1).name == "Ar");
  for (const auto& file : {chemkin, cea}) {
    const auto [chosen, warnings] = file.for_gases({"fuel"});
    CHECK(warnings.empty());
    CHECK(chosen.at(0).molar_mass == near(0.03006904, 1e-7));
    CHECK(am::standard_properties(chosen[0], 500.0).heat_capacity == near(6));
    CHECK(am::standard_properties(chosen[0], 2000.0).enthalpy == near(9 + 1 - 1.75));
    CHECK(am::standard_properties(chosen[0], 500.0).entropy ==
          near(2 * std::log(500.0) + 24 + std::log(1.01325), 1e-9));
  }
  const auto edited = [&](const std::string& from, const std::string& to) {
    return lab::species_file(lab::input_file("therm.dat", am::detail::replaced(text, from, to)));
  };
  CHECK(edited("\n", "\r\n\r\n").all().size() == 2);
  CHECK_REFUSED(file_error, "line 6", edited("-3.50000000E+03", "-3.5O000000E+03"));
  CHECK_REFUSED(file_error, "swapped",
                edited("1.00000000E-03", "1.00000000E-01").for_gases({"FUEL"}));
  CHECK(edited(" 9.00000000E+00", " 8.60000000E+00")
            .for_gases({"FUEL"})
            .warnings.has("fits_do_not_join"));
  CHECK_REFUSED(file_error, "ends within an entry",
                lab::species_file(lab::input_file("cut", text.substr(0, text.find("-3.5")))));
  CHECK_REFUSED(file_error, "no gas 'C7H16'", chemkin.for_gases({"C7H16"}));
}

TEST_CASE("a species file may hold solids with no fit, and reactions after its end") {
  const std::string solid =
      "SOLID                   C   1               S   N/A\n no\n fit\n here\n";
  auto text = contents_of(example("therm.dat"));
  text.insert(text.find("END"), solid);
  CHECK(
      lab::species_file(lab::input_file("a", text + "REACTIONS\nA + B = C 1 0 0\n")).all().size() ==
      2);
  CHECK_REFUSED(file_error, "no thermodynamic data",
                lab::species_file(lab::input_file("a", "ELEMENTS\nO H\nEND\nSPECIES\nO2\nEND\n")));
}

TEST_CASE("a driver of perfect gases meets the closed forms") {
  const auto needed = frozen_shot(perfect_air + "shock_mach_number = 3\ndriver.gas = 'helium'");
  CHECK(needed.at("driver_pressure").value() == near(442399.9, 1e-5));
  CHECK(needed.at("tailored_mach_number").value() == near(3.408527, 1e-4));
  CHECK(needed.at("tailored_driver_pressure").value() == near(767709.3, 1e-4));
  const auto planned = frozen_shot(perfect_air + "driver = { gas = 'He', pressure = '1 MPa' }");
  CHECK(planned.at("shock_mach_number").value() == near(3.60983, 1e-5));
  CHECK(planned.warnings.has("ideal_shock_speed"));
  const auto both =
      frozen_shot(perfect_air + "shock_speed = 1100\ndriver = { gas = 'He', pressure = '1 MPa' }");
  CHECK(both.at("shock_speed").value() == 1100);
  CHECK(both.at("ideal_shock_speed").value() == near(planned.at("shock_speed").value(), 1e-9));
  CHECK(frozen_shot(
            perfect_air +
            "shock_mach_number = 3.408527\ndriver = { gas = 'He', length = 3, driven_length = 6 }")
            .at("ideal_test_time")
            .value() == near(0.004554979, 1e-3));
  CHECK_REFUSED(file_error, "lighter or a hotter",
                frozen_shot(perfect_air + "shock_mach_number = 7\ndriver.gas = 'air'"));
}

TEST_CASE("real and mixed drivers, their test times and their tailoring") {
  for (const auto& [name, fraction] :
       {std::pair<std::string, double>{"N2", 0.204848}, {"Ar", 0.1187343}}) {
    const auto argon = frozen_shot(
        "gas = 'Ar'\nfill_pressure = 1e4\nfill_temperature = 295\nshock_mach_number = 2.5\ndriver "
        "= { gas = 'He', length = 1.5, driven_length = 6, tailor_with = '" +
        name + "' }");
    CHECK(argon.at("time_to_contact_wave").value() == near(0.003760352, 1e-4));
    CHECK(argon.at("ideal_test_time").value() == near(0.0005345692, 1e-4));
    CHECK(argon.at("tailoring_fraction_" + name).value() == near(fraction, 1e-3));
  }
  CHECK(frozen_shot(methane_shot + "driver.gas = { He = 0.8, N2 = 0.2 }")
            .at("driver_pressure_ratio")
            .value() == near(50.51321, 5e-4));
  const auto hot = frozen_shot(
      "fill_pressure = 1e4\nfill_temperature = 295\nshock_speed = 700\ndriver = { gas = 'CO2', "
      "temperature = 500 }");
  CHECK(hot.at("driver_pressure_ratio").value() == near(26.91223, 5e-4));
  CHECK(hot.at("expanded_driver_temperature").value() == near(353.6586, 5e-4));
}

TEST_CASE("a campaign of mixtures and timers has a row for each shot, and is no set of repeats") {
  const auto campaign =
      record_from("x,a [us],b [us]\n0,500,500\n0.03,588.2353,588.2353\n", {.time_column = "none"});
  const auto found = lab::run_shock_campaign(lab::parse_settings(R"(
      chemistry = "frozen"
      gas = { C2H4 = { column = "x", bias = "1 %" }, O2 = 0.09, Ar = "balance" }
      fill_pressure = "10 kPa"
      fill_temperature = 295
      shock_speed = { spacings = [0.5, 0.5], intervals = [{ column = "a" }, { column = "b" }] })"),
                                             campaign, {.wide = true});
  const auto table = am::to_table(found.table);
  REQUIRE(table.rows.size() == 2);
  const auto column =
      std::ranges::find(table.columns, "reflected_temperature [K]") - table.columns.begin();
  CHECK(std::get<double>(table.rows[1].at(static_cast<std::size_t>(column))) ==
        near(1481.982, 2e-4));
  CHECK_FALSE(mentions(found.summary, "interval of one shot"));
}

TEST_CASE("Zhang's chain gives the sensitivity from stated arrivals, and from traces") {
  const auto one = lab::run_calibration_chain(lab::parse_settings(R"(
      gas = { gamma = 1.4, molar_mass = "28.9647 g/mol" }
      fill_pressure = { value = "101.3 kPa", bias = "0.2 kPa" }
      fill_temperature = { value = "293.15 K", bias = "1 K" }
      gauge = { wall = "end", output = { value = "1.285 V", bias = "0.005 V" } }
      [shock_speed]
      attenuation = 0
      stations = [{ position = 0, arrival = { value = "1000 us", precision = "2 us" } },
                  { position = { value = "500 mm", bias = "0.5 mm" }, arrival = { value = "2080 us", precision = "2 us" } }])"),
                                              nullptr);
  CHECK(one.at("shock_mach_number").value() == near(1.348822, 1e-5));
  CHECK(one.at("sensitivity").value() == near(205029.9, 2e-5));
  CHECK(one.at("sensitivity").expanded_uncertainty() == near(3791.47, 0.005));

  const auto shots = lab::load_campaign(example("gauge_shots.csv"));
  const auto traced = lab::run_calibration_chain(lab::load_settings(example("gauge.toml")), &shots);
  const auto mean = traced.at("mean_sensitivity");
  CHECK(mean.value() == within(mean.expanded_uncertainty(), 205e3));
  // The thermometer and the spacing alone give 0.93 and 0.55 %, however many shots there are.
  CHECK(mean.bias_limit() > 205e3 * std::hypot(0.0093, 0.0055));
  CHECK(am::correlation(traced.at("pressure_step[1]"), traced.at("pressure_step[2]")) > 0.2);
}

TEST_CASE("a gauge that droops is read at the front, with a warning") {
  const scratch_folder folder;
  std::filesystem::copy(example("gauge.toml"), folder / "gauge.toml");
  for (const char* name : {"gauge_shot1.csv", "gauge_shot2.csv", "gauge_shot3.csv"}) {
    auto shot = lab::load_record(example(name));
    double lost = 0;
    for (double& x : am::row_of(shot.samples, 2)) {  // an AC coupling of 10 ms
      x -= lost;
      lost += x / (0.01 * shot.required_rate());
    }
    lab::save_record(folder / name, shot);
  }
  const auto shots = lab::load_campaign(example("gauge_shots.csv"));
  const auto found = lab::run_calibration_chain(lab::load_settings(folder / "gauge.toml"), &shots);
  CHECK(found.warnings.has("plateau_creeps"));
  CHECK(found.at("mean_sensitivity").value() ==
        within(found.at("mean_sensitivity").expanded_uncertainty(), 205e3));
}

TEST_CASE("a step's table lets correct restore the step") {
  const auto trace = lab::load_record(example("step.csv"));
  std::ostringstream table;
  lab::write_csv(table, lab::run_step_response(trace));
  const auto gauge = lab::load_response(lab::input_file("gauge.csv", table.str()));
  const auto restored =
      lab::run_correct({}, trace,
                       {.response = gauge, .cutoff = 30e3, .shape = am::roll_off::gaussian})
          .record;
  const auto step = lab::run_step(trace);
  CHECK(std::ranges::max(am::row_of(restored.samples, 0)) ==
        near((step.at("baseline") + step.at("plateau")).value(), 0.03));
}

TEST_CASE("a blast goes through Zhang's budget, whose overshoot is for the recorded peak alone") {
  auto trace = lab::load_record(example("blast.csv"));
  const auto gauge = lab::read_transducer(
      lab::parse_settings("natural_frequency = '25 kHz'\ndamping_ratio = 0.08\nbudget = { "
                          "overshoots = ['9.4 %'], flash = '3 %' }"));
  const auto found = lab::run_blast(trace, {.gauge = gauge});
  CHECK(found.at("fitted_peak").value() ==
        within(found.at("fitted_peak").expanded_uncertainty(), 80));
  CHECK(found.at("second_shock_time").value() == within(1e-5, 4.3e-3));
  CHECK((found.at("peak_pressure") / found.at("fitted_peak")).expanded_uncertainty() ==
        near(0.03, 1e-6));
  CHECK((found.at("recorded_peak_pressure") / found.at("recorded_peak")).expanded_uncertainty() ==
        near(std::hypot(0.03, 0.094), 1e-6));
}

TEST_CASE("a thin film gives its flux in any unit, and beside a tunnel's predicted one") {
  auto film = lab::load_record(example("thin_film.csv"));
  const auto product = am::measure("e", 1700, am::bias(85));
  CHECK(lab::run_heat_flux(film, {product}).at("mean_heat_flux").value() == near(1e6, 0.005));
  film.channels[0].unit = "mV";
  CHECK(lab::run_heat_flux(film, {product, 500.0}).at("mean_heat_flux").value() ==
        near(5e5, 0.005));
  CHECK_REFUSED(file_error, "K/V", lab::run_heat_flux(film, {product}));

  const auto shot = lab::run_tunnel(lab::parse_settings(
      contents_of(example("t4_shot.toml")) +
      "\n[nose]\nradius = '10 mm'\n[test_window]\nstart = '0.5 ms'\nend = '1.5 "
      "ms'\n[heat_flux]\nthermal_product = { value = 1700, bias = '5 %' }\ntrace = '" +
      example("thin_film.csv").string() + "'"));
  CHECK(shot.at("measured_heat_flux").value() == near(1e6, 0.005));
  CHECK((shot.at("measured_over_predicted_heat_flux") * shot.at("stagnation_heat_flux"))
            .bias_limit() == near(5e4, 0.01));
}
