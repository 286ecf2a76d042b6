// Branches, matched ends, manifolds, cavities and end corrections; then large changes of pressure.

#include "../support.hpp"

#include <aerometry/tubing.hpp>

#include <fstream>
#include <map>

namespace network_tests {

using line = am::pressure_line<double>;
using pipe = am::tube<double>;
constexpr auto matched = am::tube_end::matched;
const am::gas_properties<double> air{101325_Pa, 293.15_K};

std::map<std::string, line> networks() {
  return {
      {"tee", {air, {{300_mm, 0.5_mm, {}, 1, {{{200_mm, 0.5_mm}}}}, {400_mm, 0.5_mm, {50_mm3}}}}},
      {"shared_tap",
       {air,
        {{20_mm,
          0.3_mm,
          {10_mm3},
          1,
          {{{100_mm, 0.4_mm, {}, 1, {{{250_mm, 0.3_mm, {20_mm3}}}}},
            {1500_mm, 0.7_mm, {500_mm3}}}}},
         {150_mm, 0.5_mm, {5_mm3}}}}},
      {"infinite_line", {air, {{100_mm, 0.5_mm, {5_mm3}, 1, {}, matched}}}},
      {"remote_microphone",
       {air,
        {{2_mm, 0.25_mm},
         {60_mm, 0.6_mm, {}, 1, {{{50_mm, 0.6_mm}, {100_mm, 0.75_mm, {}, 1, {}, matched}}}},
         {1.5_mm, 0.4_mm, {8_mm3}}}}},
      {"manifold", {air, {{400_mm, 0.5_mm, {100_mm3}, 8}, {300_mm, 0.75_mm, {200_mm3}}}}},
      {"cavity", {air, {{50_mm, 0.4_mm, {.size = 500_mm3, .wall_area = 400e-6}}}}},
      {"pinhole",
       {air,
        {{.length = 1_mm,
          .radius = 0.25_mm,
          .end_volume = {.size = 20_mm3, .wall_area = 60e-6},
          .inlet_correction = 0.82,
          .outlet_correction = 0.7}}}}};
}

am::measured_line exact_line(const line& given) {
  return am::detail::map_line<am::measured<double>>(
      given, [](double x) { return am::measured<double>(x); });
}

TEST_CASE("networks meet a separate computation to 40 digits") {
  std::ifstream in(AEROMETRY_SOURCE "/tests/data/networks.txt");
  std::string name;
  std::getline(in, name);
  int rows = 0;
  for (double frequency = 0, real = 0, imag = 0; in >> name >> frequency >> real >> imag; ++rows) {
    const std::complex expected(real, imag);
    CHECK_MESSAGE(
        std::abs(am::transfer_function(networks().at(name), {frequency}).values(0) / expected -
                 1.0) < 1e-10,
        name, " at ", frequency);
  }
  CHECK(rows == 42);
}

TEST_CASE("the backward sweep through a network gives the slopes that duals do") {
  for (auto [name, plain] : networks()) {
    plain.end_corrections = name == "remote_microphone" || name == "shared_tap";
    // All but the numbers whose 0 or 1 means that they are not in use.
    const auto given = am::detail::map_line<am::measured<double>>(plain, [](double x) {
      return x == 0 || x == 1 ? am::measured<double>(x) : am::measure("x", x);
    });
    const auto inputs = am::detail::parameters_of(given);
    for (const double frequency : {0.0, 0.02, 30.0, 700.0, 6000.0}) {
      const auto swept = am::transfer_function(given, {frequency});
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        if (inputs[k] != 0 && inputs[k] != 1) {
          using probe = am::dual<double, 1>;
          std::size_t next = 0;
          const auto dual = am::line_response(
              am::detail::map_line<probe>(
                  plain, [&](double x) { return probe(x, {next++ == k ? x : 0.0}); }),
              frequency);
          CHECK(am::sensitivity(swept.amplitude, inputs[k])(0) * inputs[k].value() ==
                within(1e-9, dual.amplitude.derivative(0)));
          CHECK(am::sensitivity(swept.phase, inputs[k])(0) * inputs[k].value() ==
                within(1e-9, dual.phase.derivative(0)));
        }
      }
    }
  }
}

