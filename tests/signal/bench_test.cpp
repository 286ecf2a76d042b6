// Correction and fitting on synthetic data that have a real bench's defects.

#include "../coverage/line_experiments.hpp"
#include "../support.hpp"

namespace {

const am::measured_line long_line{.ambient = {101325.0, 293.15},
                                  .tubes = {{2.0, 0.4_mm, {10_mm3}}}};

/// A response at even frequencies from `step` up, with a relative and a phase uncertainty.
template <class Response>
am::frequency_response table_of(std::size_t count, double step, double error,
                                const Response& response) {
  std::vector<am::response_point> points;
  for (std::size_t i = 1; i <= count; ++i) {
    const double frequency = step * static_cast<double>(i);
    const std::complex<double> h = response(frequency);
    points.push_back({frequency, std::abs(h), std::arg(h), error * std::abs(h), error});
  }
  return am::response_from_points(points);
}

}  // namespace

TEST_CASE("the variance above the cut-off is judged at the tap, apart from the noise floor") {
  const am::record_filter filter(am::response_of(long_line), 1000);
  const auto gains = coverage::at_bins(32768, 1000, coverage::response_of_line(long_line));
  coverage::noise random(3);
  const auto summary_of = [&](const std::vector<double>& tap, double noise) {
    const auto recorded = coverage::as_recorded(coverage::passed(tap, gains), 1, noise, random);
    return am::filter_record(filter, am::single_channel(recorded)).channels[0];
  };
  for (const double r : {0.9, 0.97}) {
    // The integral of the spectrum of red noise.
    const double above =
        1 - 2 / am::pi * std::atan((1 + r) / (1 - r) * std::tan(am::pi * filter.cutoff() / 1000));
    for (const double noise : {0.0, 0.03}) {
      const auto summary = summary_of(random.red(gains.size(), r), noise);
      CHECK(summary.variance_lost == near(above, 0.2));
      CHECK(mentions(summary.warnings, "of the variance at the tap"));
    }
  }
  const auto slow = coverage::passed(
      random.red(gains.size(), 0),
      coverage::at_bins(gains.size(), 1000, [](double f) { return f < 20 ? 1.0 : 0.0; }));
  CHECK(summary_of(slow, 0.1).variance_lost < 0.005);
}

TEST_CASE("a record that changes level ends at that level, with no option") {
  std::vector<double> rise(3000);
  for (std::size_t i = 0; i < rise.size(); ++i) {
    rise[i] = std::clamp(static_cast<double>(i) / 5 - 200, 0.0, 100.0);
  }
  const auto corrected = am::filter_record(am::record_filter(am::response_of(long_line), 1000),
                                           am::single_channel(rise));
  CHECK(corrected.samples(0, 2999) == within(1e-3, 100));
}

