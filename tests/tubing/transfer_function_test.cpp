#include "hemisphere.hpp"

#include <aerometry/tubing.hpp>
#include <aerometry/tubing/detail/nearby_response.hpp>
#include <aerometry/uncertainty/budget.hpp>

namespace {

am::pressure_line<double> random_line(draws& random, double longest, double narrowest,
                                      double widest) {
  am::pressure_line<double> line{.ambient = {random.log_uniform(2e3, 9e5), random.uniform(220, 900),
                                             static_cast<am::gas>(random.below(5))},
                                 .tubes = {},
                                 .filter_time_constant = random.log_uniform(1e-6, 1e-3)};
  for (std::size_t j = 0, count = 1 + random.below(5); j < count; ++j) {
    line.tubes.push_back(
        {random.log_uniform(0.01, longest),
         random.log_uniform(narrowest, widest),
         {random.log_uniform(1e-10, 1e-6), random.uniform(1, 1.4), random.uniform(0.01, 0.1)}});
  }
  return line;
}

}  // namespace

TEST_CASE("the hemisphere line has the uncertainties of a 40-digit computation") {
  // From differences of Bergh and Tijdeman's recursion in 40 digits. SciPy gives the same digits,
  // by central differences of line_response in benchmarks/peers.py.
  // f, amplitude, B, P, phase, U95 of phase, U_H
  const std::vector<std::array<double, 8>> rows{
      {250, 0.8962343, 0.1024652, 0.004622898, -167.1317, 1.461654, 0.09523, 0.03712},
      {500, 1.068259, 0.2796221, 0.01013982, -310.6741, 5.864551, 0.10722, 0.26952},
      {1000, 0.7399804, 0.1915283, 0.004713719, -618.5495, 12.30441, 0.02285, -0.10457}};
  for (const auto& [frequency, amplitude, bias, precision, phase, phase_u95, real, imag] : rows) {
    const auto response = am::transfer_function(hemisphere_line(), {frequency});
    CHECK(response.amplitude.values()(0) == near(amplitude, 1e-6));
    CHECK(response.amplitude.limits().bias(0) == near(bias, 1e-6));
    CHECK(response.amplitude.limits().precision(0) == near(precision, 1e-6));
    CHECK(abs(response[0]).expanded_uncertainty() == near(std::hypot(bias, precision), 1e-6));
    CHECK(am::to_degrees(response.phase.values()(0)) == near(phase, 1e-6));
    CHECK(am::to_degrees(response.phase.limits().expanded(0)) == near(phase_u95, 1e-6));
    CHECK(std::abs(am::mccarthy_jones_uncertainty(response)(0) - std::complex(real, imag)) < 1e-5);
    CHECK(am::budget(response.amplitude[0]).rows[0].label == "R2");
  }
}

TEST_CASE("a progress callback keeps its state over all frequencies") {
  std::vector<std::size_t> counts;
  const auto count = [&counts, calls = std::size_t{0}](double) mutable {
    counts.push_back(++calls);
  };
  std::ignore = am::monte_carlo(hemisphere_line(), std::vector(300, 250.0),
                                {.trials = 1000, .progress = count});
  REQUIRE(counts.size() > 1);
  CHECK(counts.back() == counts.size());
}