TEST_CASE("an end in a wall has the correction of 0.822 radii, with its own error") {
  const auto bare = am::with_end_corrections(exact_line({air, {{2_mm, 0.5_mm}, {5_mm, 0.5_mm}}}));
  const line stated{
      air, {{.length = 2_mm, .radius = 0.5_mm, .inlet_correction = 0.822}, {5_mm, 0.5_mm}}};
  const auto amplitude = am::transfer_function(bare, {8000.0}).amplitude[0];
  CHECK(amplitude.value() == near(am::line_response(stated, 8000.0).amplitude, 1e-4));
  CHECK(amplitude.gradient().terms().size() == 1);
  CHECK(bare.tubes[0].inlet_correction.bias_limit() == near(0.1));
}

TEST_CASE("a line that cannot exist is refused") {
  CHECK_REFUSED(input_error, "cannot be matched",
                (line{air, {{1, 1_mm, {}, 1, {}, matched}, {1, 1_mm}}}.validate()));
  pipe deep{1, 1_mm};
  for (std::size_t depth = 0; depth <= am::max_branch_depth; ++depth) {
    deep = {1, 1_mm, {}, 1, {{deep}}};
  }
  CHECK_REFUSED(input_error, "deep", (line{air, {deep}}.validate()));
}

TEST_CASE("a correction warns at a notch, which lies near the branch's quarter wave") {
  const auto tee = networks().at("tee");
  // By Kirchhoff, sound in this bore is 15 % slower there.
  CHECK(am::notches(tee, 600).at(0).frequency == near(0.85 * 343 / (4 * 0.2), 0.1));
  CHECK(am::record_filter(am::response_of(tee), 5000, {.cutoff = 600})
            .warnings()
            .has("branch_notch"));
  CHECK(am::record_filter(am::response_of(tee), 5000, {.cutoff = 100}).warnings().empty());
}

TEST_CASE("a matched end is corrected to 0.1 % at a high rate") {
  const line probe{air, {{300_mm, 0.5_mm, {5_mm3}, 1, {}, matched}}};
  const double rate = 50'000;
  const am::record_filter filter(am::response_of(probe), rate);
  for (const double frequency : {20.0, 1000.0}) {
    const auto [amplitude, phase] = am::line_response(probe, frequency);
    std::complex<double> gain;
    for (std::size_t k = 0; k < filter.kernel().taps.size(); ++k) {
      gain +=
          std::polar(1.0, -2 * am::pi * frequency / rate *
                              (static_cast<double>(k) - static_cast<double>(filter.latency()))) *
          filter.kernel().taps[k];
    }
    CHECK(std::abs(gain * std::polar(amplitude, phase) - 1.0) < 1e-3);
  }
}

const line long_line{air, {{10, 0.5_mm, {2000_mm3}}}};

TEST_CASE("settling times meet a separate solution on 160 cells to 0.1 %") {
  const auto check = [](const line& given, double from, double to,
                        const std::array<double, 3>& times) {
    for (std::size_t k = 0; k < times.size(); ++k) {
      const double error = std::abs(to - from) * std::pow(0.1, k + 1);
      CHECK(am::settling_time(exact_line(given), {from, to, error}).value() ==
            near(times.at(k), 1e-3));
    }
  };
  check(long_line, 101325, 5000, {4.93551, 18.0789, 34.4524});
  check(long_line, 5000, 101325, {1.15808, 1.99947, 2.83087});
  check(long_line, 101325, 101225, {0.904953, 1.73604, 2.56715});
  check({air, {{10, 0.5_mm}}}, 101325, 5000, {3.2333, 11.7743, 22.3371});
  check({air, {{2, 0.25_mm, {20000_mm3}}}}, 101325, 5000, {58.4666, 222.291, 433.661});
  check({air, {{1, 0.25_mm}, {5, 0.75_mm, {500_mm3}}}}, 101325, 20000, {7.87638, 20.0282, 32.9986});
}

