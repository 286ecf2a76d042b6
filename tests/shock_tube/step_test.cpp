#include "../support.hpp"

#include <aerometry/shock_tube.hpp>
#include <aerometry/signal/measured_response.hpp>

namespace {

constexpr double megahertz = 1e6;

/// A synthetic record at 1 MHz: the oscillator is integrated in small steps, so it shares no
/// formula with the code under test. `input` takes the time since the arrival, in samples.
template <class Input>
std::vector<double> ring(const Input& input, double natural, double damping, std::size_t count,
                         double arrival) {
  constexpr int substeps = 40;
  const double omega = 2 * am::pi * natural / megahertz;
  std::vector<double> samples(count);
  std::array<double, 2> y{};
  double time = 0;
  for (auto i = static_cast<std::size_t>(arrival) + 1; i < count; ++i) {
    const double h = (static_cast<double>(i) - arrival - time) / substeps;
    for (int k = 0; k < substeps; ++k, time += h) {
      const double force = input(time + h / 2);
      const auto push = [&](double x, double v) {
        return omega * (omega * (force - x) - 2 * damping * v);
      };
      const std::array middle{y[0] + h / 2 * y[1], y[1] + h / 2 * push(y[0], y[1])};
      y = {y[0] + h * middle[1], y[1] + h * push(middle[0], middle[1])};
    }
    samples[i] = y[0];
  }
  return samples;
}

std::vector<double> unit_step(double natural, double damping, std::size_t count = 3000) {
  return ring([](double) { return 1.0; }, natural, damping, count, 500.3);
}

std::vector<double> noisy(std::vector<double> samples, double deviation, draws& random,
                          double scale = 1, double offset = 0) {
  for (double& x : samples) {
    x = offset + scale * x + deviation * random.normal();
  }
  return samples;
}

bool covers(const am::measured<double>& x, double truth) {
  return std::abs(x.value() - truth) <= x.expanded_uncertainty();
}

}  // namespace

TEST_CASE("a falling step gives every figure of its closed form") {
  draws random(14);
  const auto step = am::analyse_step(noisy(unit_step(20e3, 0.5), 1e-4, random, -3, 7), megahertz,
                                     {.start_time = -1e-3});
  CHECK(step.baseline.value() == near(7, 1e-5));
  CHECK(step.arrival_time.value() == within(1e-8, -499.7e-6));
  CHECK(step.plateau.value() == near(-3, 1e-4));
  const double overshoot = std::exp(-am::pi * 0.5 / std::sqrt(0.75));
  CHECK(step.overshoot.value() == near(overshoot, 1e-3));
  CHECK(step.peak.value() == near(-3 * (1 + overshoot), 1e-3));
  // 1.6376 rad lie between the closed form's 10 and 90 %, by SciPy's brentq.
  CHECK(step.rise_time.value() == near(1.6376 / (2 * am::pi * 20e3), 1e-3));
  CHECK(step.ringing_frequency.value() == near(20e3 * std::sqrt(0.75), 1e-3));
  CHECK(step.warnings.empty());
}

TEST_CASE("the intervals of frequency and damping cover the truth about 95 % of the time") {
  draws random(15);
  for (const double damping : {0.02, 0.1, 0.3, 0.7}) {
    const auto clean = unit_step(40e3, damping);
    std::array<int, 2> covered{};
    for (int trial = 0; trial < 100; ++trial) {
      const auto found = am::analyse_step(noisy(clean, 0.02, random), megahertz).dynamics;
      covered[0] += covers(found.natural_frequency, 40e3) ? 1 : 0;
      covered[1] += covers(found.damping_ratio, damping) ? 1 : 0;
    }
    INFO("damping ", damping);
    CHECK(covered[0] == within(5, 94));
    CHECK(covered[1] == within(5, 94));
  }
}

