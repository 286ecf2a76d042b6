#include "fixtures.hpp"

#include <set>

#include <thread>

TEST_CASE("the released records load with every number, in each format") {
  // The CSV as a plain stream reads it.
  std::istringstream lines(contents_of(released("corrected.csv")));
  std::vector<std::array<double, 2>> expected;
  for (std::string line; std::getline(lines, line);) {
    std::replace(line.begin(), line.end(), ',', ' ');
    std::array<double, 3> row{};
    if (std::istringstream(line) >> row[0] >> row[1] >> row[2]) {
      expected.push_back({row[1], row[2]});
    }
  }
  REQUIRE(expected.size() == 1200);
  for (const auto* name : {"corrected.csv", "corrected.mat", "corrected.npy"}) {
    const auto data = lab::load_record(released(name));
    std::vector<std::array<double, 2>> found;
    for (std::size_t i = 0; i < data.length(); ++i) {
      found.push_back({am::row_of(data.samples, 0)[i], am::row_of(data.samples, 1)[i]});
    }
    CHECK_MESSAGE((found == expected), name);
  }
}

TEST_CASE("the released rig, transducer and response load with their numbers") {
  const auto rig = lab::load_rig(released("fitted.toml"));
  const am::measured_line& line = rig.only_line();
  CHECK(line.tubes[1].radius.value() == 0.00042999999999999966);
  CHECK(am::covariance(line.tubes[1].radius, line.tubes[1].length) ==
        near(-6.6562831420263812e-09, 1e-9));
  const auto dynamics = lab::load_transducer(released("transducer.toml")).dynamics;
  CHECK(dynamics.natural_frequency.standard_uncertainty() == near(std::sqrt(24.197040481543979)));
  CHECK(dynamics.damping_ratio.dof() == near(826));
  const auto response = lab::load_response(released("response.csv"));
  CHECK(response.amplitude.values()(25) == 0.8962343202057031);
  CHECK(am::to_degrees(response.phase.values()(100)) == near(-618.5494906191602));
}

TEST_CASE("any saved rig loads with the covariance that it had") {
  const scratch_folder folder;
  draws random(41);
  for (int trial = 0; trial < 10; ++trial) {
    const auto batch = am::shared("batch", am::bias(am::percent(random.uniform(0.1, 5))));
    am::measured_line line{.ambient = {random.uniform(5e4, 2e5), 290.0}, .tubes = {}};
    for (std::size_t count = 2 + random.below(3); count > 0; --count) {
      line.tubes.push_back({am::measure("L", random.log_uniform(0.01, 3), am::precision(1e-4)),
                            am::measure("R", random.log_uniform(1e-4, 2e-3), batch)});
    }
    lab::save_rig(folder / "rig.toml", {.lines = {{line}}}, "a comment\nvolume = 1");
    const auto again = lab::load_rig(folder / "rig.toml").only_line();
    CHECK(again.tubes.back().length.value() == line.tubes.back().length.value());
    CHECK(again.tubes[1].radius.standard_uncertainty() ==
          near(line.tubes[1].radius.standard_uncertainty()));
    CHECK(am::correlation(again.tubes[0].radius, again.tubes[1].radius) == near(1, 1e-9));
  }
}

TEST_CASE("a record keeps its numbers and times in every format that holds them") {
  const scratch_folder folder;
  const auto regular = record_from("time (s),a,b\n2,1.5,-4\n2.5,2.5,5\n3,3.5,6\n");
  const auto irregular = record_from("time (s),a,b\n2,1.5,-4\n2.1,2.5,5\n3,3.5,6\n");
  for (const auto* name : {"r.csv", "r.MAT"}) {
    lab::save_record(folder / name, regular);
    const auto back = lab::load_record(folder / name);
    CHECK((back.rate == 2.0 && back.start_time == 2 && back.samples == regular.samples));
    lab::save_record(folder / name, irregular);
    CHECK(lab::load_record(folder / name).irregular_times == irregular.irregular_times);
  }
  CHECK_REFUSED(file_error, "must end in .csv", lab::save_record(folder / "r.txt", regular));
  CHECK_REFUSED(input_error, "a row of samples for each",
                lab::save_record(folder / "r.csv", {"mine", {{"a"}}, regular.samples}));
}

TEST_CASE("a channel named like a MATLAB keyword gets a usable variable") {
  const scratch_folder folder;
  lab::save_record(folder / "r.mat", record_from("end,xEnd,End,if,2 p\n1.5,2,3,4,5\n6,7,8,9,1\n"));
  std::string names;
  for (const auto& each : lab::load_record(folder / "r.mat").channels) {
    names += each.name + " ";
  }
  CHECK(names == "xEnd xEnd_2 End xIf x2_p ");
}