TEST_CASE("Monte Carlo and the linearity check show that the second radius is not linear") {
  const auto bands = am::monte_carlo(hemisphere_line(), {250, 500, 1000}, {.trials = 200'000});
  // From separate runs of 200,000 normal trials. NumPy's draws through line_response in
  // benchmarks/peers.py agree to 0.003.
  const std::array low{0.728, 0.715, 0.483};
  const std::array high{0.966, 1.285, 0.884};
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(bands.amplitude.low(i) == within(0.005, low[i]));
    CHECK(bands.amplitude.high(i) == within(0.005, high[i]));
  }
  CHECK(am::check_linearity(hemisphere_line(), {250, 500, 1000}).inputs.at(0).label == "R2");
  CHECK(am::check_linearity(hemisphere_line(0.05), am::evenly_spaced(0, 1250, 100)).linear());
}

TEST_CASE("a change of a few tubes of a long line gives the response of a whole sweep") {
  draws random(41);
  const std::vector frequencies{0.01, 3.0, 170.0, 900.0, 5000.0};
  for (int trial = 0; trial < 20; ++trial) {
    auto line = random_line(random, 0.3, 2e-4, 5e-3);
    while (line.tubes.size() < 100) {
      line.tubes.push_back(random_line(random, 0.3, 2e-4, 5e-3).tubes[0]);
    }
    const am::detail::nearby_response nearby(line, frequencies);
    const std::size_t first = trial == 0 ? 0 : trial == 1 ? 99 : random.below(98);
    line.tubes[first].length *= random.log_uniform(0.2, 5);
    line.tubes[first].radius *= random.log_uniform(0.2, 5);
    line.tubes[first + (trial > 1 ? random.below(3) : 0)].end_volume.diaphragm_factor += 1;
    const auto found = nearby(am::detail::parameters_of(line)).value_or(std::vector<double>{});
    REQUIRE(found.size() == 2 * frequencies.size());
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      const auto [amplitude, phase] = am::line_response(line, frequencies[i]);
      CHECK(found[2 * i] == within(1e-9, std::log(amplitude)));
      CHECK(found[2 * i + 1] == within(1e-9, phase));
    }
    line.ambient.temperature += 1;
    CHECK(!nearby(am::detail::parameters_of(line)));
  }
}

TEST_CASE("cutting a line's exact tube into many leaves its linearity check as it is") {
  const auto check = [](std::size_t pieces) {
    am::measured_line line{{101325.0, am::measure("T", 293.15, am::standard(0.5))}, {}};
    line.tubes.assign(pieces, {0.4 / static_cast<double>(pieces), 0.5_mm});
    line.tubes.insert(line.tubes.begin() + std::ssize(line.tubes) / 2,
                      {0.05, am::measure("R", 0.25_mm, am::standard(0.05_mm))});
    return am::check_linearity(line, {100, 400, 900}).inputs.at(0);
  };
  CHECK(check(200).label == "R");
  CHECK(check(200).departure == near(check(2).departure, 1e-6));
}

TEST_CASE("rounding is no curvature, though ln H is almost 0") {
  // A power of the radius bends by some 10⁻⁵ of its change over so small an error.
  const am::measured_line line{{101325.0, 293.0},
                               {{0.3, am::measure("R", 5_mm, am::standard(5e-8))}}};
  for (const double frequency : {1e-4, 1e-3, 1e-2}) {
    CHECK(am::check_linearity(line, {frequency}).linear());
  }
}

TEST_CASE("a steady pressure passes exactly") {
  const auto response = am::transfer_function(hemisphere_line(), {0, 1e-300});
  for (std::size_t i = 0; i < 2; ++i) {
    CHECK(response.values(i).real() == 1);
    CHECK(response.amplitude.limits().expanded(i) == within(1e-290, 0));
    CHECK(response.phase.limits().expanded(i) == within(1e-290, 0));
  }
  CHECK(response.phase.values()(0) == 0);
}

TEST_CASE("the backward sweep agrees with duals for every input of random lines") {
  draws random(2);
  for (int trial = 0; trial < 60; ++trial) {
    auto plain = random_line(random, 2, 1e-4, 5e-3);
    if (trial % 4 == 0) {
      plain.ambient.kind = am::custom_gas<double>{0.016, 1.31, 1.1e-5, 0.034};
    }
    const auto line = am::detail::map_line<am::measured<double>>(
        plain, [](double x) { return am::measure("x", x, am::bias(am::percent(1))); });
    const auto inputs = am::detail::parameters_of(line);
    const double frequency = random.log_uniform(0.1, 3000);
    const auto [amplitude, phase] = am::propagate(
        [&](const auto& x) {
          const auto h = am::line_response(am::detail::with_parameters(line, x), frequency);
          return std::pair(h.amplitude, h.phase);
        },
        inputs);
    const auto response = am::transfer_function(line, {frequency});
    CHECK((response.amplitude[0] - amplitude).standard_uncertainty() <=
          1e-8 * amplitude.standard_uncertainty());
    CHECK((response.phase[0] - phase).standard_uncertainty() <=
          1e-8 * phase.standard_uncertainty());
  }
}

