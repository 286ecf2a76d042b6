// The two case studies of McCarthy and Jones 2019. Their hemisphere records are not public, so the
// record of case study II is synthetic.

#include <aerometry/coefficients.hpp>
#include <aerometry/numeric/units.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <iostream>
#include <random>

namespace am = aerometry;
using namespace am::literals;

namespace {

constexpr double rate = 2500;
constexpr std::size_t count = 150'000;

/// Table 6.
am::measured_line hemisphere_line() {
  using am::bias, am::measure, am::precision;
  return {.ambient = {.pressure = measure("p", 101325_Pa, bias(15), precision(5.31)),
                      .temperature = measure("T", 15_degC, bias(0.88), precision(0.0231))},
          .tubes = {{.length = measure("L1", 20_mm, bias(0.02_mm), precision(0.0256_mm)),
                     .radius = measure("R1", 0.3_mm, bias(0.0254_mm))},
                    {.length = measure("L2", 400_mm, bias(0.3_mm), precision(2_mm)),
                     .radius = measure("R2", 0.43_mm, bias(0.1_mm))},
                    {.length = measure("L3", 60_mm, bias(0.02_mm)),
                     .radius = measure("R3", 0.25_mm, bias(0.0254_mm)),
                     .end_volume = {.size = 3_mm3}}}};
}

/// Four sines (Eq. 34) sent through the line.
void simulated_signal(const am::response_model& line, const am::record_filter& through) {
  std::vector<double> input(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double angle = 2 * am::pi * static_cast<double>(i) / rate;
    input[i] = 0.05 * std::sin(50 * angle) + 0.025 * std::sin(250 * angle) +
               0.01 * std::sin(450 * angle) + 0.005 * std::sin(650 * angle);
  }
  const auto result = am::filter_record(through, am::single_channel(input));
  const auto output = am::row_of(result.samples, 0);
  const auto bounds = am::mccarthy_jones_rms_bounds(line, output, rate, am::filter_action::apply);
  std::cout << "Case study I\nRMS in " << result.channels[0].input.rms << ", out "
            << am::to_string(result.channels[0].rms, {.digits = 4}) << ", lag "
            << 1000 * am::lag_between(input, output, rate) << " ms\n"
            << "RMS with H + U_H " << bounds.with_sum << ", with H - U_H " << bounds.with_difference
            << "\n\n";
}

/// A tap under separated flow: noise of about 20 Pa RMS that falls off above 150 Hz.
void synthetic_tap(const am::response_model& line, const am::record_filter& through) {
  std::mt19937_64 random(1);
  std::normal_distribution<double> noise(0, 15);
  std::vector<double> at_tap(count);
  for (std::size_t i = 1; i < count; ++i) {
    at_tap[i] = 0.68 * at_tap[i - 1] + noise(random);
  }
  const auto recorded = am::filter_record(through, am::single_channel(at_tap)).samples;
  const auto rms = am::filter_record(am::record_filter(line, rate), recorded).channels[0].rms;

  // Each channel has the offset errors of Table 6, which cannot move an RMS. A gain error of 1 %,
  // common to the channels, is assumed; it cancels in the ratio.
  const auto gain = am::measure("scanner gain", 1.0, am::bias(0.01));
  const auto channel = [&](const char* name, double value) {
    return gain * am::measure(name, value, am::bias(10.73), am::precision(0.745));
  };
  const auto q = channel("p_X", 218.8) - channel("p_R", 0.0);  // 18.9 m/s
  const auto with_tubing = am::rms_pressure_coefficient(gain * rms, q);
  std::cout << "Case study II, on a synthetic record\n"
            << "C_p,rms without the tubing's uncertainty: "
            << am::rms_pressure_coefficient(gain * rms.value(), q) << '\n'
            << "C_p,rms with it:                          " << with_tubing << "\n\n"
            << am::budget(with_tubing);
}

}  // namespace

int main() {
  const auto line = am::response_of(hemisphere_line());
  const am::record_filter through(line, rate, {.action = am::filter_action::apply});
  simulated_signal(line, through);
  synthetic_tap(line, through);
}
