#include "workspace.hpp"

TEST_CASE("velocity reduces a single reading, and a log with wind-off rows") {
  const workspace here;
  const std::string air =
      "atmospheric_pressure = \"101325 Pa\"\ntemperature = \"20 °C\"\nrelative_humidity = \"50 "
      "%\"\n";
  here.write("one.toml", air + R"(dynamic_pressure = { value = "100 Pa", bias = "1 Pa" })");
  const auto one = here.run("velocity one.toml --csv - --html one.html");
  const double speed = std::sqrt(200 * (1 - 100 / (2.8 * 101325)) / 1.199314);
  CHECK(one.cell("velocity_m_s") == near(speed, 1e-6));
  CHECK(one.cell("velocity_u95_m_s") == near(0.005 * speed, 1e-3));
  CHECK(mentions(here.read("one.html"), "Budget against speed"));

  here.write("log.toml", air + R"(dynamic_pressure = { column = "DP ", bias = "0.5 Pa" })");
  here.write("log.csv", "dp [hPa]\n1\n-0.001\n");
  const auto log = here.run("velocity log.toml log.csv --csv -");
  CHECK(log.cell("velocity_m_s") == near(speed, 1e-6));
  CHECK(log.out.ends_with("wind_off\n"));
  here.check_refused("velocity log.toml", "needs a table of readings");
  here.check_refused("velocity one.toml log.csv", "no quantity names a column");
  here.edit("one.toml", "\"50 %\"", "50", "bad.toml");
  here.check_refused("velocity bad.toml", "relative humidity is 5000 %");
}

TEST_CASE("velocity chains both calibrations and the redundant pressures") {
  const auto result = workspace().run("velocity velocity.toml velocity_log.csv");
  CHECK(mentions(result.out, "Field factor: 1.0067"));  // 1.002 × 85.3025 / 84.905
  CHECK(mentions(result.out, "anemometer\n"));
  CHECK(mentions(result.out, "residual of the pressures"));
}

TEST_CASE("calibrate gives the sensitivity of Zhang et al.") {
  const workspace here;
  const auto result =
      here.run("calibrate shots.csv --pressure-column pressure --output-column output --csv -");
  CHECK(result.cell("value", "sensitivity") == within(0.5, 204266));
  CHECK(result.cell("value", "sensitivity_sd") == within(0.005, 4834.32));
  CHECK(result.cell("value", "sensitivity_relative_u95") == within(5e-6, 0.04733));
  here.write("one.csv", "p (Pa),v (V)\n1.5,2.5\n");
  here.check_refused("calibrate one.csv --pressure-column p --output-column v", "single shot");
}

TEST_CASE("step saves a calibration that compensate applies, with the budget") {
  const workspace here;
  draws random(25);
  here.write("step.csv", csv_of("time (us),out (mV)", 3000, [&](int i) {
               const double angle = 2 * am::pi * 0.02 * std::max(i - 500.5, 0.0);
               const double ringing =
                   std::exp(-0.28 * angle) *
                   (std::cos(0.96 * angle) + 0.28 / 0.96 * std::sin(0.96 * angle));
               return std::array{1.0 * i, 500 * (1 - ringing) + 0.2 * random.normal()};
             }));
  const auto step = here.run("step step.csv --save dynamics.toml --csv - --html step.html");
  CHECK(step.cell("value", "natural_frequency") == near(20e3, 1e-3));
  CHECK(step.cell("value", "overshoot") == near(std::exp(-am::pi * 0.28 / 0.96), 2e-3));
  CHECK(step.cell("value", "arrival_time") == near(500.5e-6, 1e-4));
  CHECK(here.run("step step.csv --arrivals --csv -").cell("value", "arrival_time_1") ==
        within(4e-6, 503e-6));
  here.write("cal.toml", here.read("dynamics.toml") +
                             "[budget]\nsensitivity = { value = \"0.2 MPa/V\", precision = \"3 %\" "
                             "}\nflash = \"4 %\"\n");
  const auto result =
      here.run("compensate cal.toml step.csv --out trace.csv --csv - --html trace.html");
  CHECK(result.cell("value", "peak_pressure") == near(1e5, 0.005));
  CHECK(result.cell("u95", "peak_pressure") == near(5e3, 0.02));
  CHECK(mentions(here.read("trace.csv"), "time_s,out,out_u95"));
}

TEST_CASE("sine identifies a transducer from a table with no header") {
  const workspace here;
  here.write("sine.txt", csv_of("", 20, [](int i) {
               const double r = 0.07 * (i + 1);
               return std::array{1e4 * r, 2 / std::hypot(1 - r * r, 0.2 * r),
                                 -am::to_degrees(std::atan2(0.2 * r, 1 - r * r))};
             }));
  CHECK(here.run("sine sine.txt --csv -").cell("value", "damping_ratio") == near(0.1, 1e-8));
}

