// Tables, records and rigs as a real bench gives them. All data are synthetic.

#include "fixtures.hpp"

namespace {

const lab::job_context no_plots{.plots = false};

/// A table from 10 to 500 Hz of two equal lags at 100 Hz. `cells` writes an amplitude and a phase
/// [rad].
template <class Cells>
lab::named_response lag_table(const std::string& header, const Cells& cells,
                              const lab::response_table_options& options = {}) {
  std::ostringstream text;
  text.precision(12);
  text << header;
  for (int f = 10; f <= 500; f += 10) {
    text << '\n' << f;
    for (const double cell : cells(1 / (1 + f * f / 1e4), -2 * std::atan(f / 100.0))) {
      text << ',' << cell;
    }
  }
  const scratch_folder folder;
  std::ofstream(folder / "table.csv") << text.str();
  return lab::load_response(folder / "table.csv", {}, options);
}

/// A channel of 2000 samples at 1 kHz for each heading: a 20 Hz tone about 5, or a count.
am::record tones_named(const std::string& headings, std::size_t count) {
  std::string text = headings;
  for (int i = 0; i < 2000; ++i) {
    text += '\n' + std::to_string(i * 1e-3);
    for (std::size_t k = 0; k < count; ++k) {
      text += ',' + std::to_string(k == 3 ? 7 + i : 5 + std::sin(2 * am::pi * 0.02 * i));
    }
  }
  return record_from(text);
}

}  // namespace

TEST_CASE("a response table may be in dB or radians, and may lead") {
  const auto in_radians = [](double a, double phase) { return std::array{a, phase}; };
  const auto at_100_hertz = [](const lab::named_response& table, std::complex<double> expected) {
    return std::abs(table.values(9) - expected) < 1e-9;
  };
  CHECK(at_100_hertz(lag_table("f (Hz),gain (dB),phase (rad)",
                               [](double a, double phase) {
                                 return std::array{20 * std::log10(a), phase};
                               }),
                     {0, -0.5}));
  const auto mislabelled = lag_table("frequency_hz,amplitude,phase_deg", in_radians);
  CHECK(at_100_hertz(mislabelled, {0, -0.5}));
  CHECK(mentions(mislabelled.warnings, "read as radians"));
  const auto lead = lag_table("frequency_hz,amplitude,phase_deg", [](double a, double phase) {
    return std::array{1 / a, -am::to_degrees(phase)};
  });
  CHECK(at_100_hertz(lead, {0, 2}));
  CHECK(mentions(lead.warnings, "taken as a lead"));
  CHECK_REFUSED(file_error, "phase_lag_deg",
                lag_table("frequency_hz,amplitude,phase_deg", [](double a, double phase) {
                  return std::array{a, -am::to_degrees(phase)};
                }));
  // A calibration from which a delay was taken out has small phases, which are still degrees.
  const auto undelayed = lag_table("frequency_hz,amplitude,phase_deg", [](double a, double phase) {
    return std::array{a, 8 * std::sin(3 * phase)};
  });
  CHECK_FALSE(mentions(undelayed.warnings, "radians"));
}

TEST_CASE(
    "a table in V/Pa turns the mean into pascals too, with errors that may be common to its rows") {
  const auto corrected = [](bool common) {
    const auto table = lag_table("frequency_hz,amplitude (mV/Pa),amplitude_u95,phase_rad",
                                 [](double, double) {
                                   return std::array{20.0, 0.2, 0.0};
                                 },
                                 {.common_errors = common});
    return lab::run_correct({}, tones_named("time,probe (V)", 1), {.response = table}, no_plots);
  };
  const auto result = corrected(true);
  CHECK(result.record.channels[0].unit == "Pa");
  CHECK(result.channels[0].statistics.mean.value() == near(250, 1e-6));
  CHECK(result.channels[0].statistics.mean.bias_limit() == near(2.5, 1e-6));
  CHECK(result.channels[0].rms.value() == near(50 / std::sqrt(2.0), 1e-4));
  CHECK(result.channels[0].rms.expanded_uncertainty() == near(0.5 / std::sqrt(2.0), 1e-3));
  CHECK(corrected(false).channels[0].rms.bias_limit() < 1e-9);
}

TEST_CASE("what is plainly no pressure passes through, unless it is named") {
  const auto rig = lab::load_rig(example("hemisphere.toml"));
  const auto run = tones_named("time,p1 (Pa),T (degC),alpha,n", 4);
  const auto result = lab::run_correct(rig, run, {}, no_plots);
  for (std::size_t k = 0; k < 4; ++k) {
    CHECK(std::ranges::equal(am::row_of(result.record.samples, k), am::row_of(run.samples, k)) ==
          (k > 0));
  }
  CHECK(mentions(result.warnings, "'alpha' is an angle"));
  CHECK(mentions(result.summary, "excludes the model's own error"));
  CHECK(lab::run_correct(rig, run, {.channels = {"alpha"}}, no_plots).record.samples(0, 1000) !=
        run.samples(2, 1000));
}

