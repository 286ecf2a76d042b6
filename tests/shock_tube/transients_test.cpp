// The reference values are closed forms, or from SciPy's least squares on the same samples.

#include "../support.hpp"

#include <aerometry/shock_tube.hpp>

namespace {

const am::friedlander<double> ideal_blast{80e3, 1.4e-3, 1.4};

/// That wave through a gauge of 60 kHz and a damping of 0.05: the particular solution for
/// (P − S t) exp(−k t), and the ringing that starts it from rest.
double ringing_blast(double time) {
  const double w = 2 * am::pi * 60e3;
  const double zeta = 0.05;
  const double k = 1e3;
  const double d = k * k - 2 * zeta * w * k + w * w;
  const double slope = -w * w * 80e3 / 1.4e-3 / d;
  const double level = (w * w * 80e3 - slope * (2 * zeta * w - 2 * k)) / d;
  const double damped = w * std::sqrt(1 - zeta * zeta);
  const double sine = (k * level - slope - zeta * w * level) / damped;
  return time < 0 ? 0
                  : (level + slope * time) * std::exp(-k * time) +
                        std::exp(-zeta * w * time) *
                            (sine * std::sin(damped * time) - level * std::cos(damped * time));
}

/// At 2 MHz, with the arrival at 1 ms.
std::vector<double> blast_record(double noise) {
  auto record = draws(3).noise(8000);
  for (std::size_t i = 0; i < record.size(); ++i) {
    record[i] = noise * record[i] + ringing_blast(static_cast<double>(i) / 2e6 - 1e-3);
  }
  return record;
}

template <class Temperature>
am::surface_heating heated(const Temperature& temperature, std::size_t count = 1001,
                           std::optional<am::slab> substrate = {}) {
  return {
      am::tabulate(count, [&](std::size_t i) { return temperature(static_cast<double>(i) / 1e6); }),
      1e6,
      {am::measure("e", 1700, am::bias(am::percent(5))), 1.0, substrate}};
}

double step_heating(double time) { return 2e6 * std::sqrt(std::max(time, 0.0) / am::pi) / 1700; }

}  // namespace

TEST_CASE("Friedlander's wave has its closed forms") {
  CHECK(ideal_blast.positive_impulse() == near(36.9484, 1e-6));
  CHECK(ideal_blast.negative_peak() == near(-5183.883, 1e-6));
  CHECK(ideal_blast.negative_impulse() == near(-14.09126, 1e-6));
  // NAVFAC DM 2.08 pairs 0.30 with b = 1.77; second-hand.
  CHECK(am::friedlander<double>{1, 1, 1.77}.positive_impulse() == near(0.3, 0.002));
  CHECK(am::friedlander<double>{1, 1, 1e-3}.positive_impulse() == near(0.499833375, 1e-9));
  CHECK(ideal_blast.from(4e-4).pressure(3e-4) == near(ideal_blast.pressure(7e-4)));
}

TEST_CASE("a fit behind the ringing finds the peak that the gauge nearly doubles") {
  const auto times = am::evenly_spaced(2e-4, 1.4e-3, 2401);
  const auto pressures =
      am::tabulate(times.size(), [&](std::size_t i) { return ringing_blast(times(i)); });
  const auto fit = am::fit_friedlander(times, pressures);
  CHECK(fit.peak.value() == near(79997.51, 1e-4));
  CHECK(fit.duration.value() == near(0.001399991, 1e-4));
  CHECK(fit.decay.value() == near(1.398433, 1e-3));
  CHECK(am::fit_friedlander(times, am::measure_rows("p", pressures, {am::precision(1000)}))
            .peak.standard_uncertainty() == near(92.95374, 0.02));

  const auto wave = am::analyse_blast(blast_record(0), 2e6);
  CHECK(wave.recorded_peak.value_or(0).value() == near(147126.6, 1e-4));
  CHECK(wave.positive_impulse.value() == near(36.9485, 1e-4));
  CHECK(wave.fitted.peak.value() == within(wave.fitted.peak.expanded_uncertainty(), 80e3));
  CHECK(wave.fitted.peak.expanded_uncertainty() < 0.02 * 80e3);
  CHECK(wave.negative.value_or(am::negative_phase()).peak.value() == near(-5183.883, 0.005));
  CHECK(wave.warnings.empty());
}

