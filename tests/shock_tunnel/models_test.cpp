#include "shots.hpp"

#include <fstream>
#include <map>

namespace {

using named_values = std::map<std::string, double>;

const am::shot<double> shot_11311{200e3, 300, 1679, 19.33e6, 202965.0};

am::tunnel_model model_11311(am::nozzle_model nozzle) {
  std::vector<am::contour_point> points;
  for (const auto& [x, diameter] : {std::pair{0.0, 21.0},
                                    {5.126, 22},
                                    {10.21, 24.3},
                                    {20.08, 30.3},
                                    {50.23, 51.8},
                                    {100.3, 85.5},
                                    {200.4, 135.9},
                                    {400.6, 200.5},
                                    {600, 238.9},
                                    {801.2, 262.6},
                                    {1000, 273.2}}) {
    points.push_back({x / 1000, diameter / 1000});
  }
  return {am::gas_mixture({{"N2", 0.79}, {"O2", 0.21}}), nozzle, am::nozzle_contour(points),
          am::rate_set::gupta1990, 0.94};
}

/// Mee 1993, Table 1.
const std::array<am::shot<double>, 4> mee_shots{{{100000, 297, 1676, 1.23e+07, 171000},
                                                 {256000, 297, 1819, 3.59e+07, 517000},
                                                 {62000, 297, 3348, 3.9e+07, 591000},
                                                 {40000, 297, 3785, 3.82e+07, 562000}}};

named_values two_temperature_case(const std::string& name) {
  const bool mee = mentions(name, "mee");
  auto model = mee ? am::tunnel_model{.nozzle = am::nozzle_model::two_temperature}
                   : model_11311(am::nozzle_model::two_temperature);
  model.relaxation = mentions(name, "park_no")       ? am::relaxation_set::park1993_with_no
                     : mentions(name, "correlation") ? am::relaxation_set::millikan_white
                                                     : am::relaxation_set::park1993;
  const auto c =
      am::test_conditions(mee ? mee_shots.at(std::stoul(name.substr(6)) - 1) : shot_11311, model);
  const auto& exit = c.exit;
  const double vibrational = c.vibrational_temperature.value_or(0);
  // nenzf1d's γ has each species' whole heat capacity at Tv.
  double capacity = 0;
  for (std::size_t j = 0; j < model.test_gas.size(); ++j) {
    capacity += exit.amounts[j] *
                am::standard_properties(model.test_gas.all_species()[j], vibrational).heat_capacity;
  }
  const double gamma = capacity / (capacity - exit.total_amount());
  return {{"Te", exit.temperature},
          {"Tv", vibrational},
          {"Pe", exit.pressure},
          {"rhoe", exit.density},
          {"u", exit.speed},
          {"M", exit.mach_number()},
          {"M_nenzf1d", exit.speed / std::sqrt(gamma * exit.pressure / exit.density)}};
}

named_values shock_case(const std::string& name) {
  const std::map<std::string, std::pair<named_values, am::tube_shot<double>>> cases{
      {"ion_air", {{{"N2", 0.7811}, {"O2", 0.2096}, {"Ar", 0.0093}}, {59, 283, 11296}}},
      {"ion_argon", {{{"Ar", 1}}, {1000, 295, 4000}}},
      {"ion_h2_he", {{{"H2", 0.85}, {"He", 0.15}}, {100, 295, 25000}}},
      {"ion_co2", {{{"CO2", 0.96}, {"N2", 0.04}}, {30, 295, 10000}}},
      {"frozen_reactive", {{{"H2", 0.02}, {"O2", 0.01}, {"Ar", 0.97}}, {1e4, 295, 800}}},
      {"frozen_argon", {{{"Ar", 1}}, {5000, 295, 1500}}},
      {"frozen_nitrogen", {{{"N2", 1}}, {5000, 295, 3000}}}};
  const auto& [gas, shot] = cases.at(name.substr(0, name.find("_huber")));
  const bool ions = name.starts_with("ion");
  const am::shock_model model{am::gas_mixture(gas),
                              ions ? am::shock_chemistry::equilibrium : am::shock_chemistry::frozen,
                              ions};
  const auto c = am::shock_states(shot, model);
  named_values values{{"u2", c.incident.speed}, {"Ur", c.reflected_shock_speed}};
  for (const auto& [number, state] :
       {std::pair<std::string, am::gas_state<double>>{"2", c.incident},
        {"5", c.reflected.value_or(c.fill)}}) {
    values.insert({{"P" + number, state.pressure},
                   {"T" + number, state.temperature},
                   {"rho" + number, state.density},
                   {"x_e" + number, state.mole_fraction(model.mixture(), "e-")}});
  }
  return values;
}

/// The references are for undissociated gas, so a species of one's own stands in, which cannot
/// react.
named_values dense_case(const std::string& name) {
  const am::gas_mixture real(mentions(name, "air") ? am::gas::air : am::gas::nitrogen);
  auto inert = am::built_in_species("N2");
  inert.name = "X2";
  inert.atoms = {{"X", 2}};
  inert.molar_mass = mentions(name, "air") ? 0.028959 : inert.molar_mass;
  const am::gas_mixture ideal({{"X2", 1}}, {inert});
  const double pressure = 1e6 * std::stod(name.substr(name.find('_', 6) + 1));
  const double temperature = std::stod(name.substr(name.rfind('_') + 1));
  const auto plain = am::equilibrium_at_temperature(ideal, pressure, temperature);
  const auto dense = am::equilibrium_at_temperature(
      ideal.with_covolume(real.fitted_covolume().value_or(am::covolume{})), pressure, temperature);
  return {{"Z", plain.density / dense.density}, {"h_departure", dense.enthalpy - plain.enthalpy}};
}

named_values heat_case(const std::string& name) {
  const auto c = am::test_conditions(mee_shots[2]);
  const double wall = am::unreacted_state<double>({}, 1e5, 300).enthalpy;
  const auto found =
      name == "heat_mee3"
          ? am::stagnation_heat_flux<double>({}, {c.pitot_pressure, c.supply.enthalpy}, {0.01})
          : am::stagnation_heat_flux<double>(
                {}, {3.1459e-4 * 3535 * 3535, wall + 3535.0 * 3535 / 2}, {1});
  return {{"q", found.heat_flux}};
}

}  // namespace

