#include "shots.hpp"

#include <cstdlib>
#include <map>
#include <set>

namespace {

/// The environment's AEROMETRY_SWEEP multiplies the number of shots.
int sweep_size(int usual) {
  const char* factor = std::getenv("AEROMETRY_SWEEP");  // NOLINT(concurrency-mt-unsafe)
  return usual * (factor != nullptr ? std::stoi(factor) : 1);
}

am::gas_mixture random_gas(draws& random, bool with_rates) {
  const std::vector<std::map<std::string, double>> gases{
      {{"N2", 0.7811}, {"O2", 0.2096}, {"Ar", 0.0093}},
      {{"N2", 1}},
      {{"N2", 0.78}, {"O2", 0.21}, {"H2O", 0.01}},
      {{"N2", 0.78}, {"O2", 0.2}, {"CO2", 0.001}, {"He", 0.019}},
      {{"O2", 0.3}, {"Ar", 0.7}},
      {{"Ar", 1}},
      {{"He", 1}},
      {{"CO2", 0.96}, {"N2", 0.04}},
      {{"H2", 0.85}, {"He", 0.15}},
      {{"H2", 0.04}, {"O2", 0.02}, {"Ar", 0.94}}};
  return am::gas_mixture(gases[random.below(with_rates ? 5 : gases.size())]);
}

am::shock_model random_tube(draws& random, bool with_rates) {
  am::shock_model model{random_gas(random, with_rates)};
  model.chemistry = static_cast<am::shock_chemistry>(!with_rates && random.below(4) == 0);
  model.ions = random.below(3) == 0;
  model.dense_gas = model.test_gas.fitted_covolume() && random.below(2) == 0;
  return model;
}

void check_elements(const am::gas_state<double>& state, const am::gas_mixture& gas) {
  std::map<std::string, double> excess;
  for (std::size_t j = 0; j < gas.size(); ++j) {
    for (const auto& [element, count] : gas.all_species()[j].atoms) {
      excess[element] += count * (state.amounts[j] - gas.initial_amounts()[j]);
    }
  }
  for (const auto& each : excess) {
    CHECK(each.second == within(1e-6, 0));
  }
  CHECK(state.sound_speed > 0);
}

/// The speeds are those into and out of the shock.
void check_jump(const am::gas_state<double>& a, double into, const am::gas_state<double>& b,
                double out) {
  CHECK(b.density * out == near(a.density * into, 1e-9));
  CHECK(b.pressure + b.density * out * out == near(a.pressure + a.density * into * into, 1e-6));
  CHECK(b.enthalpy + out * out / 2 == within(1e-6 * into * into, a.enthalpy + into * into / 2));
}

void check_shocks(const am::shock_conditions<double>& c, const am::gas_mixture& gas, double speed) {
  check_jump(c.fill, speed, c.incident, speed - c.incident.speed);
  check_elements(c.incident, gas);
  if (const auto& reflected = c.reflected) {
    check_jump(c.incident, c.incident.speed + c.reflected_shock_speed, *reflected,
               c.reflected_shock_speed);
    check_elements(*reflected, gas);
  }
}

void check_tunnel(const am::tunnel_conditions<double>& c, const am::tunnel_model& model,
                  double shock_speed) {
  const auto gas = model.mixture();
  if (c.has_shocks()) {
    check_shocks({c.fill, c.incident, c.reflected, c.reflected_shock_speed}, gas, shock_speed);
    CHECK(c.supply.entropy == near(c.reflected.entropy, 1e-7));
  }
  CHECK(c.throat.entropy == near(c.supply.entropy, 1e-7));
  CHECK(c.throat.mach_number() == near(1, 1e-5));
  // With mass and energy kept, a nozzle keeps momentum if only its rates make entropy.
  CHECK(c.exit.entropy >= c.supply.entropy * (1 - 1e-5));
  CHECK(c.exit.entropy <= c.supply.entropy * (model.has_rates() ? 1.2 : 1 + 1e-7));
  CHECK(c.exit.mass_flux() * c.area_ratio == near(c.throat.mass_flux(), 1e-7));
  CHECK(c.exit.total_enthalpy() == within(1e-7 * am::square(c.exit.speed), c.supply.enthalpy));
  check_elements(c.supply, gas);
  check_elements(c.exit, gas);
}

/// Any other refusal, and any solve_error, fails the sweep.
void check_refusal(const std::string& refusal) {
  const auto stage = refusal.substr(0, refusal.find(':'));
  const bool named =
      std::set<std::string>{"incident shock", "reflected shock", "nozzle supply", "nozzle"}
          .contains(stage);
  const bool in_range = mentions(refusal, "fit") || mentions(refusal, "not supersonic") ||
                        mentions(refusal, "cannot be reached") || mentions(refusal, "reactive");
  CHECK_MESSAGE((refusal == "no error" || (named && in_range)), refusal);
}

}  // namespace