TEST_CASE("phase never jumps along a fine grid") {
  draws random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const auto phase = am::transfer_function(random_line(random, 0.5, 3e-4, 1e-2),
                                             am::evenly_spaced(0, 2000, 4000))
                           .phase.values();
    double jump = 0;
    for (std::size_t i = 1; i < phase.size(); ++i) {
      jump = std::max(jump, std::abs(phase(i) - phase(i - 1)));
    }
    CHECK(jump < 3.2);  // a sharp resonance turns by at most π; a lost turn is 2π
  }
}

TEST_CASE("nothing overflows for extreme lines") {
  draws random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const auto response =
        am::transfer_function(random_line(random, 1e5, 1e-7, 10), {1e-9, 1, 1e4, 1e9});
    CHECK(xt::all(xt::isfinite(response.amplitude.values() + response.phase.values())));
  }
  const am::pressure_line<double> chain{{1e5, 300},
                                        std::vector<am::tube<double>>(1000, {0.1, 1e-4, {1e-3}})};
  const auto response = am::transfer_function(chain, {100});
  CHECK(response.amplitude.values()(0) == 0);
  CHECK(response.phase.values()(0) < -1000);
}

TEST_CASE("an RC stage multiplies H by 1/(1 + iωτ)") {
  auto line = hemisphere_line();
  const auto without = am::transfer_function(line, {300}).values(0);
  line.filter_time_constant = 1e-3;
  CHECK(std::abs(am::transfer_function(line, {300}).values(0) * std::complex(1.0, 0.6 * am::pi) -
                 without) < 1e-13);
}

TEST_CASE("resonances and the amplitude limit are found") {
  // A wide closed pipe resonates just below the odd quarter waves, with a = sqrt(γ R T).
  const am::pressure_line<double> pipe{{101325, 288.15}, {{1, 0.05}}};
  const auto peaks = am::resonances(pipe, 500);
  REQUIRE(peaks.size() == 3);
  CHECK(peaks[2].frequency == near(5 * std::sqrt(1.4 * 287.04 * 288.15) / 4, 0.003));
  const auto first = am::resonances(hemisphere_line(), 1250).at(0);  // McCarthy and Jones, §4.2
  CHECK(first.frequency == near(130, 0.1));
  CHECK(first.amplitude == near(1.6, 0.05));
  // A capillary into a large volume is a first-order lag: Poiseuille's resistance, with
  // Sutherland's viscosity at 288.15 K, times the isothermal compliance V / p.
  const am::pressure_line<double> lag{{101325, 288.15}, {{0.1, 5e-5, {1e-5}}}};
  const double tau = 8 * 1.78938e-5 * 0.1 / (am::pi * std::pow(5e-5, 4)) * 1e-5 / 101325;
  CHECK(am::amplitude_limit(lag).value_or(0) ==
        near(std::sqrt(1 / 0.16 - 1) / (2 * am::pi * tau), 1e-3));
  CHECK_FALSE(am::amplitude_limit(hemisphere_line(), 0.4, 1250).has_value());
}

TEST_CASE("a line outside the model's assumptions draws a warning, and a bad one an error") {
  const auto response = [](double pressure, am::tube<double> tube, double frequency) {
    return am::transfer_function(am::pressure_line<double>{{pressure, 300}, {tube}}, {frequency});
  };
  CHECK(am::transfer_function(hemisphere_line(), {1250}).warnings.empty());
  CHECK(mentions(response(1e5, {0.01, 0.005}, 10).warnings, "short and wide"));
  CHECK(mentions(response(1e5, {30, 0.025}, 5000).warnings, "cross mode"));
  CHECK(mentions(response(500, {1, 1e-4}, 10).warnings, "rarefied"));
  CHECK_REFUSED(input_error, "length of tube 1 is 0", response(1e5, {0, 1e-3}, 10));
  CHECK_REFUSED(input_error, "radius of tube 1 is nan", response(1e5, {1, std::nan("")}, 10));
  CHECK_REFUSED(input_error, "volume after tube 1", response(1e5, {1, 1e-3, {-1e-9}}, 10));
  CHECK_REFUSED(input_error, "frequency -1", response(1e5, {1, 1e-3}, -1));
}