TEST_CASE("two temperatures, ions, frozen shocks, dense gas and heat flux meet their references") {
  std::ifstream file(AEROMETRY_SOURCE "/tests/data/shock_models.txt");
  std::string name;
  std::getline(file, name);
  std::map<std::string, named_values> cases;
  int compared = 0;
  double expected = 0;
  double tolerance = 0;
  for (std::string quantity; file >> name >> quantity >> expected >> tolerance; ++compared) {
    INFO(name, ": ", quantity);
    if (!cases.contains(name)) {
      cases[name] = (name.starts_with("2t")      ? two_temperature_case
                     : name.starts_with("dense") ? dense_case
                     : name.starts_with("heat")  ? heat_case
                                                 : shock_case)(name);
    }
    CHECK(cases[name].at(quantity) == near(expected, tolerance));
  }
  CHECK(compared == 144);
}

TEST_CASE("a nozzle model in doubt tells how far it is off, and which one helps") {
  CHECK(mentions(am::test_conditions(mee_shots[3], {.check = am::nozzle_check::run}).warnings,
                 "at 2585 K; nozzle_model = \"finite-rate\" gives 1901 K"));
  auto model = model_11311(am::nozzle_model::finite_rate);
  CHECK(mentions(am::test_conditions(shot_11311, model).warnings,
                 "%. nozzle_model = \"two-temperature\""));
  model.check = am::nozzle_check::run;
  CHECK(mentions(am::test_conditions(shot_11311, model).warnings,
                 "at 251 K; nozzle_model = \"two-temperature\" gives 220 K"));
  // The estimate is within a factor of 2 of what the finest model finds.
  for (const auto& shot : mee_shots) {
    const auto outcomes = am::compare_nozzle_models(shot);
    const auto of = [&](std::size_t k) {
      return outcomes[k].conditions.value_or(am::tunnel_conditions<double>{});
    };
    const auto warning = of(0).warnings.at(1);
    const double estimate = std::stod(warning.substr(warning.find("roughly") + 8)) / 100;
    CHECK(std::log(estimate / (of(0).exit.temperature / of(3).exit.temperature - 1)) ==
          within(std::log(2.0), 0));
  }
  // Cold helium has nothing to freeze.
  const am::shot<double> helium{
      .supply_pressure = 5e5, .area_ratio = 1.2, .supply_temperature = 600};
  CHECK(am::test_conditions(helium, {.test_gas = am::gas::helium}).warnings.empty());
}