TEST_CASE("the settling time of a bare tube goes as the square of its length over its radius") {
  const auto length = am::measure("L", 10.0, am::bias(0.1));
  const auto radius = am::measure("R", 0.5_mm, am::bias(0.01_mm));
  const auto time =
      am::settling_time({{101325_Pa, 293.15_K}, {{length, radius}}}, {101325, 5000, 100});
  CHECK(am::relative_sensitivity(time, length) == near(2, 1e-3));
  CHECK(am::relative_sensitivity(time, radius) == near(-2, 1e-3));
  CHECK(am::warnings_of(time).has("flow_too_fast"));
}

TEST_CASE("a dive is followed, restored, and beyond the linear correction") {
  const double rate = 50;
  const auto tap = am::tabulate(3000, [&](std::size_t i) {
    return 101325 - 2250 * std::clamp(static_cast<double>(i) / rate - 5, 0.0, 40.0);
  });
  const auto read = am::slow_response(long_line, tap, rate);
  for (const auto& [time, pressure] : {std::pair{10U, 80049.5},
                                       {20U, 58007.6},
                                       {30U, 36469.8},
                                       {38U, 20417.4},
                                       {40U, 16830.2},
                                       {45U, 12362.1}}) {
    CHECK(read(std::size_t{50} * (time + 5)) == near(pressure, 1e-3));  // a separate solution
  }
  const auto given = exact_line(long_line);
  const auto restored = am::slow_correction(given, rate).trace(read)[2150];
  CHECK(restored.value() == within(restored.expanded_uncertainty(), 15825));
  CHECK(restored.value() == near(15825, 0.005));

  const am::record_filter linear(am::response_of(long_line), rate);
  const auto warnings = [&](const am::array_1d& recorded) {
    const auto result = am::filter_record(linear, recorded);
    return am::linear_range_warnings(given,
                                     {am::sample_source(am::row_of(result.samples, 0)),
                                      am::sample_source(am::numbers(recorded).span()), rate},
                                     result.channels[0]);
  };
  CHECK(warnings(read).has("beyond_linear_level"));
  CHECK(warnings(101325 + (read - 101325) / 100).empty());
  // Near 5 kPa it may be absolute, where the lag is 20 times as long. Near 0 it is taken as gauge.
  CHECK(warnings(5000 + (read - 101325) / 1000).has("beyond_linear_level"));
  CHECK(warnings(500 + (read - 101325) / 1000).empty());
}

TEST_CASE("a step's ringing is within the U95 of the peaks, and a slow branch is refused") {
  const auto tap = am::tabulate(1500, [](std::size_t i) { return i < 500 ? 101325.0 : 80000.0; });
  const auto read = am::slow_response(long_line, tap, 50);
  std::vector<double> restored(read.size());
  const auto summary = am::slow_correction(exact_line(long_line), 50)
                           .run(am::sample_source(am::numbers(read).span()), {restored});
  CHECK(summary.highest.value() == within(summary.highest.expanded_uncertainty(), 101325));
  CHECK(summary.lowest.value() == within(summary.lowest.expanded_uncertainty(), 80000));

  auto tee = long_line;
  tee.tubes.push_back({0.2, 5e-4});
  tee.tubes[0].branches = {{{3, 2.5e-4, {2e-5}}}};
  CHECK_REFUSED(input_error, "side branch", am::slow_correction(exact_line(tee), 50));
}

TEST_CASE("a loud tone at a cavity's peak draws a warning, and a quiet one none") {
  const auto cavity = networks().at("cavity");
  const am::record_filter filter(am::response_of(cavity), 5000,
                                 {.action = am::filter_action::apply});
  // The jets change H by about 5 % at 200 Pa.
  for (const double amplitude : {200.0, 20.0}) {
    const auto tap = am::tabulate(4000, [&](std::size_t i) {
      return amplitude * std::sin(2 * am::pi * 193 * static_cast<double>(i) / 5000);
    });
    const auto result = am::filter_record(filter, tap);
    CHECK(am::linear_range_warnings(exact_line(cavity),
                                    {am::sample_source(am::numbers(tap).span()),
                                     am::sample_source(am::row_of(result.samples, 0)), 5000},
                                    result.channels[0])
              .has("beyond_linear_amplitude") == (amplitude > 100));
  }
}

}  // namespace network_tests
