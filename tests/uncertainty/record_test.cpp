#include "../coverage/study.hpp"
#include "../support.hpp"

#include <aerometry/io.hpp>

#include <boost/math/distributions/students_t.hpp>

#include <sstream>

TEST_CASE("a record gives its mean and RMS, at any scale and in blocks of any size") {
  auto samples = coverage::noise(1).red(30'011, 0.9);
  const auto plain = am::statistics(samples);
  const auto whole = am::from_record("p", samples, {.rate = 1000});
  CHECK(whole.mean.value() == near(plain.mean, 1e-10));
  CHECK(whole.rms.value() == near(plain.standard_deviation * std::sqrt(30'010.0 / 30'011)));
  // n (1 - r) / (1 + r), and the integral of the autocorrelation.
  CHECK(whole.effective_samples == near(30'011 / 19.0, 0.5));
  CHECK(whole.integral_time.value_or(0) == near(9.5e-3, 0.5));
  CHECK(whole.mean.bias_limit() == 0);
  CHECK(whole.warnings.empty());

  am::record_accumulator stream("p");
  for (std::size_t at = 0; at < samples.size(); at += 777) {
    stream.push(std::span(samples).subspan(at, std::min<std::size_t>(777, samples.size() - at)));
  }
  CHECK(stream.result().mean.standard_uncertainty() == whole.mean.standard_uncertainty());
  for (const double scale : {1e-200, 1e200}) {
    const auto scaled = am::from_record("p", am::tabulate(samples.size(), [&](std::size_t i) {
                                          return scale * (1e6 + samples[i]);
                                        }));
    CHECK(scaled.rms.standard_uncertainty() ==
          near(scale * whole.rms.standard_uncertainty(), 1e-6));
  }
  samples[5] = NAN;
  CHECK_REFUSED(input_error, "element 5 of p", am::from_record("p", samples));
  CHECK_REFUSED(input_error, "at least 2", am::from_record("p", {1.0}));
}

TEST_CASE("an instrument's offset reaches a record's mean, and its gain the RMS too") {
  auto samples = coverage::noise(2).red(1000, 0);
  std::for_each(samples.begin(), samples.end(), [](double& x) { x += 100; });
  const auto offset = am::from_record("p", samples, {.sources = {am::bias(0.5), am::precision(2)}});
  CHECK(offset.mean.bias_limit() == near(0.5));
  CHECK(offset.rms.bias_limit() == 0);
  CHECK(offset.mean.precision_limit() == near(2 / std::sqrt(1000), 0.4));
  const auto gain = am::from_record("p", samples, {.sources = {am::bias(am::percent(1))}});
  CHECK(gain.rms.bias_limit() == near(0.01 * gain.rms.value()));
  CHECK((gain.rms / gain.mean).bias_limit() < 1e-15);
  const auto stuck = am::from_record("p", std::vector(100, 7.0), {.sources = {am::resolution(1)}});
  CHECK(stuck.mean.standard_uncertainty() == near(1 / std::sqrt(12)));
}

TEST_CASE("a record that drifts, or is too short, gets a warning") {
  coverage::noise random(3);
  int short_ones = 0;
  for (int trial = 0; trial < 50; ++trial) {
    auto samples = random.red(5000, 0.5);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      samples[i] += 1e-4 * static_cast<double>(i) * (1 + trial);
    }
    CHECK(mentions(am::warnings_of(am::from_record("p", samples).mean), "drifts"));
    short_ones += am::from_record("p", random.red(500, 0.99)).warnings.empty() ? 0 : 1;
  }
  CHECK(short_ones >= 47);
}

TEST_CASE("readings that run on draw a warning, and independent ones rarely") {
  coverage::noise random(4);
  for (const std::size_t count : {5U, 12U, 30U, 200U, 2000U}) {
    int alarms = 0;
    for (int trial = 0; trial < 1000; ++trial) {
      alarms += am::warnings_of(am::from_readings("x", random.red(count, 0))).empty() ? 0 : 1;
    }
    CHECK(alarms < 20);
  }
  const auto readings = random.red(200, 0.6);
  const auto x = am::from_readings("x", readings);
  CHECK(mentions(am::warnings_of(x), "serially correlated"));
  CHECK(x.standard_uncertainty() ==
        near(am::statistics(readings).standard_deviation / std::sqrt(200)));
}

TEST_CASE("the mean of a sweep keeps the stated errors, and says what it leaves out") {
  const auto sweep = am::measure_rows("p", am::evenly_spaced(0, 100, 400), am::precision(1));
  CHECK(am::mean(sweep).expanded_uncertainty() == near(0.05));
  CHECK(mentions(am::warnings_of(am::mean(sweep)), "leaves that scatter out"));
  CHECK(am::time_average("p", sweep).expanded_uncertainty() > 10);
}

TEST_CASE("warnings pass through every way of computing, and into budgets and reports") {
  const am::warning_list doubt{"The gauge <b> was warm."};
  const auto x = am::with_warnings(am::measure("x", 2.0, am::standard(0.1)), doubt);
  const auto y = am::measure("y", 3.0, am::standard(0.1));
  const auto log = am::measure_rows("p", {1.0, 1.0, 1.0}, am::precision(1));
  const auto rows = am::propagate_rows(std::multiplies<>(), log, x);
  for (const auto& result : am::measured_list{
           y / x + x, sqrt(x), am::as_input("z", x), am::propagate(std::plus<>(), y, x),
           am::propagate([](const auto& v) { return v[0] * v[1]; }, am::measured_list{y, x}),
           am::propagate(am::black_box([](double a) { return a; }), x), rows[1], am::mean(rows),
           am::cumulative_sum(rows)[2],
           am::find_root([](auto t, auto a) { return t * t - a; }, {0, 5}, x),
           am::weighted_mean({x, y - 1}), am::fit_line({1, 2, 3}, {x, y, y * 1.3}).slope(),
           am::determinant(am::measured_matrix{{x, y}, {y, y}})}) {
    CHECK(am::warnings_of(result) == doubt);
  }
  CHECK(am::warnings_of(y * y).empty());
  CHECK(am::monte_carlo([](auto a) { return a; }, {.trials = 20'000, .digits = 1}, x).warnings ==
        doubt);
  std::ostringstream text;
  std::ostringstream csv;
  std::ostringstream html;
  text << am::budget(x * y);
  am::write_csv(csv, am::to_table(am::budget(x * y)));
  html << am::report("r").add("b", am::budget(x * y));
  CHECK(mentions(text.str(), doubt[0]));
  CHECK(mentions(csv.str(), doubt[0]));
  CHECK(mentions(html.str(), "Warning: The gauge &lt;b&gt; was warm."));
}

TEST_CASE("Student's interval is given where K = 2 covers under 93 %") {
  // t at 95 % is 3.182 for 3 degrees of freedom, and P(|t| < 2) is 0.929 at 11 and 0.931 at 12.
  const auto few = am::measure("x", 10.0, am::standard(1, 3));
  CHECK(am::summary_of(few) == "10.0 ± 2.0 (Student's 95 %: 10.0 ± 3.2 at 3 degrees of freedom)");
  CHECK(am::student_limit(am::measure("x", 1.0, am::standard(1, 11))).has_value());
  CHECK(am::summary_of(am::measure("x", 10.0, am::standard(1, 12))) == "10.0 ± 2.0");
  std::ostringstream page;
  page << am::budget(few) << am::report("r").results({{"x", few}});
  CHECK(mentions(page.str(), "interval is 10.0 ± 3.2"));
  CHECK(mentions(page.str(), "<td>10.0 ± 3.2"));
}

TEST_CASE("Student's limit is the quantile of t, at whole and broken degrees of freedom") {
  const auto limit = [](double dof) {
    return am::student_limit(am::measure("x", 1.0, am::standard(1, dof))).value_or(0);
  };
  CHECK(limit(1) == near(std::tan(0.475 * am::pi), 1e-12));  // Cauchy's distribution
  CHECK(limit(2) == near(0.95 * std::sqrt(2 / (1 - 0.95 * 0.95)), 1e-12));
  for (const double dof : {0.2, 0.7, 1.5, 3.0, 4.4, 7.9, 11.35}) {
    CHECK(limit(dof) == near(quantile(boost::math::students_t(dof), 0.975), 1e-12));
  }
}

TEST_CASE("groups of unequal sizes have the F of the textbook") {
  // Sums of squares by hand: between, about the grand mean 4: 3·4 + 2·1 + 5·(1.6)² = 26.8; within 2
  // + 2 + 4·0.25 = 5.
  const auto days = am::analyse_groups("x", {{3, 2, 1}, {2, 3, std::sqrt(2)}, {5, 5.6, 0.5}});
  CHECK(days.f_ratio == near(26.8 / 2 / (5.0 / 7)));
  CHECK(days.within_deviation == near(std::sqrt(5.0 / 7)));
  CHECK(days.mean.value() == near(10.6 / 3));
  CHECK(days.mean.dof() == near(2));
}

TEST_CASE("coverage factors match mpmath's 40-digit values") {
  const std::vector<std::array<double, 3>> cases{
      {0.95, 0.3, 6582.03569940076},   {0.95, 3.7, 2.86752070719119},
      {0.02, 12, 0.0255963901486188},  {0.6827, 45.5, 1.01113263070185},
      {0.9973, 150, 3.05075158024564}, {0.99, 1999, 2.57829101952192},
      {0.99, 2001, 2.57828855682557},  {0.999999, 7, 15.7670094374162},
      {0.95, 1e5, 1.95998770753461},   {0.95, am::infinite_dof, 1.95996398454005}};
  for (const auto& [probability, dof, factor] : cases) {
    CHECK(am::confidence(probability).coverage_factor(dof) == near(factor, 1e-12));
  }
  CHECK_REFUSED(domain_error, "overflows", am::confidence(0.95).coverage_factor(1e-3));
  CHECK_REFUSED(domain_error, "overflows", am::confidence(0.95).coverage_factor(1e-300));
}
