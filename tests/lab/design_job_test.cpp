#include "fixtures.hpp"

namespace design_job_tests {

const std::string in_other_units = R"(
[design]
flat_to = "0.2 kHz"
total_length = "20 in"
[ambient]
pressure = "1 atm"
temperature = "68 °F"
[sources."the reel"]
bias = "1 %"
[[tube]]
length = { between = ["1 in", "19 in"] }
inner_diameter = { one_of = ["1 mm", "0.0625 in"], shared = "the reel" }
[[tube]]
length = { between = [1, 19], unit = "in", bias = "0.5 mm", label = "restrictor" }
inner_diameter = { between = [3e-4, 1e-3], shared = "the reel" }
volume = "0.1 cm³"
[transducer]
range = "2.5 kPa"
)";

TEST_CASE("a design is saved as an ordinary rig, in the units of its settings") {
  const auto result =
      lab::run_design(lab::parse_settings(in_other_units), {.trials = 200}, {.plots = false});
  std::ostringstream saved;
  lab::write_rig(saved, result);
  CHECK(mentions(saved.str(), "version = 2"));
  CHECK(mentions(saved.str(), " in\"\ninner_diameter = { value = \""));
  CHECK(mentions(saved.str(), "temperature = \"68 °F\""));
  const auto rig = lab::read_rig(lab::parse_settings(saved.str()));
  const auto& tubes = rig.only_line().tubes;
  CHECK(rig.transducer_range == 2500);
  CHECK((tubes[0].length + tubes[1].length).value() == near(0.508, 1e-11));
  CHECK(tubes[1].length.bias_limit() == near(0.5_mm));
  CHECK(am::correlation(tubes[0].radius, tubes[1].radius) == near(1.0));
  CHECK(2 * tubes[1].radius.value() == near(result.at("inner_diameter_2").value()));
  const auto amplitude =
      am::transfer_function(rig.only_line(), am::evenly_spaced(0, 200, 2001)).amplitude.values();
  CHECK(std::max(std::ranges::max(amplitude) - 1, 1 - std::ranges::min(amplitude)) ==
        near(result.at("flatness").value(), 1e-4));
  CHECK(result.at("robust_flatness_with_tolerances").value() <
        result.at("flatness_with_tolerances").value());
  CHECK(result.at("robust_flatness").value() > result.at("flatness").value());
  CHECK(mentions(result.summary, "restrictor"));
}

TEST_CASE("a design's mistakes are named at their keys") {
  for (const auto& [from, to, cause] : std::vector<std::array<std::string, 3>>{
           {"\"20 in\"", "\"50 in\"", "line 2, design: total_length is 1270 mm"},
           {R"(["1 in", "19 in"])", R"(["19 in", "1 in"])",
            "tube[1].length.between: a range is two"},
           {R"(["1 in", "19 in"])", R"(["0 in", "1 in"])", "tube[1].length.between[1]: it must be"},
           {R"(["1 mm", "0.0625 in"])", "[]", "it lists no size"},
           {R"(["1 mm", "0.0625 in"])", R"(["1 Pa"])", "expected a unit of length"},
           {"[3e-4, 1e-3]", "[3e-4, 1e-3], value = 1", "unknown key 'value'"},
           {"[design]", "[design]\nphase_limit = 2", "give an angle with its unit"},
           {"flat_to", "flat", "unknown key 'flat'"}}) {
    auto text = in_other_units;
    text.replace(text.find(from), from.size(), to);
    CHECK_REFUSED(file_error, cause, lab::run_design(lab::parse_settings(text)));
  }
  CHECK_REFUSED(file_error, "design it first", lab::load_rig(example("restrictor.toml")));
  CHECK_REFUSED(file_error, "needs a table [design]",
                lab::run_design(lab::load_settings(example("hemisphere.toml"))));
}

}  // namespace design_job_tests
