#include "shots.hpp"

#include <fstream>
#include <map>
#include <sstream>

namespace {

using quantity_map = std::map<std::string, am::measured<double>>;

quantity_map reference_quantities(const am::measured_conditions& c, const am::gas_mixture& gas) {
  const auto cone = am::cone_drag(c.exit);
  quantity_map all{{"Ts", c.supply.temperature},
                   {"Te", c.exit.temperature},
                   {"Pe", c.exit.pressure},
                   {"rhoe", c.exit.density},
                   {"u", c.exit.speed},
                   {"M", c.exit.mach_number()},
                   {"gamma", c.exit.gamma()},
                   {"H0", c.stagnation_enthalpy},
                   {"H0_minus_h1", c.supply.enthalpy - c.fill.enthalpy},
                   {"M_frozen", c.exit.speed / c.exit.frozen_sound_speed()},
                   {"gamma_frozen", c.exit.frozen_gamma()},
                   {"area_ratio", c.area_ratio},
                   {"pitot_over_rho_u2", c.pitot_pressure / (c.exit.mass_flux() * c.exit.speed)},
                   {"P2", c.incident.pressure},
                   {"T2", c.incident.temperature},
                   {"u2", c.incident.speed},
                   {"P5", c.reflected.pressure},
                   {"T5", c.reflected.temperature},
                   {"Ur", c.reflected_shock_speed},
                   {"rhos", c.supply.density},
                   {"P_throat", c.throat.pressure},
                   {"T_throat", c.throat.temperature},
                   {"drag_pressure", cone.pressure},
                   {"drag_friction", cone.friction},
                   {"drag", cone.drag()}};
  for (const auto& kind : gas.all_species()) {
    all["Y_" + kind.name] = c.exit.mass_fraction(gas, kind.name);
  }
  return all;
}

}  // namespace

TEST_CASE("the T4 conditions match a separate implementation in all three nozzle models") {
  std::ifstream file(AEROMETRY_SOURCE "/tests/data/shock_tunnel.txt");
  am::tunnel_model model;
  am::measured_list inputs;
  quantity_map ours;
  std::string shot;
  int compared = 0;
  for (std::string row; std::getline(file, row);) {
    std::istringstream fields(row);
    std::string name;
    fields >> name;
    if (name == "shot") {
      shot = row;
      std::array<double, 5> x{};
      fields >> name >> x[0] >> x[1] >> x[2] >> x[3] >> x[4];
      model.nozzle = name == "finite"   ? am::nozzle_model::finite_rate
                     : name == "frozen" ? am::nozzle_model::frozen
                                        : am::nozzle_model::equilibrium;
      inputs = labelled(x);
      ours = reference_quantities(am::test_conditions(shot_of<am::measured<double>>(inputs), model),
                                  model.test_gas);
    } else if (name != "#") {
      INFO(shot, ": ", name);
      const bool finite = model.nozzle == am::nozzle_model::finite_rate;
      double expected = 0;
      fields >> expected;
      // Trace mass fractions are compared to 1e-7 of the whole.
      CHECK(ours.at(name).value() ==
            within((finite ? 3e-3 : 5e-4) * expected + (name[0] == 'Y' ? 1e-7 : 0), expected));
      for (std::size_t i = 0; fields >> expected; ++i) {
        CHECK(am::relative_sensitivity(ours.at(name), inputs.at(i)) ==
              within(finite ? 0.01 : 0.003, expected));
      }
      ++compared;
    }
  }
  CHECK(compared == 372);
}

TEST_CASE("shocks agree with NASA CEA's example 7 and with the perfect gas when weak") {
  const am::tunnel_model burning{.test_gas =
                                     am::gas_mixture({{"H2", 0.05}, {"O2", 0.05}, {"Ar", 0.9}})};
  const auto c = am::test_conditions<double>({1333.22, 300, 1400, 9e4, {}, 4}, burning);
  CHECK(c.incident.temperature == near(2249.06, 1e-3));
  CHECK(c.reflected.pressure == near(92469, 1e-3));
  for (const double mach : {1.001, 1.05, 3.0}) {
    const double sound = std::sqrt(5.0 / 3 * 8.31451 * 297 / 4.002602e-3);
    const auto weak =
        am::test_conditions<double>({10, 297, mach * sound, 30, {}, 1.1},
                                    {.test_gas = am::gas::helium, .allow_cold_exit = true});
    CHECK(weak.incident.pressure - 10 == near(12.5 * (mach * mach - 1), 1e-7));
  }
}

