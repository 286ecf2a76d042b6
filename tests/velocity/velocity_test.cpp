#include "../support.hpp"

#include <aerometry/uncertainty.hpp>
#include <aerometry/velocity.hpp>

namespace {

am::velocity_inputs laboratory(am::per_row dynamic_pressure) {
  return {.dynamic_pressure = std::move(dynamic_pressure),
          .atmospheric_pressure = am::measure("P_a", 102.2_kPa, am::rectangular(3_hPa)),
          .temperature = am::measure("t", 21_degC, am::rectangular(0.2)),
          .relative_humidity = am::measure("psi", 0.4, am::rectangular(0.02))};
}

}  // namespace

TEST_CASE("the ambient contributions at 60 m/s are those of Babin et al., Table 1") {
  auto inputs = laboratory(2131.0);
  inputs.static_depression = 2131.0;
  const auto velocity = am::reduce_velocity(inputs, {am::density_model::tsagi}).velocity[0];
  const auto contribution = [&](const am::per_row& input) {
    return std::abs(am::sensitivity(velocity, input[0])) * input[0].standard_uncertainty();
  };
  REQUIRE(velocity.value() == within(0.02, 59.88));
  CHECK(contribution(inputs.atmospheric_pressure) == within(2e-4, 0.0516));
  CHECK(contribution(inputs.temperature) == within(1e-4, 0.0126));
  CHECK(contribution(inputs.relative_humidity) == within(1e-4, 0.0033));
}

TEST_CASE("the isentropic relation gives back the Mach number, where first order warns") {
  const double mach = 0.7;
  const am::flow_readings<double> flow{1e5 * (std::pow(1 + 0.2 * mach * mach, 3.5) - 1), 1e5,
                                       293.15, 0.3};
  CHECK(am::air_velocity(flow, {.correction = am::compressibility::isentropic}) ==
        near(mach * std::sqrt(1.4e5 / am::air_density(flow.air()))));
  CHECK(mentions(am::reduce_velocity(laboratory(flow.dynamic_pressure)).warnings, "isentropic"));
  auto evacuated = laboratory(2e3);  // 2 % of the atmosphere, but 10 % of the stream's pressure
  CHECK(!am::reduce_velocity(evacuated).warnings.has("compressible"));
  evacuated.static_depression = 8e4;
  CHECK(am::reduce_velocity(evacuated).warnings.has("compressible"));
  CHECK_REFUSED(input_error, "supersonic", am::reduce_velocity(laboratory(2e5)));
}

TEST_CASE("Eq. 8 arises from the engine, with the correlation that it omits") {
  for (const auto& [level, error, divisor] : {std::tuple{400.0, 0.95, 3.0}, {2000.0, 0.79, 2.0}}) {
    const auto read = [](const char* name, double value) {
      return am::tsagi_pressure_sensor(name).read(name, value);
    };
    const auto adjusted =
        am::adjust_pressures({read("P", level + 20), read("P0", 20), read("dP", level + 0.6)});
    const double scatter = 0.6 / divisor;
    const double variance =
        scatter * scatter + 5.0 / 9 * am::square(error / 1.96) + am::square(0.03 / 1.96) / 9;
    CHECK(adjusted.dynamic_pressure[0].value() == near(level + 0.4));
    CHECK(adjusted.static_depression[0].standard_uncertainty() == near(std::sqrt(variance), 1e-9));
    CHECK(adjusted.dynamic_pressure[0].standard_uncertainty() == near(std::sqrt(variance), 1e-9));
    CHECK(am::covariance(adjusted.static_depression[0], adjusted.dynamic_pressure[0]) ==
          near(4.0 / 9 * am::square(error / 1.96) - am::square(0.03 / 1.96) / 9 - scatter * scatter,
               1e-9));
    CHECK(adjusted.warnings.empty());
    CHECK(mentions(
        am::adjust_pressures({read("P", 20), read("P0", level + 20), read("dP", level)}).warnings,
        "swapped hoses"));
  }
}