TEST_CASE("a damaged MAT file does not spoil the next, on this thread or another") {
  const scratch_folder folder;
  auto bytes = contents_of(example("run.mat"));
  bytes.replace(138, 40, 40, '\xFF');
  std::ofstream(folder / "damaged.mat", std::ios::binary) << bytes;
  std::size_t length = 0;
  std::thread other([&] { length = lab::load_record(example("run.mat")).length(); });
  CHECK_REFUSED(file_error, "damaged", lab::load_record(folder / "damaged.mat"));
  other.join();
  CHECK(length == 1200);
  CHECK(lab::load_record(example("run.mat")).rate == 2500.0);
}

TEST_CASE("every faulty key of some settings is found once, and no other") {
  const auto keys_at_fault = [](const std::string& text) {
    const auto given = lab::parse_settings(text);
    std::set<std::string> keys;
    try {
      std::ignore = lab::read_rig(given);
    } catch (const am::file_error& first) {
      for (const auto& each :
           lab::settings_errors(given, am::diagnostic_of(first), lab::read_rig)) {
        CHECK(keys.insert(each.place.key).second);
      }
    }
    return keys;
  };
  // Every choice among these mistakes: each is its key, its right text and its wrong one.
  constexpr auto mistakes = std::to_array<std::array<const char*, 3>>(
      {{"ambient.pressure", "ambient.pressure = '1 bar'\n", "ambient.pressure = '1 m'\n"},
       {"ambient.temperature", "ambient.temperature = 290\n[[tube]]\n",
        "ambient.temperature = '290,5 K'\n[[tube]]\n"},
       {"tube[1].length.value", "length.value = '1 m'\n", "length.value = true\n"},
       {"tube[1].length.bias", "length.bias = '1 mm'\n", "length.bias = '-1 mm'\n"},
       {"tube[1].raduis", "radius = '1 mm'\n[[tube]]\n", "raduis = '1 mm'\n[[tube]]\n"},
       {"tube[2].radius", "radius = '1 mm'\nlength = 1", "radius = '0 mm'\nlength = 1"}});
  for (unsigned choice = 0; choice < 1U << mistakes.size(); ++choice) {
    std::string text;
    std::set<std::string> expected;
    for (std::size_t k = 0; k < mistakes.size(); ++k) {
      const auto [key, right, wrong] = mistakes.at(k);
      const bool is_made = (choice >> k & 1U) != 0;
      text += is_made ? wrong : right;
      if (is_made) {
        expected.insert(key);
      }
    }
    CHECK_MESSAGE(keys_at_fault(text) == expected, text);
  }
}

TEST_CASE("settings from a string have the grammar, the messages and the limits of a file") {
  const auto root = lab::parse_settings(R"(
      a = { value = "2 in", shared = "rule" }
      b = { value = "30 mm", shared = "rule" }
      c = "3 kPa"
      sources.rule.bias = "1 mm")",
                                        "mine");
  const lab::quantity_reader read(root);
  const auto difference = read.single(root["a"], "a", am::dimension::length) -
                          read.single(root["b"], "b", am::dimension::length);
  CHECK(difference.value() == near(0.0208));
  CHECK(difference.expanded_uncertainty() == 0);
  CHECK_REFUSED(file_error, "mine, line 4, c: the unit 'kPa'",
                root["c"].in_si(am::dimension::time));
  CHECK_REFUSED(file_error, "settings, line 1", lab::parse_settings("a = "));
  CHECK_REFUSED(file_error, "a symbol that is not ASCII",
                lab::parse_settings("a = 'µ' # °\nb = 400 µm"));
  for (const std::string slip : {"[", "[[ # tap", "[=]", "a = [1, }",
                                 "a = 2020-01-01T:", "a = 2020-01-01 1 # noon", "a = 12'µm'"}) {
    CHECK_REFUSED(file_error, "line 2", lab::parse_settings('\n' + slip));
  }
  CHECK_REFUSED(file_error, "4 MiB", lab::parse_settings(std::string(5'000'000, '\n')));
  for (const std::size_t depth : {17U, 100'000U}) {
    CHECK_REFUSED(file_error, "depth",
                  lab::parse_settings("a = " + std::string(depth, '[') + std::string(depth, ']')));
  }
  CHECK(lab::parse_settings("f = 'x.csv'", "s", "data")["f"].path() == "data/x.csv");
}
