// Faulty rows, angles, statistics over rows and repeats. The logs are synthetic, and the expected
// values are closed forms.

#include "fixtures.hpp"

namespace {

template <class Row>
am::record log_of(const std::string& header, int rows, const Row& row) {
  return record_from(csv_of(header, rows, row, 15), {.time_column = "none"});
}

lab::reduce_result test_of(const std::string& settings, const am::record& log) {
  return lab::run_reduce(lab::parse_settings(settings), log);
}

double either_way(int i) { return i % 2 == 0 ? 1 : -1; }

}  // namespace

TEST_CASE("a job names a faulty column that it uses, and the rows can be left out") {
  draws random(1);
  const auto log = log_of("F,unused", 100, [&](int i) {
    return std::array{i == 40 ? -7777 : 50 + random.normal(), i < 50 ? random.normal() : 0.5};
  });
  const std::string settings =
      "points.each = 'file'\ninputs.F = { column = 'F', bias = 0.1 }\nresults.L = 'F'";
  const auto faulty = test_of(settings, log);
  CHECK(mentions(faulty.warnings, "'F' has a spike, to -7777, in row 41"));
  CHECK(!mentions(faulty.warnings, "unused"));
  for (const auto& options :
       {lab::screening_options{.sentinel = {-7777}}, {.drop_faulty = {"F"}}}) {
    const auto test = test_of(settings, lab::without_faulty_rows(log, options));
    CHECK(test.at("L").value() == within(0.4, 50));
    CHECK(mentions(test.warnings, "1 of 100 rows are faulty, in F, and are left out"));
  }
  const auto filled = lab::without_faulty_rows(log, {.sentinel = {-7777}, .interpolate = true});
  CHECK(filled["F"][40] == near((log["F"][39] + log["F"][41]) / 2));
}

TEST_CASE("chosen rows count as in the file, also after faulty ones are left out") {
  const auto log = log_of("F", 12, [](int i) {
    return std::array{i == 1 ? -9999.0 : i == 0 || i == 5 ? -8888.0 : i + 1.0};
  });
  const auto once = lab::without_faulty_rows(log, {.sentinel = {-9999}});
  const auto test = test_of(
      "points = { each = 'file', rows = [4, 8] }\n"
      "inputs.F = { column = 'F', bias = 0.1 }\nresults.L = 'F'",
      lab::without_faulty_rows(once, {.sentinel = {-8888}}));
  CHECK(test.at("L").value() == near((4 + 5 + 7 + 8) / 4.0));
}

TEST_CASE("a coarse channel that is cut off or still at one point is told from a sound one") {
  draws random(2);
  const auto warnings_with = [&](double noise, int rows, const auto& recorder) {
    const auto log = log_of("k,F", 5 * rows, [&](int i) {
      const double point = std::floor(1.0 * i / rows);
      return std::array{
          point, recorder(point, std::round(100.3 + 10.1 * point + noise * random.normal()))};
    });
    return test_of(
               "points.by = ['k']\ninputs.F = { column = 'F', resolution = 1 }\nresults.L = 'F'",
               log)
        .warnings;
  };
  CHECK(warnings_with(2, 500, [](double, double x) { return std::min(x, 141.0); }).has("clipped"));
  CHECK(warnings_with(0.6, 30, [](double k, double x) { return k == 3 ? 120 : x; }).has("stuck"));
  for (const double noise : {0.3, 0.6, 2.0}) {
    const auto clean = warnings_with(noise, 500, [](double, double x) { return x; });
    CHECK_FALSE(clean.has("clipped"));
    CHECK_FALSE(clean.has("stuck"));
  }
}

TEST_CASE("a source that no quantity shares is pointed out") {
  const auto warnings_with = [](const std::string& shared) {
    return test_of(
               "sources.gain.bias = '1 %'\nresults.L = 'F'\ninputs.F = { column = 'F', bias = 0.1" +
                   shared + "}",
               record_from("F\n3\n", {.time_column = "none"}))
        .warnings;
  };
  CHECK(warnings_with("").has("key_unused"));
  CHECK(warnings_with(", shared = 'gain'").empty());
  CHECK(warnings_with(", shared = ['gain']").empty());
}

TEST_CASE("angles are averaged and grouped across their wrap") {
  for (const double wrap : {0, 180}) {
    const auto log = log_of(
        "yaw (deg)", 40, [&](int i) { return std::array{i % 2 == 0 ? 0.1 - wrap : 359.9 - wrap}; });
    const auto test = test_of(
        "points = { by = ['yaw'], tolerance = '1 deg' }\ninputs.yaw = { column = 'yaw', bias = "
        "'0.1 deg' }\nresults.c = 'cos(yaw)'",
        log);
    REQUIRE(test.points.size() == 1);
    CHECK(test.at("c").value() == near(wrap == 0 ? 1 : -1));
  }
}