TEST_CASE("steps are found at any sampling, noise and damping") {
  draws random(16);
  for (int trial = 0; trial < 60; ++trial) {
    const double natural = random.log_uniform(1e3, 1.8e5);
    const double damping = random.log_uniform(0.01, 1.2);
    const double noise = trial % 6 == 0 ? 0 : random.log_uniform(1e-4, 0.05);
    INFO(natural, " Hz, damping ", damping, ", noise ", noise);
    const auto found =
        am::analyse_step(noisy(unit_step(natural, damping, 6000), noise, random), megahertz)
            .dynamics;
    CHECK(found.natural_frequency.value() ==
          within(2.5 * found.natural_frequency.expanded_uncertainty() + 1e-3 * natural, natural));
    CHECK(found.damping_ratio.value() ==
          within(2.5 * found.damping_ratio.expanded_uncertainty() + 1e-3, damping));
  }
}

TEST_CASE(
    "the window stops before a second shock, even one hidden in the ringing, and can be set") {
  draws random(17);
  for (const double second : {3.0, 0.3, -1.0}) {
    const auto trace =
        noisy(ring([=](double t) { return t < 200 ? 1 : 1 + second; }, 22e3, 0.04, 3000, 500.3),
              0.005, random);
    const auto step = am::analyse_step(trace, megahertz);
    CHECK(step.window.high == within(15e-6, 690e-6));
    CHECK(step.plateau.value() == near(1, 0.005));
    CHECK(am::analyse_step(trace, megahertz, {.window = {{400e-6, 650e-6}}}).window.high ==
          near(650e-6));
  }
}

TEST_CASE("a ringing that no plain step would excite is measured from its decay, with a warning") {
  draws random(22);
  const auto step = am::analyse_step(
      noisy(ring([](double t) { return t < 8 ? 3.0 : 1.0; }, 22e3, 0.1, 3000, 500.3), 0.005,
            random),
      megahertz);
  CHECK(step.dynamics.natural_frequency.value() == near(22e3, 0.005));
  CHECK(step.dynamics.damping_ratio.value() == near(0.1, 0.02));
  CHECK(step.plateau.value() == near(1, 0.005));
  CHECK(step.overshoot.value() > 1);
  CHECK(mentions(step.warnings, "poor"));
}

TEST_CASE("a timing channel gives every arrival, however unequal the shocks") {
  draws random(18);
  const auto stations = [](double t) { return t < 1400 ? -0.03 : t < 2900 ? -0.3 : -0.7; };
  const auto times =
      am::arrival_times(noisy(ring(stations, 1e5, 0.2, 6000, 335), 0.001, random), megahertz);
  REQUIRE(times.size() == 3);
  CHECK((times[1] - times[0]).value() ==
        within((times[1] - times[0]).expanded_uncertainty(), 1400e-6));
  CHECK(times[2].value() == within(1.5e-6, 3235e-6));
}

TEST_CASE("a record that cannot show the response is refused with the cause") {
  draws random(19);
  CHECK_REFUSED(input_error, "no step", am::analyse_step(random.noise(5000), megahertz));
  CHECK_REFUSED(input_error, "no step", am::analyse_step(std::vector(100, 1.0), megahertz));
  for (const double natural : {3.5e5, 7e5}) {
    CHECK_REFUSED(input_error, "too slowly",
                  am::analyse_step(noisy(unit_step(natural, 0.2), 0.005, random), megahertz));
  }
  for (const double limit : {1.5, 0.8}) {
    auto clipped = noisy(unit_step(20e3, 0.05), 0.005, random);
    std::for_each(clipped.begin(), clipped.end(), [limit](double& x) { x = std::min(x, limit); });
    CHECK_REFUSED(input_error, "clipped", am::analyse_step(clipped, megahertz));
  }
  auto coarse = unit_step(2e3, 0.4);
  std::for_each(coarse.begin(), coarse.end(), [](double& x) { x = std::round(100 * x) / 100; });
  CHECK(am::analyse_step(coarse, megahertz).dynamics.damping_ratio.value() == near(0.4, 0.01));
}

