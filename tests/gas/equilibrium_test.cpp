#include "../support.hpp"

#include <aerometry/gas.hpp>
#include <aerometry/uncertainty/measured.hpp>

TEST_CASE("the fits give the tabulated heat capacity and entropy at 298.15 K") {
  const auto nitrogen = am::standard_properties(am::built_in_species("N2"), 298.15);
  // J/(mol K), from a separate evaluation of the fits of NASA/TP-2002-211556.
  CHECK(nitrogen.heat_capacity * am::molar_gas_constant == within(1e-4, 29.1244));
  CHECK(nitrogen.entropy * am::molar_gas_constant == within(1e-4, 191.6097));
  // -Σ x (h(298.15 K) - h(0 K)) / Σ x M over N₂, O₂ and Ar, with that report's constants.
  CHECK(am::gas_mixture().enthalpy_at_zero() == within(50, -0.2987e6));
  CHECK_REFUSED(input_error, "not built in", am::gas_mixture({{"Rn", 1}, {"N2", 1}}));
}

TEST_CASE("nitrogen dissociates as the law of mass action says") {
  const am::gas_mixture nitrogen(am::gas::nitrogen);
  const auto potential = [](const char* name) {
    const auto each = am::standard_properties(am::built_in_species(name), 7000.0);
    return each.enthalpy - each.entropy;
  };
  const double constant = std::exp(potential("N2") - 2 * potential("N"));
  CHECK(am::equilibrium_at_temperature(nitrogen, 3e5, 7000.0).mass_fraction(nitrogen, "N") ==
        near(std::sqrt(constant / (constant + 4 * 3)), 1e-10));
}

TEST_CASE("cold gases with vanishing trace species stay as they are") {
  const std::vector<std::tuple<am::gas_mixture, double, double>> cases{
      {am::gas::air, 1e5, 300},    {am::gas::air, 4127, 416.4},
      {am::gas::air, 1e-6, 200},   {am::gas::carbon_dioxide, 1e5, 300},
      {am::gas::helium, 1e5, 297}, {am::gas_mixture({{"H2O", 2}, {"N2", 0.7}}), 202650, 550}};
  for (const auto& [gas, pressure, temperature] : cases) {
    const auto state = am::equilibrium_at_temperature(gas, pressure, temperature);
    const auto unreacted = am::unreacted_state(gas, pressure, temperature);
    CHECK(state.density == near(unreacted.density, 1e-9));
    CHECK(state.sound_speed == near(unreacted.sound_speed, 1e-7));
    CHECK(am::equilibrium_at_enthalpy(gas, pressure, state.enthalpy).temperature ==
          near(temperature, 1e-9));
  }
  CHECK(am::equilibrium_at_enthalpy(am::gas_mixture(), 1e5, 0.0).temperature == near(298.15, 1e-6));
}

TEST_CASE(
    "random states are found again from enthalpy and entropy, with the sound speed of the "
    "isentrope") {
  draws random(13);
  const std::vector<am::gas_mixture> gases{am::gas::air, am::gas::carbon_dioxide,
                                           am::gas_mixture({{"H2", 2}, {"O2", 1}, {"He", 1}}),
                                           am::gas_mixture({{"CO2", 1}, {"H2O", 2}, {"N2", 7}})};
  for (int trial = 0; trial < 400; ++trial) {
    const auto& gas = gases[random.below(gases.size())];
    const double pressure = random.log_uniform(1e-3, 1e8);
    const double temperature = random.log_uniform(210, gas.find("H2O") ? 5900 : 19000);
    INFO(pressure, " Pa, ", temperature, " K, trial ", trial);
    const auto state = am::equilibrium_at_temperature(gas, pressure, temperature);
    CHECK(am::equilibrium_at_enthalpy(gas, pressure, state.enthalpy).temperature ==
          near(temperature, 1e-8));
    const auto density = [&](double p) {
      return am::equilibrium_at_entropy(gas, p, state.entropy).density;
    };
    CHECK(central_difference(density, pressure, 1e-4 * pressure) ==
          near(1 / am::square(state.sound_speed), 1e-5));
    CHECK(state.sound_speed <= state.frozen_sound_speed() * (1 + 1e-9));
  }
}

TEST_CASE("a user's species joins the mixture, and measured values pass through") {
  const am::species neon{"Ne",
                         20.1797e-3,
                         {{"Ne", 1}},
                         6197.428,
                         {{200, 6000, {0, 0, 2.5, 0, 0, 0, 0, -745.375, 3.355}}}};
  const am::gas_mixture gas({{"Ne", 1}}, {neon});
  const auto temperature = am::measure("T", 1000.0, am::bias(10));
  const auto speed =
      am::equilibrium_at_temperature(gas, am::measured<double>(1e5), temperature).sound_speed;
  CHECK(speed.value() == near(std::sqrt(5.0 / 3 * 8.31451 * 1000 / 20.1797e-3), 1e-9));
  CHECK(am::relative_sensitivity(speed, temperature) == near(0.5, 1e-7));
  CHECK_REFUSED(input_error, "outside the fits of Ne",
                am::equilibrium_at_temperature(gas, 1e5, 7000.0));
}

TEST_CASE("moist air has the CIPM-2007 check values") {
  // The formula of Picard et al., Metrologia 45, evaluated apart in Python; the second at 730 mmHg.
  CHECK(am::air_density<double>({101325, 20_degC, 0.5}) == within(5e-7, 1.199314));
  CHECK(am::air_density<double>({730 * 133.322387415, 10_degC, 0.4}) == within(5e-6, 1.19569));
  CHECK(am::tsagi_density<double>({101325, 288.15, 0}, am::tsagi_standard_factor) == near(1.225));
  CHECK_REFUSED(input_error, "humidity", am::air_density<double>({101325, 293, 50}));
  CHECK_REFUSED(input_error, "°C", am::air_density<double>({101325, 20, 0.5}));
}