TEST_CASE("an angle that rests on its wrap is not clipped, but one that rests elsewhere is") {
  for (const double limit : {180, 170}) {
    const auto log = log_of("roll (deg)", 400, [&](int i) {
      return std::array{std::min(100 + 100 * std::sin(i / 9.0), limit)};
    });
    CHECK(lab::run_inspect(log).warnings.has("clipped") == (limit == 170));
  }
}

TEST_CASE("a resolution shrinks with the count only as far as noise dithers it") {
  const std::vector same(400, 20.0);
  CHECK(am::mean(am::measure_rows("p", same, am::resolution(1))).standard_uncertainty() ==
        near(1 / std::sqrt(12.0)));
  const auto rows = am::measure_rows("p", same, am::resolution(1));
  CHECK((am::mean(rows) - am::mean(rows)).standard_uncertainty() == 0);
  draws random(2);
  auto dithered = random.noise(400, 2);
  std::ranges::for_each(dithered, [](double& x) { x = std::round(x); });
  CHECK(
      (am::sum(am::measure_rows("p", dithered, am::resolution(1))) / 400).standard_uncertainty() ==
      near(1 / std::sqrt(12.0 * 400)));
}

TEST_CASE(
    "mean and rms evaluate every row, and a gain error reaches them where an offset does not") {
  const auto log = log_of("V", 400, [](int i) { return std::array{10 + 2 * either_way(i)}; });
  const auto with_bias = [&](const std::string& bias) {
    return test_of("points.each = 'file'\ninputs.V = { column = 'V', bias = " + bias + R"toml( }
        [results]
        plain = "V^2"
        square = "mean(plain)"
        spread = "rms(V)"
        deviation = "mean(abs(V - mean(V))) / 2")toml",
                   log);
  };
  const auto gain = with_bias("'1 %'");
  CHECK(gain.at("plain").value() == near(100));
  CHECK(gain.at("square").value() == near(104));
  CHECK(gain.at("square").bias_limit() == near(2.08));
  CHECK(gain.at("spread").bias_limit() == near(0.02));
  CHECK(gain.at("deviation").value() == near(1));
  CHECK(!mentions(gain.warnings, "mean(plain)"));
  CHECK(mentions(
      test_of(
          "points.each = 'file'\ninputs.V = { column = 'V', bias = 0.1 }\nresults.plain = 'V^2'",
          log)
          .warnings,
      "mean(plain)"));
  const auto offset = with_bias("0.1");
  CHECK(offset.at("square").bias_limit() == near(2));
  CHECK(offset.at("spread").bias_limit() == within(1e-12, 0));
  CHECK_REFUSED(file_error, "several rows",
                test_of("inputs.V = { column = 'V' }\nresults.r = 'rms(V)'", log));
}

TEST_CASE("repeats are pooled with their degrees of freedom, unless they are said to be none") {
  // Five sweeps of three angles, off by -2, -1, 0, 1 and 2 in no order: the variance is 2.5.
  const auto log = log_of("alpha,L", 15, [](int i) {
    return std::array{1.0 * (i % 3), 10.0 * (i % 3) + (i / 3 * 3 + i % 3) % 5 - 2};
  });
  const std::string rest = "\ninputs.L = { column = 'L', precision = 1 }\nresults.lift = 'L'";
  for (const std::string points :
       {"points.by = ['alpha']",
        "points.repeats = ['alpha']\ninputs.alpha = { column = 'alpha' }"}) {
    const auto test = test_of(points + rest, log);
    CHECK(test.points[7].at("lift").standard_uncertainty() == near(std::sqrt(2.5), 1e-9));
    CHECK(test.points[7].at("lift").dof() == near(12 * am::square(2.5 / 2.25), 1e-9));
    CHECK(mentions(test.warnings, "The repeats of lift scatter"));
  }
  CHECK(test_of("points = { by = ['alpha'], repeats = [] }" + rest, log)
            .points[7]
            .at("lift")
            .standard_uncertainty() == near(0.5));
}

