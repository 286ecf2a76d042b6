// Rigs of networks and of many lines; records that stay on disk; a result for each sample.

#include "fixtures.hpp"

namespace long_record_tests {

const std::string ambient = "ambient = { pressure = '101325 Pa', temperature = '293.15 K' }\n";
const std::string tee = R"(
    [[tube]]
    length = "300 mm"
    radius = { value = "0.5 mm", bias = "0.01 mm" }
    branch = [{ length = { value = "200 mm", bias = "2 mm" }, radius = "0.5 mm" }]
    [[tube]]
    length = "400 mm"
    radius = "0.5 mm"
    volume = "50 mm3"
    )";

lab::rig rig_of(const std::string& settings) {
  return lab::read_rig(lab::parse_settings(settings));
}

/// Synthetic tones.
am::record tones(std::size_t length) {
  am::record data{
      "tones", {{"a", "Pa"}, {"b", "Pa"}}, am::array_2d::from_shape({2, length}), 2000.0};
  for (std::size_t i = 0; i < length; ++i) {
    data.samples(0, i) = 5 + std::sin(0.1 * static_cast<double>(i));
    data.samples(1, i) = 3 * std::sin(0.23 * static_cast<double>(i));
  }
  return data;
}

TEST_CASE("a branch is read, fitted and designed like any tube") {
  const auto rig = rig_of(ambient + tee);
  // A separate computation to 40 digits.
  CHECK(lab::run_tube(rig, {.frequencies = {400}}).response.values(0).real() ==
        near(0.2315627483925989, 1e-10));
  auto truth = am::nominal(rig.only_line());
  am::tube_at(truth, 2).length = 0.21;
  CHECK(lab::run_fit(rig, am::transfer_function(truth, am::evenly_spaced(10, 800, 60)),
                     {.free = {"length:3"}})
            .at("length_3")
            .value() == near(0.21, 1e-6));

  auto plan = ambient + "design = { flat_to = '60 Hz', total_length = '700 mm' }" + tee;
  plan.replace(plan.find("value = \"200 mm\""), 16, "between = ['50 mm', '300 mm']");
  const auto departure = [&](double length) {
    am::tube_at(truth, 2).length = length;
    const auto response = am::transfer_function(truth, am::evenly_spaced(1, 60, 60));
    return xt::amax(xt::abs(xt::abs(response.values) - 1.0))();
  };
  const double found =
      lab::run_design(lab::parse_settings(plan), {.trials = 200}).at("length_3").value();
  for (const double length : am::evenly_spaced(0.05, 0.3, 11)) {  // a search by brute force
    CHECK(departure(found) <= departure(length) * (1 + 1e-6));
  }
}

TEST_CASE("a table of taps stands for their lines, and all are saved with their errors") {
  const scratch_folder folder;
  std::ofstream(folder / "taps.csv") << "name,length [mm],bore [mm]\na,300,1\nb,900,1.2\n";
  std::ofstream(folder / "rig.toml") << ambient << R"(
      end_corrections = true
      [[line]]
      taps = "taps.csv"
      [[line.tube]]
      length = { column = "length", precision = "2 mm" }
      inner_diameter = { column = "bore", bias = "0.02 mm" }
      count = 2
      branch = [[{ length = "9 mm", radius = "0.5 mm", end = "matched" }], [{ length = "5 mm", radius = "1 mm" }]]
      volume = { value = "30 mm3", bias = "3 mm3" }
      wall_area = "80 mm2"
      )" << tee;
  const auto rig = lab::load_rig(folder / "rig.toml");
  lab::save_rig(folder / "saved.toml", rig);
  CHECK(mentions(contents_of(folder / "saved.toml"), "version = 3"));
  const auto again = lab::load_rig(folder / "saved.toml");
  const auto first_tube = [&](const char* channel) {
    return again.lines[again.line_for(channel)].theory.value_or(am::measured_line()).tubes.at(0);
  };
  CHECK(first_tube("b").length.value() == near(0.9));
  CHECK(am::correlation(first_tube("a").radius, first_tube("b").radius) == near(1));
  CHECK(am::correlation(first_tube("a").length, first_tube("b").length) == within(1e-12, 0));
  for (const char* channel : {"a", "b", "any other"}) {
    const auto amplitude = [&](const lab::rig& each) {
      return lab::run_tube(each, {.frequencies = {300}, .channel = channel}, {.plots = false})
          .response.amplitude[0];
    };
    const auto difference = amplitude(again) - amplitude(rig);
    CHECK(std::abs(difference.value()) + difference.expanded_uncertainty() < 1e-9);
  }
}

