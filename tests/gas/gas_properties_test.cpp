#include "../support.hpp"

#include <aerometry/gas/gas_properties.hpp>

TEST_CASE("air at sea level has the properties of McCarthy and Jones's equations") {
  const am::gas_properties<double> air{.pressure = 101325, .temperature = 15_degC};
  // Their Eqs. 20-27 as benchmarks/peers.py evaluates them, with R = 287.04 and γ = 1.4.
  CHECK(air.heat_capacity() == near(1004.236, 1e-6));
  CHECK(air.conductivity() == near(0.0253144, 2e-6));
  CHECK(air.viscosity() == near(1.789380e-5, 1e-6));
  CHECK(air.prandtl_number() == near(0.709856, 1e-6));
  CHECK(air.sound_speed() == near(340.2864, 1e-6));
  CHECK(air.warnings().empty());
  CHECK(mentions(am::gas_properties<double>{2e6, 300}.warnings(), "1 MPa"));
  CHECK_REFUSED(input_error, "temperature is 20 K", am::gas_properties<double>{1e5, 20}.validate());
}

TEST_CASE("the other gases have their handbook properties at 300 K") {
  // Conductivity is NASA CEA's fit, evaluated apart in NumPy, so it checks the evaluation and the
  // unit only. Viscosity and γ are rounded as handbooks give them.
  const std::vector<std::tuple<am::gas, double, double, double>> cases{
      {am::gas::nitrogen, 26.150e-3, 17.9e-6, 1.40},
      {am::gas::argon, 17.794e-3, 22.7e-6, 1.667},
      {am::gas::helium, 155.71e-3, 19.9e-6, 1.667},
      {am::gas::carbon_dioxide, 16.614e-3, 15.0e-6, 1.29}};
  for (const auto& [kind, conductivity, viscosity, gamma] : cases) {
    const am::gas_properties<double> gas{1e5, 300, kind};
    CHECK(gas.conductivity() == near(conductivity, 1e-4));
    CHECK(gas.viscosity() == near(viscosity, 0.01));
    CHECK(gas.heat_capacity_ratio() == near(gamma, 0.003));
  }
  const am::gas_properties<double> own{1e5, 300, am::custom_gas<double>{0.04, 1.25, 2e-5, 0.02}};
  CHECK(own.prandtl_number() == near(1e-3 * 5 * 8.31451 / 0.04));
}