TEST_CASE("the corrected mean and RMS hold the record's finite length") {
  const auto samples = draws(5).noise(40'000, 3);
  const am::record_filter none(am::response_of(table_of(10, 50, 0, [](double) { return 1.0; })),
                               1000);
  const auto found = am::filter_record(none, am::single_channel(samples)).channels[0].statistics;
  CHECK(found.mean.standard_uncertainty() == near(3.0 / 200, 0.3));
  CHECK(found.rms.standard_uncertainty() == near(3.0 / 200 / std::sqrt(2.0), 0.3));
}

TEST_CASE("each low-pass has its textbook gain") {
  const auto gain = [](am::roll_off shape, int order, double ratio) {
    const am::record_filter filter(am::response_of(table_of(10, 50, 0, [](double) { return 1.0; })),
                                   1000, {.cutoff = 50, .shape = shape, .order = order});
    const am::array_1d tone = xt::sin(xt::arange(4000.0) * (2 * am::pi * 0.05 * ratio));
    return std::sqrt(2.0) * am::level_of(filter.trace(tone, 1500, 1000).values()).rms;
  };
  CHECK(gain(am::roll_off::butterworth, 4, 2) == near(1 / std::sqrt(257.0), 2e-3));
  CHECK(gain(am::roll_off::critically_damped, 2, 2) ==
        near(1 / (1 + 4 * (std::sqrt(2.0) - 1)), 2e-3));
  // 3 / (s² + 3s + 3) is 3 dB down at 1.361654 rad/s.
  const std::complex<double> s(0, 2 * 1.361654);
  CHECK(gain(am::roll_off::bessel, 2, 2) == near(std::abs(3.0 / (s * s + 3.0 * s + 3.0)), 2e-3));
  CHECK_REFUSED(input_error, "order of the low-pass", gain(am::roll_off::bessel, 0, 1));
}

TEST_CASE("the minimum phase of a resonance's amplitudes is its own phase") {
  const auto resonance = [](double f) {
    return 1.0 / std::complex(1 - f * f / 1e4, 0.4 * f / 100);
  };
  const auto found = am::with_minimum_phase(
      table_of(1000, 2, 0, [&](double f) { return std::abs(resonance(f)); }));
  for (const std::size_t i : {9U, 49U, 99U, 399U}) {
    CHECK(found.phase.values()(i) == within(0.01, std::arg(resonance(found.frequencies(i)))));
  }
}

TEST_CASE("a pulse that is shorter than the filter gets no echo from its mirror image") {
  // The response adds a tenth of the signal 150 samples later.
  const auto echo =
      table_of(500, 1, 0, [](double f) { return 1.0 + std::polar(0.1, -2 * am::pi * 0.15 * f); });
  const am::record_filter filter(am::response_of(echo, 1.1), 1000,
                                 {.action = am::filter_action::apply});
  const am::array_1d pulse = xt::exp(-xt::square((xt::arange(120.0) - 60) / 5));
  const auto whole = am::filter_record(filter, am::single_channel(pulse)).samples;
  CHECK(whole(0, 90) == within(0.01, 0));
  CHECK(filter.trace(pulse).values()(90) == within(0.01, 0));
}

TEST_CASE("a table of thousands of rows keeps each row's uncertainty, and is one row of a budget") {
  const auto table =
      table_of(3000, 0.2, 0.01, [](double f) { return 1.0 / std::complex(1.0, f / 400); });
  CHECK(table.amplitude[1999].standard_uncertainty() == near(0.01 / std::sqrt(2.0), 1e-9));
  const auto rms = am::filter_record(am::record_filter(am::response_of(table), 1000),
                                     am::single_channel(draws(2).noise(4000)))
                       .channels[0]
                       .rms;
  REQUIRE(am::budget(rms).rows.size() == 1);
  CHECK(am::budget(rms).rows[0].label == "response table");
}

TEST_CASE("what a fit cannot explain becomes an error that holds the points left out") {
  auto kinked = coverage::bench_line(0.46_mm);
  kinked.tubes.insert(kinked.tubes.begin(), {15_mm, 0.2_mm});
  const auto truth = coverage::response_of_line(kinked);
  const auto fit =
      am::fit_dimensions(coverage::bench_line(0.5_mm), table_of(40, 10, 0, truth), {{}});
  const auto band = am::transfer_function(fit.line, am::evenly_spaced(15, 395, 39));
  int inside = 0;
  double squares = 0;
  for (std::size_t i = 0; i < band.size(); ++i) {
    const double miss = (band.amplitude.values()(i) - std::abs(truth(band.frequencies(i)))) /
                        band.amplitude[i].standard_uncertainty();
    inside += std::abs(miss) < 2 ? 1 : 0;
    squares += miss * miss / 39;
  }
  CHECK(inside >= 36);
  CHECK(squares > 0.2);
  CHECK(std::ranges::count(am::budget(band.amplitude[20]).rows, "model", &am::budget_row::label) ==
        1);
}

TEST_CASE(
    "the sensors' stated gains and delay are taken out of a response, and a delay can be fitted") {
  const auto truth = coverage::response_of_line(coverage::bench_line(0.46_mm));
  const auto recorded = [&](double f) {
    return truth(f) * std::polar(1.02, -2 * am::pi * f * 1e-4);
  };
  const auto fit = am::fit_dimensions(coverage::bench_line(0.5_mm), table_of(40, 10, 0, recorded),
                                      {{}}, {.fit_delay = true});
  CHECK(fit.dimensions[0].value() == near(0.46_mm, 1e-6));
  CHECK(fit.gain.value() == near(1.02, 1e-6));
  CHECK(fit.delay.value() == near(1e-4, 1e-5));

  const auto tap = draws(4).noise(32768);
  const auto gain = am::measure("gain", 1.02, am::bias(0.01));
  const auto found = am::estimate_response(
                         tap, coverage::passed(tap, coverage::at_bins(tap.size(), 2500, recorded)),
                         2500, {.channel_gain = gain, .delay = 1e-4})
                         .response;
  const auto expected = truth(found.frequencies(40));
  CHECK(std::abs(found.values(40) / expected - 1.0) < 0.004);
  CHECK(am::sensitivity(found.amplitude[40], gain) == near(-std::abs(expected) / 1.02, 0.004));
}