TEST_CASE(
    "random tunnel shots conserve all that they must, and have the sensitivities of differences") {
  draws random(12);
  int solved = 0;
  const int shots = sweep_size(120);
  for (int trial = 0; trial < shots; ++trial) {
    am::tunnel_model model{.nozzle = static_cast<am::nozzle_model>(trial % 4),
                           .allow_cold_exit = true};
    const auto tube = random_tube(random, model.has_rates());
    model.test_gas = tube.test_gas;
    model.chemistry = tube.chemistry;
    model.ions = tube.ions;
    model.dense_gas = tube.dense_gas;
    model.relaxation = static_cast<am::relaxation_set>(random.below(3));
    const bool by_area = random.below(2) == 0;
    const bool from_supply = random.below(5) == 0;
    std::array<double, 5> x{random.log_uniform(1e2, 1e6), random.uniform(280, 310),
                            random.log_uniform(600, 8000)};
    x[3] = std::min(x[0] * am::square(x[2] / 340) * random.uniform(3, 9), 2e8);
    x[4] = by_area ? random.log_uniform(2, 1000) : x[3] * random.log_uniform(0.002, 0.3);
    x[1] = from_supply ? random.log_uniform(300, 15000) : x[1];
    const auto run = [&]<class Values>(const Values& values) {
      auto shot = shot_of<typename Values::value_type>(values, by_area);
      if (from_supply) {
        shot = {{}, {}, {}, values[3], shot.pitot_pressure, shot.area_ratio, values[1]};
      }
      return am::test_conditions(shot, model);
    };
    INFO("trial ", trial, ": ", x[0], " ", x[1], " ", x[2], " ", x[3], " ", x[4]);
    const std::size_t i = random.below(5);
    check_refusal(message_of([&] {
      check_tunnel(run(x), model, x[2]);
      const auto inputs = labelled(x);
      const auto found = run(inputs);
      const auto checked = [&](const auto& c) {
        return c.exit.temperature * c.vibrational_temperature.value_or(1.0);
      };
      const auto logarithm = [&](double log_input) {
        auto moved = x;
        moved[i] = std::exp(log_input);
        return std::log(checked(run(moved)));
      };
      // Adaptive integration leaves a noise of 1e-5 in the values, which a long step outgrows.
      const double exact = am::relative_sensitivity(checked(found), inputs[i]);
      const double allowed = (model.has_rates() ? 5e-3 : 1e-3) * (1 + std::abs(exact));
      double slope = central_difference(logarithm, std::log(x[i]), model.has_rates() ? 1e-3 : 1e-4);
      if (model.has_rates() && std::abs(slope - exact) > allowed) {
        slope = central_difference(logarithm, std::log(x[i]), 1e-2);
      }
      CHECK(exact == within(allowed, slope));
      ++solved;
    }));
  }
  MESSAGE(solved, " of ", shots, " tunnel shots are within range");
  CHECK(solved > 2 * shots / 3);
}

TEST_CASE("random shocks conserve all that they must, and are found again from their states") {
  draws random(13);
  int solved = 0;
  const int shots = sweep_size(80);
  for (int trial = 0; trial < shots; ++trial) {
    const auto model = random_tube(random, false);
    const double sound = am::unreacted_state(model.test_gas, 1e5, 295.0).sound_speed;
    const am::tube_shot<double> shot{random.log_uniform(5, 1e6), 295,
                                     sound * (1 + random.log_uniform(0.05, 40))};
    INFO("trial ", trial, ": ", shot.fill_pressure, " ", shot.shock_speed);
    check_refusal(message_of([&] {
      const auto states = am::shock_states(shot, model);
      check_shocks(states, model.mixture(), shot.shock_speed);
      using enum am::shock_quantity;
      am::shock_request<double> request{.fill_temperature = 295};
      request.wanted = {{incident_pressure, states.incident.pressure},
                        {incident_temperature, states.incident.temperature}};
      if (const auto& reflected = states.reflected) {
        request.wanted = {{reflected_pressure, reflected->pressure},
                          {reflected_temperature, reflected->temperature}};
      }
      const auto again = am::shot_for(request, model);
      CHECK(again.shock_speed == near(shot.shock_speed, 1e-5));
      CHECK(again.fill_pressure == near(shot.fill_pressure, 1e-5));
      ++solved;
    }));
  }
  MESSAGE(solved, " of ", shots, " shocks are within range");
  CHECK(solved > 2 * shots / 3);
}