TEST_CASE(
    "the chain down to 0.05 m/s traces back to the reference tube and agrees with Monte Carlo") {
  const auto lab = laboratory(0.0);
  const auto sensor = am::tsagi_pressure_sensor("sensor");
  const am::measured_list x{
      am::measure("reference tube", 1.002, am::bias(0.004)),
      am::from_statistics("dP_ref", {40, 5.52, 0.05}, {.sources = {am::bias(0.03)}}),
      am::from_statistics("dP_tunnel", {40, 5.47, 0.05}, {.sources = sensor.sources()}),
      sensor.read("dP", 5.5),
      lab.atmospheric_pressure[0],
      lab.temperature[0],
      lab.relative_humidity[0],
      am::from_statistics("V_TA", {40, 2.95, 0.02}),
      am::measure("reading", 0.05, am::precision(2e-4))};
  auto inputs = lab;
  inputs.dynamic_pressure = x[3];
  inputs.field_factor = am::field_factor(x[0], x[1], x[2]);
  inputs.anemometer = {x[8], am::anemometer_factor(am::reduce_velocity(inputs).velocity[0], x[7])};
  const auto staged = am::reduce_velocity(inputs);
  CHECK(staged.status[0] == am::row_status::anemometer);
  CHECK(am::relative_sensitivity(staged.velocity[0], x[0]) == near(0.5));
  CHECK(am::relative_sensitivity(staged.velocity[0], x[4]) == near(-0.5, 0.01));
  const auto drawn = am::monte_carlo(
      []<class T>(const std::vector<T>& v) {
        return am::anemometer_factor(am::air_velocity<T>({v[3], v[4], v[5], v[6],
                                                          am::field_factor(v[0], v[1], v[2])}),
                                     v[7]) *
               v[8];
      },
      {.trials = 100'000, .digits = 1}, x);
  CHECK(drawn.mean == near(staged.velocity[0].value(), 1e-4));
  CHECK(drawn.standard_uncertainty == near(staged.velocity[0].standard_uncertainty(), 0.015));
  CHECK(drawn.verdict.holds);
}

TEST_CASE("the mean of 280 readings shrinks only the random part") {
  const auto log = am::reduce_velocity(
      laboratory(am::measure_rows("dP", std::vector(280, 100.0), am::bias(0.5), am::precision(1))));
  CHECK(am::mean(log.velocity).bias_limit() == near(log.velocity[0].bias_limit(), 1e-10));
  CHECK(am::mean(log.velocity).precision_limit() ==
        near(log.velocity[0].value() * 0.005 / std::sqrt(280.0), 1e-3));
}

TEST_CASE("wind-off rows are flagged and do not stop the log") {
  const auto log = am::reduce_velocity(
      laboratory(am::measure_rows("dP", {0, -0.1, 0.3, -9, 100}, am::bias(0.5))));
  using enum am::row_status;
  CHECK((log.status == std::vector{wind_off, wind_off, near_zero, reversed, ok}));
  CHECK(log.velocity.values()(1) == 0);
  CHECK(log.velocity.limits().expanded(0) == near(std::sqrt(1 / log.density.values()(0)), 1e-6));
  CHECK(mentions(log.warnings, "first order does not hold"));
  CHECK(am::reduce_velocity(laboratory(0.0)).velocity[0].expanded_uncertainty() == 0);
}

TEST_CASE("a humidity or temperature in the wrong unit is named, with its row") {
  auto inputs = laboratory(100.0);
  inputs.relative_humidity = am::measure_rows("psi", {0.4, 1.01});
  CHECK_REFUSED(input_error, "row 2: the relative humidity is 101 %", am::reduce_velocity(inputs));
  inputs = laboratory(100.0);
  inputs.temperature = 294.0 + 273.15;
  CHECK_REFUSED(input_error, "wrong unit", am::reduce_velocity(inputs));
}

TEST_CASE("a dead anemometer does not override a clear dynamic pressure") {
  const auto log =
      am::reduce_velocity({.dynamic_pressure = am::measure_rows("dP", {960.0, 0.1}, am::bias(0.5)),
                           .atmospheric_pressure = 101'325.0,
                           .temperature = 293.15,
                           .relative_humidity = 0.0,
                           .anemometer = am::thermal_anemometer{
                               am::measure_rows("V", {0.0, -0.4}, am::bias(0.01)), 1.0}});
  // Bernoulli, with the density of dry air at 20 °C by CIPM-2007.
  CHECK(log.velocity.values()(0) == near(std::sqrt(2 * 960 / 1.2046), 0.003));
  CHECK(log.status[0] == am::row_status::inconsistent);
  CHECK(log.status[1] == am::row_status::anemometer);
  CHECK(mentions(log.warnings, "reads low"));
  CHECK(mentions(log.warnings, "reading is negative"));
}