TEST_CASE("tunnel gives a shot's sensitivities, and a campaign goes on past a bad shot") {
  const workspace here;
  const auto shot = here.run("tunnel t4_shot.toml --csv - --html shot.html");
  CHECK(shot.cell("value", "supply_temperature") == near(7540, 0.01));  // Mee 1993, Tables 2 and 3
  CHECK(shot.cell("s_pitot_pressure", "static_pressure") ==
        within(0.08, 1.40));  // Mee 1993, Table 3
  CHECK(shot.cell("s_shock_speed", "supply_temperature") == within(0.003, 0.86349));  // tests/data
  here.edit("t4_shot.toml", "value = \"3785 m/s\"", "column = \"speed\"", "campaign.toml");
  here.write("campaign.csv", "shot,speed (km/s)\n11,0.2\n12,\n13,3.785\n");
  const auto campaign = here.run("tunnel campaign.toml campaign.csv --csv - --html campaign.html");
  CHECK(campaign.succeeded);
  CHECK(mentions(campaign.errors, "Shot 11 is left out: incident shock"));
  CHECK(mentions(campaign.errors, "Shot 12 is left out: its shock_speed is missing"));
  CHECK(campaign.cell("u95", "13,flow_speed") == near(shot.cell("u95", "flow_speed"), 1e-9));
}

TEST_CASE("tunnel compares the nozzle models, and gives the Reynolds number and heat flux") {
  const workspace here;
  here.edit("t4_shot.toml", "[cone]", "[nose]\nradius = '10 mm'\n[cone]", "nose.toml");
  here.edit("nose.toml", "finite-rate", "frozen", "nose.toml");
  const auto shot = here.run("tunnel nose.toml --compare-models --csv -");
  // From tests/data.
  CHECK(shot.cell("equilibrium", "static_temperature") == near(2585, 1e-3));
  CHECK(shot.cell("two_temperature", "static_temperature") == near(1887.2, 3e-3));
  CHECK(shot.cell("model_spread", "static_temperature") ==
        near((2585 - shot.cell("value", "static_temperature")) / 2, 1e-3));
  CHECK(shot.cell("value", "stagnation_heat_flux") ==
        near(0.1113 * std::sqrt(562e3 / 101325 / 0.01) * 13.9e6, 0.005));
  // CoolProp 7.1 gives air 66 µPa s at 1900 K.
  CHECK(shot.cell("finite_rate", "unit_reynolds_number") == near(0.0268 * 4653 / 66e-6, 0.03));
}

TEST_CASE("shock gives the states of a tube, the run for a wanted one, and a campaign") {
  const workspace here;
  const std::string fill =
      "gas = 'argon'\nfill_pressure = '1 kPa'\nfill_temperature = 295\nions = true\n";
  here.write("tube.toml", fill + "shock_speed = { column = 'Us', bias = '1 %' }");
  here.write("runs.csv", "Us (m/s)\n4000\n7000\n");
  const auto runs = here.run("shock tube.toml runs.csv --csv - --html runs.html");
  // From tests/data/shock_models.txt.
  CHECK(runs.cell("value", "1,reflected_temperature") == near(14904.44, 5e-4));
  CHECK(runs.cell("value", "1,incident_mole_fraction_e-") == near(0.04364366, 2e-3));
  CHECK(mentions(runs.errors, "Shot 2: There is no state behind the reflected shock"));
  here.write("wanted.toml", fill + "[wanted]\nincident_density = '0.086861 kg/m3'");
  CHECK(here.run("shock wanted.toml --csv -").cell("value", "shock_speed") == near(4000, 5e-4));
  here.write("both.toml", fill + "shock_speed = 900\n[wanted]\nincident_pressure = 1e4");
  here.check_refused("shock both.toml", "leave out shock_speed");
}

TEST_CASE("velocity with no humidity takes its whole range as an uncertainty") {
  const workspace here;
  here.write("dry.toml",
             "atmospheric_pressure = 101325\ntemperature = 293.15\ndynamic_pressure = 100");
  const auto result = here.run("velocity dry.toml --csv -");
  CHECK(mentions(result.errors, "anywhere from 0 to 100 %"));
  // Saturation takes 0.378 × 2339 / 101325 off the density, and half of that is added to the speed.
  CHECK(result.cell("velocity_u95_m_s") / result.cell("velocity_m_s") ==
        near(0.378 * 2339 / 101325 / 2 / std::sqrt(3.0), 0.02));
}
