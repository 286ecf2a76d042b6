#include "../every_set.hpp"
#include "../tubing/hemisphere.hpp"

#include <aerometry/signal.hpp>
#include <aerometry/tubing.hpp>

#include <fstream>
#include <sstream>

namespace {

constexpr double sample_rate = 2500;

struct tone {
  double frequency;
  double amplitude;
  std::complex<double> response = 1;  ///< H of a line at this frequency
};

enum class seen_at { tap, transducer };

/// A sum of sines about a mean. At the transducer, each has been through its response.
am::array_1d tones(const std::vector<tone>& parts, std::size_t count, double mean = 0,
                   seen_at place = seen_at::tap) {
  am::array_1d samples = xt::zeros<double>({count}) + mean;
  for (const auto& [frequency, amplitude, response] : parts) {
    const std::complex<double> h = place == seen_at::transducer ? response : 1.0;
    for (std::size_t i = 0; i < count; ++i) {
      samples(i) +=
          amplitude * std::abs(h) *
          std::sin(2 * am::pi * frequency * static_cast<double>(i) / sample_rate + std::arg(h));
    }
  }
  return samples;
}

/// H of the hemisphere line, and its change when each input moves by its U95.
struct reference_point {
  std::complex<double> response;
  std::vector<std::complex<double>> changes;
};

/// From the 40-digit values and derivatives of the data file, whose first line is the hemisphere's.
reference_point hemisphere_reference(int frequency) {
  // McCarthy and Jones 2019, Table 6, in the file's order: L, R and V of each tube, then p and T.
  // clang-format off
  const std::vector<double> limits{std::hypot(0.02e-3, 0.0256e-3), 0.0254e-3, 0,
                                   std::hypot(0.3e-3, 2e-3),       0.1e-3,    0,
                                   0.02e-3,                        0.0254e-3, 0,
                                   std::hypot(15, 5.31), std::hypot(0.88, 0.0231)};
  // clang-format on
  std::ifstream file(AEROMETRY_SOURCE "/tests/data/tubing_response.txt");
  const auto start = "at " + std::to_string(frequency) + " ";
  std::string row;
  while (std::getline(file, row) && !row.starts_with(start)) {
  }
  REQUIRE(row.starts_with(start));
  std::istringstream fields(row.substr(start.size()));
  const auto next = [&] {
    double real = 0;
    double imag = 0;
    fields >> real >> imag;
    return std::complex(real, imag);
  };
  reference_point found{next(), {}};
  for (const double limit : limits) {
    found.changes.push_back(limit * next());
  }
  REQUIRE_FALSE(fields.fail());
  return found;
}

/// The lag [s] at which the tones at the transducer correlate best with those at the tap, to a
/// whole sample. The correlation is Σ a² Re(H exp(iωτ)) / 2.
double lag_of(const std::vector<tone>& parts) {
  const auto correlation = [&](double lag) {
    double sum = 0;
    for (const auto& [frequency, amplitude, h] : parts) {
      sum += amplitude * amplitude * (h * std::polar(1.0, 2 * am::pi * frequency * lag)).real() / 2;
    }
    return sum;
  };
  const int half_period = static_cast<int>(sample_rate / parts[0].frequency / 2);
  double best = 0;
  for (int shift = -half_period; shift <= half_period; ++shift) {
    best = correlation(shift / sample_rate) > correlation(best) ? shift / sample_rate : best;
  }
  return best;
}

double largest_difference(const am::numbers& a, const am::numbers& b, std::size_t margin = 0) {
  double largest = a.size() == b.size() ? 0 : HUGE_VAL;
  for (std::size_t i = margin; i + margin < std::min(a.size(), b.size()); ++i) {
    largest = std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

}  // namespace

TEST_CASE("fast convolution equals the direct sum") {
  draws random(7);
  for (const std::size_t length : {1U, 9U, 100U, 200U}) {
    const auto taps = random.noise(length);
    const auto input = random.noise(9000 + length - 1);
    std::vector<double> direct(9000);
    std::vector<double> correlation(length);
    for (std::size_t i = 0; i < direct.size(); ++i) {
      direct[i] = std::inner_product(taps.rbegin(), taps.rend(), &input[i], 0.0);
      for (std::size_t k = 0; k < length; ++k) {
        correlation[k] += direct[i] * input[i + length - 1 - k];
      }
    }
    const am::detail::convolver fast(taps);
    am::detail::convolver::workspace work{true};
    std::vector<double> output(direct.size());
    fast.run(input, output, work);
    CHECK(largest_difference(output, direct) < 1e-12);
    CHECK(largest_difference(fast.cross_correlation(work), correlation) < 1e-8);
    on_every_set([&]<class Set>(Set) {
      am::detail::convolver::workspace own{true};
      std::ranges::fill(output, 0);
      fast.run_on<Set>(input, output, own);
      CHECK(largest_difference(output, direct) < 1e-12);
      CHECK(largest_difference(fast.cross_correlation(own), correlation) < 1e-8);
    });
  }
}

TEST_CASE("case study I has the RMS, uncertainty and lag of the closed form") {
  // McCarthy and Jones 2019, Eq. 34. A tone of amplitude a leaves the line with a variance of
  // a² |H|² / 2, which a change dH moves by a² Re(conj(H) dH).
  std::vector<tone> parts{{50, 0.05}, {250, 0.025}, {450, 0.01}, {650, 0.005}};
  double variance_in = 0;
  double variance_out = 0;
  std::vector<double> variance_changes;
  double with_sum = 0;  // the variances for H ± U_H, where U_H² = Σ dH² (their Eqs. 31-33)
  double with_difference = 0;
  for (auto& each : parts) {
    const auto [h, changes] = hemisphere_reference(static_cast<int>(each.frequency));
    const double variance = each.amplitude * each.amplitude / 2;
    each.response = h;
    variance_in += variance;
    variance_out += variance * std::norm(h);
    variance_changes.resize(changes.size());
    std::complex<double> squares = 0;
    for (std::size_t k = 0; k < changes.size(); ++k) {
      variance_changes[k] += 2 * variance * (std::conj(h) * changes[k]).real();
      squares += changes[k] * changes[k];
    }
    with_sum += variance * std::norm(h + std::sqrt(squares));
    with_difference += variance * std::norm(h - std::sqrt(squares));
  }
  const double rms = std::sqrt(variance_out);
  const double variance_u95 = std::sqrt(std::inner_product(
      variance_changes.begin(), variance_changes.end(), variance_changes.begin(), 0.0));

  const auto input = tones(parts, 150'000);
  const auto model = am::response_of(hemisphere_line());
  const auto result = am::filter_record({model, sample_rate, {.action = am::filter_action::apply}},
                                        am::single_channel(input));
  const auto output = am::row_of(result.samples, 0);
  CHECK(result.channels[0].input.rms == near(std::sqrt(variance_in), 1e-9));
  CHECK(result.channels[0].rms.value() == within(1e-6, rms));
  CHECK(result.channels[0].rms.expanded_uncertainty() == within(1e-6, variance_u95 / (2 * rms)));
  CHECK(am::lag_between(input, output, sample_rate) == near(lag_of(parts)));
  const auto bounds =
      am::mccarthy_jones_rms_bounds(model, output, sample_rate, am::filter_action::apply);
  CHECK(bounds.with_sum == near(std::sqrt(with_sum), 1e-4));
  CHECK(bounds.with_difference == near(std::sqrt(with_difference), 1e-4));
}

TEST_CASE("a signal sent through the line is recovered away from the ends, with its mean") {
  const auto line = hemisphere_line();
  // H is from SciPy, by line_response in benchmarks/peers.py.
  const std::vector<tone> parts{{3.3, 1, {1.0002718587, -0.0213328805}},
                                {131, 1, {0.1575035609, -1.6050123272}},
                                {777, 1, {-0.4228056025, -0.8741142112}},
                                {1205, 1, {0.4907156802, -0.1505123042}}};
  const auto truth = tones(parts, 10'007, 101325);
  const auto recorded = tones(parts, truth.size(), 101325, seen_at::transducer);
  const auto result =
      am::filter_record({am::response_of(line), sample_rate}, am::single_channel(recorded));
  const auto& summary = result.channels[0];
  CHECK(summary.cutoff == 1250);
  CHECK(summary.edge_samples < 700);
  CHECK(largest_difference(am::row_of(result.samples, 0), truth, summary.edge_samples) <
        1e-4 * summary.rms.value());
  CHECK(am::level_of(am::row_of(result.samples, 0)).mean == near(summary.input.mean, 1e-14));
  CHECK(am::level_of(am::row_of(result.samples, 0)).rms == near(summary.rms.value(), 1e-10));
}

TEST_CASE("a channel's input level keeps its digits, and a late NaN is named") {
  const am::record_filter filter(am::response_of(hemisphere_line()), sample_rate);
  for (const double first : {1e5, 1e5 + 300}) {  // the second is 400 deviations from the rest
    auto samples = tones({{125, 1}}, 20'001, 1e5);
    samples(0) = first;
    const double off = (first - 1e5) / 20'001;
    const auto level = am::filter_record(filter, samples).channels[0].input;
    CHECK(level.mean == doctest::Approx(1e5 + off).epsilon(1e-14));
    CHECK(level.rms ==
          doctest::Approx(std::sqrt(1e4 / 20'001 + off * off * 20'000)).epsilon(1e-10));
    samples(19'000) = NAN;
    CHECK_THROWS_WITH(std::ignore = am::filter_record(filter, samples), doctest::Contains("19000"));
  }
}

TEST_CASE("the end of a record does not wrap into its start") {
  std::vector<double> samples(4096);
  samples.back() = 1e6;
  const auto result = am::filter_record({am::response_of(hemisphere_line()), sample_rate},
                                        am::single_channel(samples));
  CHECK(am::level_of(am::row_of(result.samples, 0).first(1000)).rms < 1e-8);
}

TEST_CASE("blocks of any size give the whole-record result, for any length") {
  draws random(8);
  const am::record_filter filter(am::response_of(hemisphere_line()), sample_rate);
  for (const std::size_t length : {std::size_t{1}, std::size_t{2}, filter.latency(),
                                   filter.latency() + 1, std::size_t{60'013}}) {
    const auto samples = random.noise(length);
    const auto whole = am::filter_record(filter, am::single_channel(samples));
    am::block_filter stream(filter);
    std::vector<double> pieces;
    const auto append = [&](const std::vector<double>& more) {
      pieces.insert(pieces.end(), more.begin(), more.end());
    };
    for (std::size_t at = 0, count = 0; at < length; at += count) {
      count = std::min(random.below(3000), length - at);
      append(stream.push(std::span(samples).subspan(at, count)));
    }
    append(stream.finish());
    CHECK(largest_difference(pieces, am::row_of(whole.samples, 0)) < 1e-11);
    CHECK((stream.rms() - whole.channels[0].rms).expanded_uncertainty() < 1e-11);
  }
}

TEST_CASE("the bands on RMS, trace and spectrum match Monte Carlo and differences") {
  const auto samples = draws(9).noise(3000);
  const auto line = hemisphere_line(0.05);
  const am::filter_options options{.cutoff = 800, .regularisation = 0.01, .keep_mean = false};
  const auto results = [&](const am::pressure_line<double>& drawn) {
    const am::record_filter filter(am::response_of(drawn), sample_rate, options);
    return std::array{
        am::filter_record(filter, am::single_channel(samples)).channels[0].rms.value(),
        filter.trace(samples, 1500, 1).values()(0),
        filter.spectrum(samples, 256).density.values()(50)};
  };
  const am::record_filter filter(am::response_of(line), sample_rate, options);
  const std::array ours{am::filter_record(filter, am::single_channel(samples)).channels[0].rms,
                        filter.trace(samples)[1500], filter.spectrum(samples, 256).density[50]};
  const auto by_differences = am::propagate(am::black_box(
                                                [&](double radius) {
                                                  auto moved = am::nominal(line);
                                                  moved.tubes[1].radius = radius;
                                                  return results(moved);
                                                },
                                                0.3),
                                            line.tubes[1].radius);
  const auto parameters = am::detail::parameters_of(line);
  const auto drawn = am::detail::simulate(
      [&](const auto& x) { return results(am::detail::with_parameters(line, x)); }, parameters, 3,
      {.trials = 400});
  for (std::size_t i = 0; i < ours.size(); ++i) {
    CHECK(am::sensitivity(ours[i], line.tubes[1].radius) ==
          near(am::sensitivity(by_differences[i], line.tubes[1].radius), 2e-3));
    // The spectrum has its own scatter too, which is random.
    const double of_line = i < 2 ? ours[i].standard_uncertainty() : ours[i].bias_limit() / 2;
    CHECK(of_line == near(drawn[i].standard_uncertainty, 0.1));
  }
}

TEST_CASE("by default nothing far above the 0.4 limit is amplified, and the user is told") {
  const am::measured_line line{{101325, 288.15}, {{1.5, 0.35_mm, {30_mm3}}}};
  const am::record_filter filter(am::response_of(line), sample_rate, {.transducer_range = 3.0});
  CHECK(filter.cutoff() == near(am::amplitude_limit(line).value_or(0), 1e-6));
  // The limit, and H just below it, are from SciPy: line_response in benchmarks/peers.py, with
  // this one tube and volume.
  CHECK(filter.cutoff() == near(38.417759, 1e-6));
  const tone below{38.0, 1, {-0.2264524035, -0.3336027035}};
  const am::array_1d recorded =
      tones({below}, 20'000, 0, seen_at::transducer) + tones({{1.26 * filter.cutoff(), 1}}, 20'000);
  const auto result = am::filter_record(filter, am::single_channel(recorded));
  CHECK(largest_difference(am::row_of(result.samples, 0), tones({below}, 20'000),
                           filter.edge_samples()) < 1e-4);
  CHECK(mentions(result.channels[0].warnings, "above the cut-off"));
}

TEST_CASE("Wiener regularisation gives its gain, and a resonance that could over-range is named") {
  const auto model = am::response_of(hemisphere_line());
  const auto record = am::single_channel(tones({{1000, 1}}, 50'000));
  const auto result = am::filter_record(
      {model, sample_rate, {.regularisation = 0.5, .transducer_range = 1.2}}, record);
  const double amplitude = std::abs(hemisphere_reference(1000).response);
  CHECK(result.channels[0].rms.value() ==
        near(1.5 * amplitude / (amplitude * amplitude + 0.5) / std::sqrt(2.0), 1e-3));
  CHECK(mentions(result.channels[0].warnings, "over-range"));
}

TEST_CASE("channels may each have their own line, on threads") {
  auto longer = hemisphere_line();
  longer.tubes[1].length = 0.5;
  const std::vector<am::record_filter> filters{{am::response_of(hemisphere_line()), sample_rate},
                                               {am::response_of(longer), sample_rate}};
  am::array_2d record = am::detail::unset_array(2, 5000);
  std::copy_n(draws(1).noise(record.size()).begin(), record.size(), record.data());
  const auto both = am::filter_record(filters, record, {.threads = 2});
  CHECK(both.channels[1].rms.value() ==
        am::filter_record(filters[1], am::single_channel(am::row_of(record, 1)))
            .channels[0]
            .rms.value());
  record(1, 77) = std::nan("");
  CHECK_REFUSED(input_error, "channel 2: element 77", am::filter_record(filters, record));
}

TEST_CASE("Welch's spectrum integrates to the variance") {
  const auto spectrum = am::welch_spectrum(tones({{300, 2}}, 20'000, 5), sample_rate, 1001);
  CHECK(spectrum.frequencies(1) == near(2.5));
  CHECK(xt::sum(spectrum.density.values())() * 2.5 == near(2, 1e-6));
}

TEST_CASE(
    "a response estimated from records matches theory within its uncertainty, and serves to "
    "correct") {
  draws random(10);
  const auto line = hemisphere_line();
  const auto reference = random.noise(60'000);
  auto recorded =
      am::record_filter(am::response_of(line), sample_rate, {.action = am::filter_action::apply})
          .trace(reference)
          .values();
  const am::array_1d clean = recorded;
  std::for_each(recorded.begin(), recorded.end(), [&](double& x) { x += 0.2 * random.normal(); });
  const auto estimate = am::estimate_response(reference, recorded, sample_rate, {.segment = 256});
  const auto theory = am::transfer_function(line, estimate.response.frequencies);
  double chi_squared = 0;
  for (std::size_t i = 0; i < 60; ++i) {
    chi_squared += am::square((estimate.response.phase[i].value() - theory.phase.values()(i)) /
                              estimate.response.phase[i].standard_uncertainty());
  }
  CHECK(chi_squared / 60 == within(0.5, 1));
  const auto rms = am::filter_record({am::response_of(estimate.response), sample_rate},
                                     am::single_channel(clean))
                       .channels[0]
                       .rms;
  CHECK(rms.value() == near(am::level_of(reference).rms, 0.015));
  CHECK(rms.expanded_uncertainty() == within(0.002, 0.0025));
  CHECK_REFUSED(input_error, "not coherent",
                am::estimate_response(reference, random.noise(60'000), sample_rate));
}

TEST_CASE("the segment grows until a long line's resonance is resolved") {
  draws random(12);
  const am::measured_line line{.ambient = {101'325.0, 293.15},
                               .tubes = {{.length = 1.0, .radius = 0.7_mm}}};
  constexpr double rate = 20'000;
  const auto reference = random.noise(200'000);
  const auto recorded =
      am::record_filter(am::response_of(line), rate, {.action = am::filter_action::apply})
          .trace(reference)
          .values();
  const auto found = am::estimate_response(reference, recorded, rate).response;
  const auto theory = am::transfer_function(line, found.frequencies);
  const auto& amplitudes = theory.amplitude.values();
  const auto peak = static_cast<std::size_t>(
      std::max_element(amplitudes.begin(), amplitudes.end()) - amplitudes.begin());
  CHECK(found.amplitude[peak].value() ==
        within(found.amplitude[peak].expanded_uncertainty(), amplitudes(peak)));
  CHECK(found.amplitude[peak].value() == near(amplitudes(peak), 0.015));
  CHECK(mentions(
      am::estimate_response(reference, recorded, rate, {.segment = 1024}).response.warnings,
      "too short"));
}

TEST_CASE("fitted dimensions cover the truth and shrink the budget") {
  draws random(11);
  auto truth = am::nominal(hemisphere_line());
  truth.tubes[1].radius = 0.39_mm;
  truth.tubes[1].length = 0.41;
  std::vector<am::response_point> points;
  for (const double frequency : am::evenly_spaced(20, 1200, 60)) {
    const auto h = am::line_response(truth, frequency);
    points.push_back({frequency, h.amplitude * (1 + 0.01 * random.normal()),
                      std::remainder(h.phase + 0.01 * random.normal(), 2 * am::pi)});
  }
  const auto line = hemisphere_line(0.1);
  const auto fit =
      am::fit_dimensions(line, am::response_from_points(points),
                         {{am::tube_dimension::radius, 1}, {am::tube_dimension::length, 1}});
  CHECK(fit.dimensions[0].value() == within(fit.dimensions[0].expanded_uncertainty(), 0.39_mm));
  CHECK(fit.dimensions[0].expanded_uncertainty() < 0.003_mm);
  CHECK(fit.residual == near(0.01 * std::sqrt(2.0), 0.2));
  CHECK(fit.warnings.empty());
  auto too_long = line;
  too_long.tubes[1].length = 0.5;
  CHECK_REFUSED(solve_error, "volume of tube 3 negative",
                am::fit_dimensions(too_long, am::response_from_points(points),
                                   {{am::tube_dimension::volume, 2}}));
  // The delay is what was measured, so a warmer, faster gas means a longer tube.
  CHECK(am::relative_sensitivity(fit.dimensions[1], line.ambient.temperature) ==
        within(0.15, 0.55));
  CHECK(mentions(
      am::fit_dimensions(line, am::response_from_points(points), {{am::tube_dimension::radius, 0}})
          .warnings,
      "poor"));
}

TEST_CASE(
    "continuous phases are left alone, and a response whose parts do not belong together is "
    "refused") {
  CHECK(am::response_from_points({{10, 1, -0.05}, {500, 1, -4.18}, {600, 1, -5.36}})
            .phase.values()(2) == -5.36);
  CHECK(am::response_from_points({{500, 1, 2.5}, {600, 1, 1.7}}).phase.values()(1) ==
        near(1.7 - 2 * am::pi));
  auto mixed = am::transfer_function(hemisphere_line(), {100, 200});
  mixed.phase = am::measure_rows("phase", {-1, -2}, am::precision(0.1));
  CHECK_REFUSED(input_error, "the same inputs", am::response_of(mixed));
}

TEST_CASE("content above the cut-off is noticed late in a record too") {
  auto samples = tones({{20, 1}}, 40'000);
  std::copy_n(tones({{900, 5}}, 5000).begin(), 5000, samples.begin() + 30'000);
  const am::record_filter filter(am::response_of(hemisphere_line()), sample_rate, {.cutoff = 300});
  CHECK(mentions(am::filter_record(filter, am::single_channel(samples)).channels[0].warnings,
                 "above the cut-off"));
}