TEST_CASE("a dense supply warns, and a nozzle with rates keeps its entropy where nothing reacts") {
  const am::shot<double> shot{1e6, 296, 1350, 1e8, 8e5};
  am::tunnel_model model{
      .test_gas = am::gas::nitrogen, .pitot_coefficient = 0.93, .allow_cold_exit = true};
  model.check = am::nozzle_check::run;
  CHECK(mentions(am::test_conditions(shot, model).warnings,
                 "dense gas: the ideal-gas law overstates its density by about 18 %"));
  model.dense_gas = true;
  const auto dense = am::test_conditions(shot, model);
  CHECK_FALSE(mentions(dense.warnings, "dense gas"));
  // a² = ∂p/∂ρ along the isentrope.
  const auto density = [&](double pressure) {
    return am::equilibrium_at_entropy(model.mixture(), pressure, dense.supply.entropy).density;
  };
  CHECK(central_difference(density, 1e8, 1e4) ==
        near(1 / am::square(dense.supply.sound_speed), 1e-6));
  model.nozzle = am::nozzle_model::finite_rate;
  CHECK(am::test_conditions(shot, model).exit.temperature == near(dense.exit.temperature, 1e-4));
  CHECK(mentions(am::test_conditions<double>(
                     {.supply_pressure = 1e7, .area_ratio = 5, .supply_temperature = 400}, model)
                     .warnings,
                 "outside the dense gas fit"));
  CHECK_REFUSED(input_error, "dense_gas has a fit only",
                am::test_conditions(shot, {.test_gas = am::gas::argon, .dense_gas = true}));
}

TEST_CASE("a cold supply warns of its real gas, and a wet one of condensation") {
  const auto warnings = [](const am::gas_mixture& gas, double pressure) {
    return am::test_conditions<double>(
               {.supply_pressure = pressure, .area_ratio = 1.176, .supply_temperature = 300}, {gas})
        .warnings;
  };
  // CoolProp 7.1 gives Z = 0.950 for CO₂ at 10 bar, and 0.995 for air at 20 bar.
  CHECK(mentions(warnings(am::gas::carbon_dioxide, 1e6), "understates its density by roughly 4."));
  CHECK(warnings(am::gas::air, 2e6).empty());
  CHECK(mentions(warnings(am::gas_mixture({{"N2", 0.985}, {"H2O", 0.015}}), 1e5),
                 "supersaturated with H2O"));
}

TEST_CASE("a start from the supply gives the perfect gas's nozzle, with its sensitivities") {
  const auto temperature = am::measure("T0", 900.0);
  const auto c = am::test_conditions<am::measured<double>>(
      {.supply_pressure = 1e5, .area_ratio = 3.0, .supply_temperature = temperature},
      {.test_gas = am::gas::argon});
  // With γ = 5/3, A/A* = (3 + M²)² / (16 M), which is 3 at Mach 3, where T = T₀/4.
  CHECK(c.exit.mach_number().value() == near(3, 1e-7));
  CHECK(am::sensitivity(c.exit.temperature, temperature) == near(0.25, 1e-7));
  CHECK_FALSE(c.has_shocks());
  CHECK_REFUSED(input_error, "either a supply temperature",
                am::test_conditions<double>({1e4, 295, 900, 1e5, {}, 3, 900}));
}