TEST_CASE("a sine calibration gives the system, with correlated parameters") {
  draws random(20);
  std::vector<am::response_point> points;
  for (const double f : am::evenly_spaced(500, 20e3, 40)) {
    const auto h = 0.2275 / std::complex(1 - am::square(f / 51.7e3), 2 * 0.084 * f / 51.7e3) +
                   1e-3 * std::complex(random.normal(), random.normal());
    points.push_back({f, std::abs(h), std::arg(h)});
  }
  const auto fit = am::fit_second_order(am::response_from_points(points));
  CHECK(fit.dynamics.natural_frequency.value() ==
        within(1.5 * fit.dynamics.natural_frequency.expanded_uncertainty(), 51.7e3));
  CHECK(fit.dynamics.damping_ratio.value() == near(0.084, 0.05));
  CHECK(am::correlation(fit.dynamics.gain, fit.dynamics.natural_frequency) > 0.5);
  CHECK(fit.residual == near(std::sqrt(2.0) * 1e-3 / 0.24, 0.2));
}

TEST_CASE("the peak of a Friedlander wave is recovered within its uncertainty") {
  draws random(21);
  for (const double duration : {300.0, 1000.0, 5000.0}) {
    for (const double noise : {0.0, 0.002, 0.01}) {
      INFO(duration, " µs, noise ", noise);
      const auto transducer =
          am::analyse_step(noisy(unit_step(30e3, 0.05), 0.005, random), megahertz).dynamics;
      const auto wave = [=](double t) { return (1 - t / duration) * std::exp(-t / duration); };
      const auto record = noisy(ring(wave, 30e3, 0.05, 8000, 2000.4), noise, random, 1, 5);
      const auto result = am::compensate(record, megahertz, transducer);
      CHECK(*std::max_element(record.begin(), record.end()) > 5 + 1.7);
      CHECK(result.peak.value() == within(result.peak.expanded_uncertainty(), 1));
      CHECK(result.peak.expanded_uncertainty() < 0.015 + 20 / duration + 6 * noise);
      CHECK(result.trace.values()(2100) ==
            within(2 * result.trace.limits().expanded(2100) + 1e-3, 5 + wave(99.6)));
    }
  }
}

TEST_CASE("droop and coarse rounding widen the plateau's uncertainty, with a warning") {
  draws random(21);
  const auto droop = [](double time) { return std::exp(-time / 30'000); };
  const auto drooping =
      am::analyse_step(noisy(ring(droop, 10e3, 0.05, 5000, 500.3), 0.01, random), megahertz);
  CHECK(covers(drooping.plateau, 1));
  CHECK(mentions(drooping.warnings, "drifts"));

  auto counts = noisy(unit_step(10e3, 0.6), 0.15, random, 100.3);
  std::for_each(counts.begin(), counts.end(), [](double& x) { x = std::round(x); });
  const auto coarse = am::analyse_step(counts, megahertz);
  CHECK(covers(coarse.plateau, 100.3));
  CHECK(mentions(coarse.warnings, "rounding"));
}

TEST_CASE("a small first step is passed over with a warning") {
  draws random(23);
  auto trace = ring([](double time) { return time < 1000 ? 0.04 : 1.0; }, 30e3, 0.3, 3000, 500.3);
  const auto step = am::analyse_step(noisy(trace, 0.001, random), megahertz);
  CHECK(step.arrival_time.value() == within(2e-6, 1500.3e-6));
  CHECK(mentions(step.warnings, "passed over"));
}

TEST_CASE("a blip before the shocks does not hide them") {
  draws random(22);
  std::vector<double> trace(4000);
  for (std::size_t i = 500; i < trace.size(); ++i) {
    trace[i] = i < 1000 ? -0.03 : std::floor(static_cast<double>(i) / 1000);
  }
  const auto times = am::arrival_times(noisy(trace, 0.001, random), megahertz);
  REQUIRE(times.size() == 3);
  CHECK(times[0].value() == within(1.5e-6, 1e-3));
}

TEST_CASE("neither an early spike nor ringing at the end is taken for the peak") {
  const auto blast = [](double time) { return (1 - time / 3000) * std::exp(-time / 3000); };
  for (std::size_t count = 1500; count < 1600; count += 20) {
    auto trace = ring(blast, 10e3, 0.005, count, 500.3);
    trace[5] = 0.6;
    const auto found = am::compensate(trace, megahertz, {1.0, 10e3, 0.005});
    CHECK(found.peak.value() == near(1, 0.025));
    CHECK(found.peak_time == within(60e-6, 500e-6));
  }
}