TEST_CASE("a streamed record gives the numbers of one in memory, from and to every format") {
  const scratch_folder folder;
  const auto rig = rig_of(ambient + tee);
  const auto data = tones(40'000);
  const lab::correct_options options{.cutoff = 150, .sample_u95 = true};
  const auto whole = lab::run_correct(rig, data, options, {.plots = false});
  for (const std::string ending : {".csv", ".npy", ".wav", ".h5"}) {
    INFO(ending);
    lab::save_record(folder / ("in" + ending), data);
    const am::read_options reading{.rate = ending == ".npy" ? data.rate : std::nullopt,
                                   .stream_above = 3000};
    const auto streamed = lab::load_record(folder / ("in" + ending), reading);
    REQUIRE(streamed.streamed.size() == 2);
    CHECK(lab::run_inspect(streamed, {.plots = false}).levels[1].rms ==
          near(3 / std::sqrt(2), 1e-4));
    CHECK_REFUSED(input_error, "streamed", lab::run_step(streamed));
    const auto result = lab::run_correct(rig, streamed, options, {.plots = ending == ".npy"});
    CHECK(result.channels[1].statistics.rms.expanded_uncertainty() ==
          near(whole.channels[1].statistics.rms.expanded_uncertainty(), 1e-12));
    lab::save_record(folder / ("out" + ending), result.record);
    const auto saved = lab::load_record(folder / ("out" + ending), {.rate = reading.rate});
    CHECK(saved.rate == data.rate);
    CHECK(saved.samples == whole.record.samples);
  }
}

TEST_CASE("a gap in a streamed record is filled, or named") {
  const scratch_folder folder;
  auto data = tones(20'000);
  data.samples(1, 8192) = NAN;  // at the start of a page
  lab::save_record(folder / "gap.npy", data);
  CHECK_REFUSED(file_error, "sample 8193",
                lab::run_inspect(lab::load_record(folder / "gap.npy", {.stream_above = 100})));
  const auto filled = lab::load_record(
      folder / "gap.npy", {.missing = am::missing_cells::interpolate, .stream_above = 100});
  CHECK(filled.source_of(1).at(8192) == near((data.samples(1, 8191) + data.samples(1, 8193)) / 2));
}

TEST_CASE("each sample's U95 is that of the whole Jacobian, and a peak has its own") {
  const auto rig = rig_of(ambient + "transducer = { gain = { value = 1, bias = '1 %' } }" + tee);
  const auto data = tones(3000);
  const auto result =
      lab::run_correct(rig, data, {.cutoff = 150, .sample_u95 = true}, {.plots = false});
  const auto trace =
      am::record_filter(am::response_of(rig.only_line()), 2000, {.cutoff = 150}).trace(data["b"]) *
      rig.transducer_gain;
  for (const std::size_t i : {777U, 1500U, 2222U}) {
    CHECK(result.record["b_u95"][i] == near(trace[i].expanded_uncertainty(), 1e-6));
  }
  // A tone's peak is its amplitude over |H|.
  const auto expected =
      3 * rig.transducer_gain /
      am::transfer_function(rig.only_line(), {0.23 * 2000 / (2 * am::pi)}).amplitude[0];
  CHECK(result.channels[1].highest.value() == near(expected.value(), 1e-3));
  CHECK(result.channels[1].highest.expanded_uncertainty() ==
        near(expected.expanded_uncertainty(), 0.02));
  // The tone is cut off at both ends. There too its U95 holds the closed form.
  const auto at_tone =
      am::transfer_function(am::nominal(rig.only_line()), {0.23 * 2000 / (2 * am::pi)}).values(0);
  const std::size_t edge = result.channels[1].edge_samples;
  for (const std::size_t first : {std::size_t{0}, data.length() - edge}) {
    std::size_t covered = 0;
    for (std::size_t i = first; i < first + edge; ++i) {
      const double truth = 3 * std::imag(std::polar(1.0, 0.23 * static_cast<double>(i)) / at_tone);
      covered += std::abs(result.record["b"][i] - truth) < result.record["b_u95"][i] ? 1U : 0U;
    }
    CHECK(100 * covered >= 95 * edge);
  }
}

TEST_CASE("taps are found by name, may be absent, and are never taken by place in silence") {
  const scratch_folder folder;
  const auto correct = [&](const char* table, const char* first, const char* second) {
    std::ofstream(folder / "taps.csv") << table;
    std::ofstream(folder / "rig.toml") << ambient << R"([[line]]
        taps = "taps.csv"
        tube = [{ length = { column = "length" }, radius = "0.5 mm" }])";
    auto data = tones(3000);
    data.channels = {{first, "Pa"}, {second, "Pa"}};
    return lab::run_correct(lab::load_rig(folder / "rig.toml"), data, {}, {.plots = false});
  };
  const auto clean = correct("name,length [mm]\na,300\nb,900\n", "a", "b");
  const auto typed = correct("Tap,length\n102,0.9 m\n103,40 cm\nstat,300 mm\n", "stat", "102");
  CHECK(typed.channels[0].rms.value() == near(clean.channels[0].rms.value()));
  CHECK(typed.channels[1].rms.value() == near(clean.channels[1].rms.value()));
  const char* numbered = "name,length [mm]\n1,300\n2,900\n";
  CHECK(correct(numbered, "P2", "P1").warnings.has("channel_by_place"));
  CHECK_FALSE(correct(numbered, "P1", "P2").warnings.has("channel_by_place"));
}

TEST_CASE("a unit that tells a pressure's zero is obeyed") {
  const auto rig = rig_of(ambient + tee);
  auto data = tones(3000);
  data.samples = 0.2 + data.samples / 100;
  data.channels = {{"a", "psia"}, {"b", "psia"}};
  CHECK(lab::run_correct(rig, data, {}, {.plots = false}).warnings.has("beyond_linear_level"));
  CHECK_REFUSED(input_error, "another zero",
                lab::run_correct(rig, data, {.nonlinear = am::pressure_zero::gauge}));
}

TEST_CASE("two responses chain with their units and their errors") {
  const auto table = [](double amplitude, double phase, const char* unit, double step) {
    std::vector<am::response_point> points;
    for (int k = 1; k * step <= 100; ++k) {
      points.push_back({k * step, amplitude, phase, 0.01 * amplitude, 0.01});
    }
    return lab::named_response(am::response_from_points(points), "a table", unit);
  };
  const auto microphone = table(2, -0.1, "mV/Pa", 10);
  const auto chain = lab::chain_responses(microphone, table(3, -0.2, "counts/V", 20));
  CHECK(chain.unit == "counts/Pa");
  CHECK(chain.frequencies(0) == 20);
  CHECK(chain.amplitude[0].value() == near(0.006));
  CHECK(chain.amplitude[0].standard_uncertainty() == near(0.006 * 0.01 * std::sqrt(2)));
  CHECK(chain.phase[0].value() == near(-0.3));
  const auto back = lab::chain_responses(microphone, microphone, lab::chain_link::over);
  CHECK(back.amplitude[3].value() == near(1));
  CHECK(back.amplitude[3].standard_uncertainty() < 1e-12);
}

}  // namespace long_record_tests