TEST_CASE("a blast that is inverted, clipped, AC-coupled or struck again") {
  const auto sound = blast_record(300);
  const auto holds = [](const am::measured<double>& x, double truth) {
    CHECK(x.value() == within(x.expanded_uncertainty(), truth));
    CHECK(x.value() == near(truth, 0.02));
  };
  auto record = sound;
  std::ranges::for_each(record, [](double& x) { x = 5e4 - std::min(x, 7e4); });
  const auto clipped = am::analyse_blast(record, 2e6);
  CHECK_FALSE(clipped.recorded_peak);
  CHECK(clipped.warnings.has("clipped"));
  holds(clipped.fitted.peak, -80e3);
  holds(clipped.positive_impulse, -36.9484);

  std::ranges::transform(sound, record.begin(),
                         [held = 0.0](double x) mutable { return x - (held += (x - held) / 2e4); });
  holds(am::analyse_blast(record, 2e6, {.time_constant = 0.01}).positive_duration, 1.4e-3);

  for (std::size_t i = 0; i < record.size(); ++i) {
    record[i] = sound[i] + 0.3 * ringing_blast(static_cast<double>(i) / 2e6 - 1.9e-3);
  }
  const auto twice = am::analyse_blast(record, 2e6);
  CHECK(twice.warnings.has("second_shock"));
  holds(twice.second.value_or(am::second_shock()).arrival_time, 1.9e-3);
  holds(twice.fitted.peak, 80e3);
  const auto height = twice.second.value_or(am::second_shock()).height;
  CHECK(height.value() == within(height.expanded_uncertainty(), 24e3));
  CHECK(height.value() == near(24e3, 0.05));
  CHECK_REFUSED(input_error, "does not fall back",
                am::analyse_blast(std::span(sound).first(3500), 2e6));
}

TEST_CASE("a suction or a temperature that a quiet, coarse recorder cuts off is called clipped") {
  for (const double limit : {-3000.0, -HUGE_VAL}) {
    const auto record = am::tabulate(24'000, [&](std::size_t i) {
      const double pressure = ringing_blast(static_cast<double>(i) / 2e6 - 3e-3);
      return std::max(500 * std::round(pressure / 500), limit);
    });
    CHECK(am::analyse_blast(record, 2e6).warnings.has("clipped") == std::isfinite(limit));
  }
  for (const double limit : {28.0, HUGE_VAL}) {
    const auto record = am::tabulate(4000, [&](std::size_t i) {
      const double rise = 0.66 * std::sqrt(std::max(static_cast<double>(i) - 1000, 0.0));
      return std::min(std::round(8 * rise) / 8, limit);
    });
    const auto mean = am::surface_heating(record, 1e6, {1700}).mean_over({1.1e-3, 3.9e-3});
    CHECK(warnings_of(mean).has("clipped") == std::isfinite(limit));
  }
}