TEST_CASE("a loop in stall stays with its states, and repeats need not have quite the same angle") {
  // Up from 0° to 15°, and back to 10°, where the lift is up to 0.3 lower.
  const auto log = log_of("alpha (deg),cl", 21, [](int i) {
    const double alpha = i <= 15 ? i : 30.002 - i;
    return std::array{alpha, 0.1 * alpha - (i > 15 ? 0.3 - 0.075 * (i - 16) : 0)};
  });
  const std::string rest =
      "inputs = { alpha = { column = 'alpha' }, c = { column = 'cl', precision = 0.002 } "
      "}\nresults.cl = 'c'";
  const auto test = test_of("points.by = ['alpha']\n" + rest, log);
  CHECK(test.warnings.has("hysteresis"));
  CHECK(test.points[14].at("cl").expanded_uncertainty() > 0.15);
  CHECK(test.points[2].at("cl").expanded_uncertainty() < 0.004);
  CHECK(mentions(test_of(rest, log).warnings, "repeats = [\"alpha\"]"));
}

TEST_CASE("sweeps in incidence and in sideslip are plotted apart, and show no hysteresis") {
  // Two rising sweeps of alpha, and two of beta whose lift is 0.1 low. They meet at 2° and 6°.
  const auto log = log_of("alpha (deg),beta (deg),cl", 82, [](int i) {
    const double alpha = i < 60 ? i % 30 : i < 71 ? 2 : 6;
    const double beta = i < 60 ? 0 : (i - 60) % 11 - 5;
    return std::array{alpha, beta, 0.1 * alpha - (i < 60 ? 0 : 0.1)};
  });
  const auto test = test_of(R"(points.by = ['alpha', 'beta']
      inputs = { alpha.column = 'alpha', beta.column = 'beta', c = { column = 'cl', precision = 0.002 } }
      results.cl = 'c'
      slopes.rise = { of = 'cl', against = 'alpha' })",
                            log);
  CHECK(test.warnings.has("poor_repeatability"));
  CHECK_FALSE(test.warnings.has("hysteresis"));
  CHECK(std::ranges::count(test.warnings.diagnostics(), "no_slope", &am::diagnostic::code) == 1);
  std::ostringstream report;
  report << test.report;
  CHECK(mentions(report.str(), "cl against alpha"));
  CHECK(mentions(report.str(), "cl against beta"));
  CHECK(mentions(report.str(), ">82</td>"));
  CHECK(mentions(test.summary, "The first 60 points"));
}

TEST_CASE("a column that is still at one point, or hops between two steps, is pointed out") {
  draws random(8);
  const std::string settings =
      "points.by = ['k']\ninputs.F = { column = 'F', bias = 0.01 }\nresults.L = 'F'";
  CHECK(mentions(
      test_of(settings,
              log_of("k,F", 20,
                     [&](int i) {
                       return std::array{std::floor(i / 5.0), i < 5 ? 0 : 20 + random.normal()};
                     }))
          .warnings,
      "at point 1"));
  CHECK(test_of(settings, log_of("k,F", 60,
                                 [&](int) {
                                   return std::array{1.0, std::round(20.5 + 0.1 * random.normal())};
                                 }))
            .warnings.has("coarse_steps"));
}

TEST_CASE("a table gives Student's limit where K = 2 falls short") {
  const auto table = am::quantity_table({{"a", am::measure("a", 1.0, am::bias(1))},
                                         {"b", am::measure("b", 1.0, am::standard(1, 3))}});
  REQUIRE(table.columns.back() == "student_u95");
  CHECK(std::get<double>(table.rows[1].back()) == near(3.182446, 1e-6));
}

TEST_CASE("a band chooses the rows that are fitted") {
  const am::second_order<double> truth{1, 30e3, 0.1};
  const auto table = log_of("frequency_hz,amplitude,phase_deg", 40, [](int i) {
    const double ratio = (i + 1) / 30.0;
    const auto h = (i < 20 ? 1.0 : 3.0) / std::complex(1 - ratio * ratio, 0.2 * ratio);
    return std::array{1000.0 * (i + 1), std::abs(h), std::arg(h) * 180 / am::pi};
  });
  const auto fit = lab::run_sine(lab::read_response(table, {.band = am::interval{1000, 20000}}));
  CHECK(fit.at("natural_frequency").value() == near(truth.natural_frequency, 1e-6));
}

TEST_CASE("shocks that decay between each other are all found, and a ramp is not") {
  draws random(6);
  const std::vector<double> arrivals{262, 362, 430, 536, 604};
  auto trace = random.noise(1000, 0.01);
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const auto time = static_cast<double>(i);
    trace[i] += 4 * std::clamp((time - 150) / 40, 0.0, 1.0);
    for (const double start : arrivals) {
      trace[i] +=
          3 * std::clamp((time - start) / 3, 0.0, 1.0) * std::exp(std::min(start - time, 0.0) / 50);
    }
  }
  const auto found = am::arrival_times(trace, 1);
  REQUIRE(found.size() == arrivals.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    CHECK(found[k].value() == within(0.5, arrivals[k]));
  }
}