TEST_CASE("a tabulated contour gives nenzf1d's result for T4 shot 10559") {
  std::vector<am::contour_point> points;
  for (const auto& [x, ratio] : {std::pair{0.0, 1.0},
                                 {0.15, 4},
                                 {0.28, 6.232},
                                 {0.468, 8.44},
                                 {0.671, 9.92},
                                 {0.984, 11.268}}) {
    points.push_back({x, 0.025 * ratio});
  }
  const am::tunnel_model model{am::gas_mixture({{"N2", 0.79}, {"O2", 0.21}}),
                               am::nozzle_model::finite_rate, am::nozzle_contour(points),
                               am::rate_set::gupta1990};
  const auto exit = am::test_conditions<double>({130e3, 300, 2434, 34.07e6, {}, 127}, model).exit;
  // nenzf1d has its own reverse rates, and a speed 0.4 % high.
  CHECK(exit.speed == near(3109.66, 0.01));
  CHECK(exit.temperature == near(669.5, 0.03));
  CHECK_REFUSED(input_error, "contour ends",
                am::test_conditions<double>({130e3, 300, 2434, 34.07e6, 1e4}, model));
}

TEST_CASE("a bad shot names its stage and cause, and a hot one warns of ionisation") {
  const auto run = [](double speed, double supply, double pitot) {
    return am::test_conditions<double>({4e4, 297, speed, supply, pitot});
  };
  CHECK_REFUSED(input_error, "incident shock: the shock is not supersonic", run(300, 38e6, 5e5));
  CHECK_REFUSED(input_error, "nozzle: the Pitot pressure of 4e+07 Pa cannot be reached",
                run(3785, 38e6, 4e7));
  CHECK_REFUSED(input_error, "cannot be reached", run(3785, 38e6, 1e-6));
  CHECK_REFUSED(input_error, "allow_cold_exit", run(1000, 2e6, 1e4));
  CHECK_REFUSED(input_error, "reflected shock: the temperature is", run(9000, 38e6, 5e5));
  // Ur of Mee's condition 4 in tests/data/shock_tunnel.txt.
  CHECK(run(3785, 38.2e6, 562e3).reflected_shock_speed == within(0.05, 764.1));
  CHECK_FALSE(mentions(run(3785, 38.2e6, 562e3).warnings, "ionisation"));
  CHECK(mentions(run(6000, 1e8, 1e6).warnings, "ionisation"));
  const auto c =
      am::test_conditions<double>({4e4, 297, 3785, 38.2e6, 562e3}, {.pitot_coefficient = 0.92});
  CHECK(0.92 * c.exit.mass_flux() * c.exit.speed == near(562e3, 1e-9));
}

TEST_CASE("a fill with more water vapour than it can hold is told") {
  // Water's vapour pressure at 295 K is 2.6 kPa (IAPWS).
  const am::shock_model wet{am::gas_mixture({{"H2O", 0.2}, {"Ar", 0.8}}),
                            am::shock_chemistry::frozen};
  CHECK(am::shock_states<double>({100e3, 295, 800}, wet).warnings.has("supersaturated"));
  CHECK(am::shock_states<double>({5e3, 295, 800}, wet).warnings.empty());
}

TEST_CASE("timings in whole microseconds that happen to lie on a line are told") {
  const auto stations = [](double resolution) {
    std::vector<am::timing_station> found;
    for (const double arrival : {0.0, 374e-6, 749e-6, 1125e-6}) {
      found.push_back({0.3 * static_cast<double>(found.size()),
                       am::measure("t", arrival, am::resolution(resolution))});
    }
    return found;
  };
  CHECK(am::warnings_of(am::shock_speed_at(1.05, stations(0)).speed).has("timing_errors_unknown"));
  CHECK(am::warnings_of(am::shock_speed_at(1.05, stations(1e-6)).speed).empty());
  CHECK(am::warnings_of(am::shock_speed_from({{0, 0}, {0.3, 375e-6}, {0.6, 750e-6}}).speed)
            .has("timing_errors_unknown"));
  CHECK_REFUSED(input_error, "wrong unit", am::shock_speed_at(1050, stations(0)));
}