TEST_CASE("a saved rig keeps the model's error, as the same error") {
  lab::rig rig{.lines = {{am::measured_line{{101325.0, 293.0}, {{0.3, 0.5_mm}}}}}};
  rig.lines[0].theory->unexplained = am::model_error({{100, 0.02, 0.01}, {200, 0.04, 0.01}}, 0.03);
  std::ostringstream toml;
  lab::write_rig(toml, rig);
  const auto amplitude_of = [](const lab::rig& each) {
    return am::transfer_function(each.only_line(), {200}).amplitude[0];
  };
  const auto again = amplitude_of(lab::read_rig(lab::parse_settings(toml.str())));
  CHECK(again.standard_uncertainty() == near(0.05 * again.value(), 1e-9));
  CHECK((again - amplitude_of(rig)).standard_uncertainty() < 1e-12);
}

TEST_CASE("times that are rounded to few digits still give the rate") {
  std::ostringstream text;
  text << "Time (s),p" << std::scientific;
  text.precision(2);
  for (int i = 0; i < 6000; ++i) {
    text << '\n' << 7e-3 + i * 1e-6 << ',' << i % 7;
  }
  const auto rounded = record_from(text.str());
  CHECK(rounded.required_rate() == near(1e6));
  CHECK(mentions(rounded.warnings, "rounded"));
}

TEST_CASE("a saved calibration keeps its warning of a poor fit") {
  // Two modes ring, which no second-order system does.
  auto trace = draws(6).noise(3000, 0.002);
  for (std::size_t i = 500; i < trace.size(); ++i) {
    const double time = static_cast<double>(i - 500) * 1e-6;
    trace[i] += 0.6 * am::second_order<double>{1, 20e3, 0.05}.step_response(time) +
                0.4 * am::second_order<double>{1, 47e3, 0.03}.step_response(time);
  }
  const am::record shot{"shot", {{"p"}}, am::single_channel(trace), 1e6};
  std::ostringstream toml;
  lab::write_dynamics(toml, lab::run_step(shot, {}, no_plots).dynamics());
  const auto saved = lab::read_transducer(lab::parse_settings(toml.str()));
  CHECK(mentions(lab::run_compensate(saved, shot, {}, no_plots).warnings, "The fit is poor"));
}

TEST_CASE("a loss in dB and a deviation in per cent are amplitudes") {
  const auto loss = lag_table("f (Hz),attenuation (dB),phase (rad)", [](double a, double phase) {
    return std::array{-20 * std::log10(a), phase};
  });
  const auto deviation =
      lag_table("f (Hz),amplitude deviation (%),phase (rad)", [](double a, double phase) {
        return std::array{100 * (a - 1), phase};
      });
  CHECK(loss.amplitude.values()(9) == near(0.5, 1e-9));
  CHECK(deviation.amplitude.values()(9) == near(0.5, 1e-9));
}

TEST_CASE("the sensors' gains on the bench reach the run, stated or not") {
  // No line between them: the reference reads true, and the other sensor 3 % high.
  draws random(77);
  am::record bench{
      "bench", {{"ref", "Pa"}, {"tap", "Pa"}}, am::detail::unset_array(2, 20'000), 1000.0};
  for (std::size_t i = 0; i < bench.length(); ++i) {
    bench.samples(0, i) = random.normal();
    bench.samples(1, i) = 1.03 * bench.samples(0, i) + 0.01 * random.normal();
  }
  const scratch_folder folder;
  const auto mean_by = [&](const lab::response_options& options) {
    std::ofstream table(folder / "table.xlsx", std::ios::binary);
    lab::write_xlsx(table, lab::run_response(bench, options, no_plots));
    table.close();
    return lab::run_correct({}, tones_named("time (s),tap (Pa)", 1),
                            {.response = lab::load_response(folder / "table.xlsx")}, no_plots)
        .channels[0]
        .statistics.mean;
  };
  const auto stated = mean_by({.reference = "ref", .channel = "tap", .channel_gain = 1.03});
  CHECK(stated.value() == near(5 / 1.03, 2e-3));
  CHECK(mean_by({.reference = "ref", .channel = "tap"}).bias_limit() ==
        near(5 / 1.03 * std::sqrt(2.0) * std::log(1.03), 0.1));
}

TEST_CASE("a short ramp is no calibration, and a front's arrival covers a gentle start") {
  draws random(78);
  const auto step_in = [&](const auto& shape) {
    am::record trace{"trace", {{"p"}}, am::detail::unset_array(1, 4000), 1e6};
    for (std::size_t i = 0; i < trace.length(); ++i) {
      trace.samples(0, i) =
          shape(std::max(static_cast<double>(i) - 1000, 0.0)) + 0.01 * random.normal();
    }
    return lab::run_step(trace, {}, no_plots);
  };
  CHECK(mentions(step_in([](double at) { return std::min(at / 20, 1.0); }).warnings,
                 "does not show"));
  const auto arrival = step_in([](double at) {
                         return am::second_order<double>{1, 0.03, 0.1}.step_response(at);
                       }).at("front_1_arrival_time");
  CHECK(arrival.value() == within(arrival.expanded_uncertainty(), 1e-3));
}