TEST_CASE("a blast behind a firing pulse is found, and a shift of its zero is told") {
  const auto noise = draws(3).noise(24'000);
  const auto with = [&](const auto& defect) {
    const auto record = am::tabulate(noise.size(), [&](std::size_t i) {
      const double time = static_cast<double>(i) / 2e6 - 3e-3;
      return ringing_blast(time) + defect(time) + 300 * noise[i];
    });
    return am::analyse_blast(record, 2e6);
  };
  for (const double height : {6e4, -6e4, -2e5}) {
    for (const double length : {5e-6, 5e-5}) {
      CAPTURE(height);
      CAPTURE(length);
      const auto wave = with([=](double time) {
        return time < -1e-3 ? 0 : height * std::exp(-(time + 1e-3) / length);
      });
      CHECK(wave.warnings.has("front_passed_over"));
      CHECK(wave.fitted.peak.value() == near(80e3, 0.02));
      CHECK(wave.positive_impulse.value() ==
            within(wave.positive_impulse.expanded_uncertainty(), 36.9484));
    }
  }
  CHECK(with([](double /*time*/) { return 0.0; }).warnings.empty());
  CHECK(with([](double time) {
          return 1500 * std::sin(2500 * time);
        }).warnings.has("restless_baseline"));
  CHECK(with([](double time) {
          return time > 0 ? 4000 * std::expm1(-time / 1e-3) : 0;
        }).warnings.has("zero_shift"));
  CHECK(with([](double time) {
          return 5e3 * std::expm1(-std::max(time, 0.0) / 2e-3);
        }).warnings.has("zero_shift"));
}

TEST_CASE("a record that starts long after the heating, or has none, is told") {
  const auto noise = draws(6).noise(5000);
  const auto warnings = [&](double share, double earlier) {
    return am::warnings_of(
        heated(
            [&](double time) {
              return 0.02 * noise[static_cast<std::size_t>(std::lround(time * 1e6))] +
                     share * step_heating(time + earlier);
            },
            noise.size())
            .mean_over({0.003, 0.004}));
  };
  for (const double earlier : {1e-5, 5e-4, 9e-3, 0.099}) {
    CHECK_MESSAGE(warnings(1, earlier).has("no_quiet_start"), earlier);
  }
  CHECK(warnings(1, -1e-3).empty());
  CHECK(warnings(0, 0).has("no_heating"));
}

TEST_CASE("an insulated back changes the temperature by 1 % after five penetration times") {
  // By images, the share is 2√π Σ ierfc(m / √Fo), for the Fourier number Fo = α t / L².
  const auto share_at = [](double fourier) {
    double sum = 0;
    for (int m = 1; m < 5; ++m) {
      const double x = m / std::sqrt(fourier);
      sum += 2 * (std::exp(-x * x) - std::sqrt(am::pi) * x * std::erfc(x));
    }
    return sum;
  };
  CHECK(share_at(0.3196088) == near(0.01, 1e-4));
  const double fourier = 5e-7 * am::slab{2e-4, 5e-7}.penetration_time() / (2e-4 * 2e-4);
  CHECK(share_at(5 * fourier) < 0.01);
  CHECK(share_at(6 * fourier) > 0.01);
}

TEST_CASE("a parabola through the arrivals gives the speed at the end wall") {
  // Least squares in closed form, with Student's factor for 2 degrees of freedom.
  const auto from_wall =
      am::tabulate(5, [](std::size_t k) { return 0.3048 * static_cast<double>(k) - 1.572; });
  const auto fit =
      am::fit_polynomial(from_wall, std::vector{0.0, 263.7e-6, 526.8e-6, 790.3e-6, 1054.7e-6}, 2);
  const auto speed = 1 / fit.parameters[1];
  CHECK(speed.value() == near(1152.747, 1e-6));
  CHECK(speed.expanded_uncertainty(am::confidence(0.95)) == near(10.88891, 0.002));
}

TEST_CASE("a heat flux is Cook and Felderman's sum") {
  const auto step = heated(step_heating);
  CHECK(step.rise_until(1e-3) == near(20.9897, 1e-6));
  CHECK(step.flux()[1].value() == near(1273240, 1e-6));
  CHECK(step.flux()[10].value() == near(1004272, 1e-6));
  CHECK(step.flux()[1000].value() == near(1000004, 1e-6));
  CHECK(step.mean_over({5e-4, 1e-3}).bias_limit() == near(5e4, 1e-4));
  CHECK(am::warnings_of(step.flux()).has("no_quiet_start"));
  const auto ramp = heated(
      [](double time) { return 4e9 * std::pow(time, 1.5) / (3 * 1700 * std::sqrt(am::pi)); });
  CHECK(ramp.rise_until(1e-3) == near(13.99313, 1e-6));
  CHECK(ramp.flux()[10].value() == near(9958.035, 1e-6));
}

TEST_CASE("a heat flux has the noise of its closed form, and warns past the penetration time") {
  const auto noise = draws(5).noise(40'000);
  const auto heating = heated(
      [&](double time) {
        return 0.01 * noise[static_cast<std::size_t>(std::lround(time * 1e6))] +
               step_heating(time - 0.03) / 10;
      },
      noise.size(), am::slab{2e-4, 5e-7});
  CHECK(heating.noise() == near(22349.71, 0.02));
  CHECK(heating.onset() == within(3e-6, 0.03));
  CHECK(am::warnings_of(heating.mean_over({0.031, 0.034})).empty());
  CHECK(am::warnings_of(heating.mean_over({0.031, 0.036})).has("past_penetration"));
  CHECK_REFUSED(input_error, "beyond the record", heating.mean_over({0.03, 0.05}));
}

TEST_CASE("a step gives the response of a gauge with two modes") {
  const am::second_order<double> first{0.7, 30e3, 0.05};
  const am::second_order<double> second{0.3, 55e3, 0.08};
  auto record = draws(2).noise(3000);
  for (std::size_t i = 0; i < record.size(); ++i) {
    const double time = static_cast<double>(i) / 1e6 - 5e-4;
    record[i] = 1e-4 * record[i] - 2 * (first.step_response(time) + second.step_response(time));
  }
  const auto found = am::response_from_step(record, 1e6);
  for (const double frequency : {5e3, 30e3, 55e3, 90e3}) {
    const auto k = static_cast<std::size_t>(frequency / found.frequencies(1));
    const auto truth = first.response(found.frequencies(k)) + second.response(found.frequencies(k));
    CHECK(found.amplitude[k].value() == near(abs(truth), 0.01));
  }
}