TEST_CASE("at the end wall the larger of the scatter and the stated errors counts") {
  // By least squares through the speeds in closed form, and ±1 µs propagated through that line.
  const auto at_wall = [](std::size_t first, double limit, const am::measured<double>& scale = 1,
                          const am::measured<double>& late = 0) {
    constexpr std::array arrivals{0.0, 263.7e-6, 526.8e-6, 790.3e-6, 1054.7e-6};
    std::vector<am::timing_station> stations;
    for (std::size_t k = first; k < arrivals.size(); ++k) {
      const auto number = static_cast<double>(k);
      stations.push_back(
          {0.3048 * number,
           scale * am::measure("t", arrivals.at(k), am::precision(limit)) + number * late});
    }
    return am::shock_speed_at(1.572, stations).speed;
  };
  CHECK(at_wall(0, 0).value() == near(1152.518, 1e-6));
  CHECK(at_wall(0, 0).expanded_uncertainty() == near(15.14835, 0.002));
  CHECK(at_wall(0, 1e-6).expanded_uncertainty() == near(15.14835, 0.002));
  CHECK(at_wall(0, 1e-6).precision_limit() == near(7.708566, 0.002));
  CHECK(at_wall(0, 3e-6).expanded_uncertainty() == near(3 * 7.708566, 0.002));
  CHECK(at_wall(2, 1e-6).value() == near(1146.273, 1e-6));
  CHECK(at_wall(2, 1e-6).expanded_uncertainty() == near(23.30247, 0.002));
  // No residual shows the clock's rate, or a delay that every timer of about 264 µs shares.
  CHECK(at_wall(0, 1e-6, am::measure("clock", 1.0, am::bias(0.01))).expanded_uncertainty() ==
        near(std::hypot(15.14835, 11.52518), 0.002));
  CHECK(at_wall(0, 1e-6, 1, am::measure("delay", 0.0, am::bias(2.64e-6))).expanded_uncertainty() ==
        near(std::hypot(15.14835, 11.52518), 0.002));
}

TEST_CASE("a shot's inputs are built as in Mee's section 6") {
  const std::vector<am::timing_station> stations{{0, 0},
                                                 {1, 1 / 1790.0},
                                                 {2, 1 / 1790.0 + 1 / 1680.0},
                                                 {3, 1 / 1790.0 + 1 / 1680.0 + 1 / 1580.0}};
  const auto timing = am::shock_speed_from(stations);
  CHECK(timing.speed.value() == near(5050 / 3.0));
  CHECK(timing.speed.bias_limit() == near(105));
  // The speeds 1790, 1680 and 1580 lie about a line of slope -105, and miss it by 5/3, -10/3 and
  // 5/3.
  const auto at_wall = am::shock_speed_at(3.5, stations).speed;
  CHECK(at_wall.value() == near(5050 / 3.0 - 210));
  // Student's factor for 1 degree of freedom, the residuals' deviation, and the leverage at 2 m.
  CHECK(at_wall.expanded_uncertainty() ==
        near(12.7062 * std::sqrt(150) / 3 * std::sqrt(1 / 3.0 + 2), 1e-5));
  CHECK(am::warnings_of(timing.speed).empty());
  CHECK(
      mentions(am::warnings_of(am::shock_speed_from(stations, 0.01).speed), "stated attenuation"));
  CHECK(mentions(am::warnings_of(am::shock_speed_from({{0, 0}, {1, 1e-3}, {2, 1.9e-3}}).speed),
                 "do not fall"));
  const auto gauge = [](double value) {
    return am::measure("gauge", value, am::bias(am::percent(2)), am::bias(am::percent(7)));
  };
  CHECK(am::mean_of_gauges(gauge(100), gauge(100)).mean.expanded_uncertainty() ==
        near(std::sqrt(53 / 2.0)));
  CHECK(mentions(am::mean_of_gauges(gauge(100), gauge(120)).warnings, "differ"));
  // s = 1, so P is scipy.stats.t.ppf(0.975, 2).
  CHECK(am::from_survey("pitot", {9, 10, 11}).precision_limit() == near(4.302652730, 1e-9));
  // Table A1, nitrogen: 15 shots with a deviation of 3.5 % give ±7.5 %.
  CHECK(am::from_statistics("pitot", {15, 100, 3.5},
                            {am::scatter_of::one_reading, am::small_sample::student_t})
            .precision_limit() == within(0.05, 7.5));
}

TEST_CASE("the codes' uncertainty is apart in the budget, and gives 7 % on ρu²") {
  const auto exit = am::with_code_uncertainty(
                        am::test_conditions(am::measured_shot{4e4, 297, 3785, 38.2e6, 562e3}))
                        .exit;
  const auto relative = [](const am::measured<double>& x) {
    return x.expanded_uncertainty() / x.value();
  };
  CHECK(relative(exit.mass_flux() * exit.speed) == near(0.07));
  CHECK(relative(exit.mach_number()) == near(0.04));
  CHECK(am::budget(exit.pressure).rows.at(0).label == "code: static_pressure");
}

TEST_CASE("structured bindings see the members of release 0.1.0") {
  const am::shot<double> shot{4e4, 297, 3785, 38.2e6, 562e3};
  const am::tunnel_model model{.allow_cold_exit = true};
  const auto& [p1, t1, speed, supply_pressure, pitot_given, area_given] = shot;
  const auto& [gas, nozzle, contour, rates, coefficient, cold] = model;
  const auto [fill, incident, reflected, supply, throat, exit, reflected_speed, enthalpy, area,
              pitot, warnings] = am::test_conditions(shot, model);
  CHECK(cold);
  CHECK(pitot == *pitot_given);
  CHECK(supply.pressure == near(supply_pressure, 1e-9));
}