TEST_CASE(
    "a reactive fill warns with the frozen state, and a wanted state has exact sensitivities") {
  const am::gas_mixture fill({{"H2", 0.02}, {"O2", 0.01}, {"Ar", 0.97}});
  const std::string frozen = "With chemistry = \"frozen\" it is 1474 K and 286 kPa";
  CHECK(
      mentions(am::test_conditions<double>({1e4, 295, 800, 2e5, {}, 2}, {fill}).warnings, frozen));
  CHECK(mentions(am::shock_states<double>({1e4, 295, 800}, {fill}).warnings, frozen));
  // Half as much fuel hardly changes T₅, but lowers p₅ by a quarter.
  CHECK(
      mentions(am::shock_states<double>(
                   {1e4, 295, 800}, {am::gas_mixture({{"H2", 0.01}, {"O2", 0.005}, {"Ar", 0.985}})})
                   .warnings,
               "reactive"));
  const am::shock_model model{fill, am::shock_chemistry::frozen};
  CHECK(am::shock_states<double>({1e4, 295, 800}, model).warnings.empty());

  const auto x = labelled({1473.929, 285645.9, 295});
  using enum am::shock_quantity;
  const auto run = am::shot_for<am::measured<double>>(
      {.fill_temperature = x[2],
       .wanted = {{reflected_temperature, x[0]}, {reflected_pressure, x[1]}}},
      model);
  CHECK(run.shock_speed.value() == near(800, 1e-5));
  CHECK(run.fill_pressure.value() == near(1e4, 1e-5));
  const auto reached =
      am::shock_states(run, model).reflected.value_or(am::gas_state<am::measured<double>>{});
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(am::relative_sensitivity(reached.temperature, x[i]) == within(1e-9, i == 0 ? 1 : 0));
    CHECK(am::relative_sensitivity(reached.pressure, x[i]) == within(1e-9, i == 1 ? 1 : 0));
  }
  CHECK(
      am::shot_for<double>({{}, 295, 800, {{incident_pressure, 74497.47}}}, model).fill_pressure ==
      near(1e4, 1e-5));
  CHECK_REFUSED(input_error, "wanted state: no shock gives it",
                am::shot_for<double>({1e4, 295, {}, {{reflected_temperature, 200}}}, model));
}

TEST_CASE("traces in air are carried along with a warning, and change little") {
  const auto dry = am::test_conditions(mee_shots[3], {.nozzle = am::nozzle_model::finite_rate});
  for (const std::string trace : {"CO2", "He", "H2O"}) {
    const am::tunnel_model model{
        am::gas_mixture({{"N2", 0.7808}, {"O2", 0.2095}, {"Ar", 0.0093}, {trace, 4e-4}}),
        am::nozzle_model::finite_rate};
    const auto c = am::test_conditions(mee_shots[3], model);
    CHECK(c.exit.temperature == near(dry.exit.temperature, 2e-3));
    CHECK(mentions(c.warnings, "no rates for " + trace));
  }
  const am::gas_mixture humid({{"N2", 0.78}, {"O2", 0.21}, {"H2O", 0.01}});
  CHECK(mentions(am::test_conditions(mee_shots[3], {humid}).warnings, "H2O is beyond its fits"));
  CHECK_REFUSED(input_error, "outside the fits of H2O",
                am::equilibrium_at_temperature(am::gas_mixture({{"H2O", 1.0}}), 1e8, 6500));
  CHECK_REFUSED(
      input_error, "no rates for CO2",
      am::test_conditions(mee_shots[3], {am::gas::carbon_dioxide, am::nozzle_model::finite_rate}));
}

TEST_CASE("a mixture's viscosity is that of published values") {
  const auto viscosity = [](const am::gas_mixture& gas, double temperature) {
    auto state = am::unreacted_state(gas, 1e5, 300.0);
    state.temperature = temperature;
    return 1e6 * am::mixture_viscosity(gas, state);
  };
  // CoolProp 7.1 at 1 kPa, which follows Lemmon and Jacobsen for air and nitrogen.
  CHECK(viscosity({}, 1500) == near(56.322, 0.015));
  CHECK(viscosity({}, 300) == near(18.523, 0.015));
  CHECK(viscosity({}, 100) == near(7.0957, 0.03));
  CHECK(viscosity(am::gas::nitrogen, 65) == near(4.4968, 0.01));
  CHECK(viscosity(am::gas::helium, 20) == near(3.5420, 0.01));
  // Wilke's rule for two equal parts of very unlike mass, written out.
  const double light = viscosity(am::gas::helium, 300);
  const double heavy = viscosity(am::gas::argon, 300);
  const double masses = 4.002602 / 39.948;
  const double phi =
      am::square(1 + std::sqrt(light / heavy) / std::pow(masses, 0.25)) / std::sqrt(8 + 8 * masses);
  CHECK(viscosity(am::gas_mixture({{"He", 1.0}, {"Ar", 1.0}}), 300) ==
        near(light / (1 + phi) + heavy / (1 + phi * heavy / light * masses), 1e-9));
}
