#pragma once
// The experiments on records, readings and fits.

#include "study.hpp"

namespace coverage {

inline experiment on_record(const std::string& data, double mean, double rms,
                            const std::function<std::vector<double>(noise&)>& make) {
  return {
      data, {"from_record, mean", "from_record, RMS"}, [=](noise& random) -> std::vector<outcome> {
        const auto tap = am::from_record("p", make(random));
        return {{tap.mean, mean}, {tap.rms, rms}};
      }};
}

inline std::vector<experiment> record_experiments() {
  constexpr std::size_t n = 10'000;
  const auto tone = [](noise& random) {
    auto samples = random.red(n, 0);
    const double phase = 2 * am::pi * random.uniform();
    for (std::size_t i = 0; i < n; ++i) {
      samples[i] += 2 * std::sin(phase + 0.0773 * static_cast<double>(i));
    }
    return samples;
  };
  const auto skewed = [](noise& random) {
    auto samples = random.red(n, 0.9);
    std::transform(samples.begin(), samples.end(), samples.begin(),
                   [](double x) { return std::exp(0.7 * x); });
    return samples;
  };
  const auto two_scales = [](noise& random) {
    auto samples = random.red(n, 0.99);
    std::transform(samples.begin(), samples.end(), samples.begin(),
                   [&](double x) { return 0.2 * x + random.normal(); });
    return samples;
  };
  return {on_record("white, 10,000 samples", 0, 1, [](noise& random) { return random.red(n, 0); }),
          on_record("red, r = 0.9", 0, 1, [](noise& random) { return random.red(n, 0.9); }),
          on_record("red, r = 0.99", 0, 1, [](noise& random) { return random.red(n, 0.99); }),
          on_record("narrow band", 0, 1,
                    [](noise& random) { return random.narrow_band(n, 0.03, 0.98); }),
          on_record("tone plus noise", 0, std::sqrt(3.0), tone),
          on_record("log-normal, skewness 2.9, r = 0.9", std::exp(0.245),
                    std::sqrt(std::exp(0.49) * std::expm1(0.49)), skewed),
          on_record("white plus weak red", 0, std::sqrt(1.04), two_scales),
          {"log of 2000 rows, r = 0.9, precision understated",
           {"time_average", "mean of a log"},
           [](noise& random) -> std::vector<outcome> {
             const auto log = am::measure_rows("p", random.red(2000, 0.9), am::precision(0.5));
             return {{am::time_average("p", log), 0}, {am::mean(log), 0}};
           }}};
}

inline std::vector<experiment> reading_experiments() {
  const auto groups = [](noise& random) -> std::vector<outcome> {
    std::vector<am::sample_statistics> days;
    for (const std::size_t count : {3U, 5U, 8U, 12U, 40U}) {
      days.push_back(am::statistics(random.red(count, 0)));
      days.back().mean += 0.5 * random.normal();
    }
    return {{am::analyse_groups("x", days).mean, 0}};
  };
  const auto together = [](noise& random) -> std::vector<outcome> {
    const auto a = random.red(6, 0);
    auto b = a;
    std::transform(a.begin(), a.end(), b.begin(),
                   [&](double x) { return x + 0.3 * random.normal(); });
    const auto pair = am::from_simultaneous_readings({"a", "b"}, {a, b});
    return {{pair[0] - pair[1], 0}};
  };
  const auto weighted = [](noise& random) -> std::vector<outcome> {
    const auto gain = am::measure("gain", 1 + 0.05 * random.normal(), am::standard(0.05));
    am::measured_list readings;
    for (const double u : {0.1, 0.2, 0.2, 0.5, 0.5, 1.0}) {
      readings.push_back(gain * am::measure("x", 10 + u * random.normal(), am::standard(u)));
    }
    return {{am::weighted_mean(readings), 10}};
  };
  return {{"4 readings",
           {"from_readings"},
           [](noise& random) -> std::vector<outcome> {
             return {{am::from_readings("x", random.red(4, 0)), 0}};
           }},
          {"6 pairs", {"from_simultaneous_readings"}, together},
          {"5 days of 3 to 40 readings", {"analyse_groups"}, groups},
          {"unequal errors, common 5 % gain", {"weighted_mean"}, weighted}};
}

inline std::vector<experiment> fit_experiments() {
  const auto around = [](noise& random, const am::array_1d& x, double u, const auto& curve) {
    return am::tabulate(x.size(), [&](std::size_t i) { return curve(x(i)) + u * random.normal(); });
  };
  const auto line = [](double x) { return 1 + 2 * x; };
  const auto plain = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(1, 6, 6);
    const auto y = around(random, x, 0.1, line);
    const auto fit = am::fit_line(x, y);
    return {{fit.slope(), 2},
            {fit.inverse(fit.reading("y", {line(3) + 0.1 * random.normal()})), 3},
            {am::fit_line_through({0, 1}, x, y).slope(), 2}};
  };
  const auto shared = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(1, 6, 40);
    const double gain = 1 + 0.03 * random.normal();
    const double offset = 0.5 * random.normal();
    const auto y = around(random, x, 0.1, [&](double at) { return gain * line(at) + offset; });
    const auto fit =
        am::fit_line(x, am::measure_rows("y", y, am::standard(0.5), am::standard(am::percent(3)),
                                         am::precision(0.2)));
    return {{fit.slope(), 2}, {fit.intercept(), 1}};
  };
  const auto both = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(1, 6, 12);
    const auto read =
        am::measure_rows("x", around(random, x, 0.3, std::identity()), am::precision(0.6));
    const auto y = am::measure_rows("y", around(random, x, 0.4, line), am::precision(0.8));
    const double gain = 1 + 0.05 * random.normal();
    const auto scaled = am::propagate_rows(std::multiplies<>(), read,
                                           am::measure("gain", gain, am::standard(0.05)));
    return {{am::fit_line_with_errors(read, y).slope(), 2}, {am::fit_line(scaled, y).slope(), 2}};
  };
  const auto curves = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(0, 3, 15);
    const auto decay = am::fit_curve(
        [](auto t, const auto& p) { return p[0] * exp(-p[1] * t); }, x,
        around(random, x, 0.05, [](double t) { return 5 * std::exp(-t); }), {4.0, 0.5});
    const auto times = am::evenly_spaced(1.7e9, 1.7e9 + 840, 15);
    const auto parabola =
        am::fit_polynomial(times, around(random, x, 0.05, [](double t) { return t * t; }), 2);
    const auto other = around(random, x, 1, std::identity());
    const auto plane = am::fit_linear({x, other}, around(random, x, 0.1, line));
    return {
        {decay.parameters[1], 1}, {parabola.predict(1.7e9 + 420), 2.25}, {plane.parameters[1], 2}};
  };
  const auto bent = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(0, 3, 15);
    const auto read =
        am::measure_rows("x", around(random, x, 0.05, std::identity()), am::precision(0.1));
    const auto y =
        am::measure_rows("y", around(random, x, 0.05, [](double t) { return 5 * std::exp(-t); }),
                         am::precision(0.1));
    return {{am::fit_curve([](auto t, const auto& p) { return p[0] * exp(-p[1] * t); }, read, y,
                           {4.0, 0.5})
                 .parameters[1],
             1}};
  };
  const auto derived = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(5, 20, 400);
    const double offset = random.normal();
    const auto dp =
        am::measure_rows("dp", around(random, x, 1, [&](double v) { return 0.6 * v * v + offset; }),
                         am::bias(2), am::precision(2));
    const double gain = 1 + 0.02 * random.normal();
    const auto gross = am::measure_rows(
        "v", around(random, x, 0.1, [&](double v) { return gain * (line(v) + 1); }),
        am::bias(am::percent(4)), am::precision(0.2));
    const auto tare = am::measure_rows("tare", around(random, x, 0.05, [](double) { return 1.0; }),
                                       am::precision(0.1));
    return {
        {am::fit_line(x, am::propagate_rows([](auto p) { return sqrt(p / 0.6); }, dp)).slope(), 1},
        {am::fit_line(x, am::propagate_rows(std::minus<>(), gross, tare)).slope(), 2}};
  };
  const auto partial = [=](noise& random) -> std::vector<outcome> {
    const auto x = am::evenly_spaced(1, 6, 400);
    const auto y = am::tabulate(
        x.size(), [&](std::size_t i) { return line(x(i)) * (1 + 0.05 * random.normal()); });
    const auto read =
        am::measure_rows("x", around(random, x, 0.2, std::identity()), am::precision(0.4));
    return {{am::fit_line(x, am::measure_rows("y", y, am::precision(am::percent(10)))).slope(), 2},
            {am::fit_line(read, around(random, x, 0.5, line)).slope(), 2}};
  };
  return {{"400 points, common sensor error",
           {"fit_line, Pitot speeds", "fit_line, less a tare"},
           derived},
          {"400 points",
           {"fit_line, noise in per cent", "fit_line, errors stated for x alone"},
           partial},
          {"6 plain points",
           {"fit_line, slope", "fit_line, inverse of a reading", "fit_line_through"},
           plain},
          {"40 points, common offset and gain", {"fit_line, slope", "fit_line, intercept"}, shared},
          {"12 points, errors in x and y",
           {"fit_line_with_errors", "fit_line, common gain of x"},
           both},
          {"15 plain points", {"fit_curve", "fit_polynomial, on Unix times", "fit_linear"}, curves},
          {"15 points, errors in x and y", {"fit_curve"}, bent}};
}

inline std::vector<experiment> engine_experiments() {
  auto all = record_experiments();
  for (const auto& more : {reading_experiments(), fit_experiments()}) {
    all.insert(all.end(), more.begin(), more.end());
  }
  return all;
}

}  // namespace coverage
