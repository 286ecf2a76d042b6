// What release 0.2.0 saved opens in the library, and the types of its programs still fit. The
// expected numbers are those in the files.

#include "../../lab/fixtures.hpp"

namespace {

std::filesystem::path saved_by_0_2(const std::string& name) {
  return AEROMETRY_SOURCE "/tests/released/0.2/saved/" + name;
}

}  // namespace

TEST_CASE("the results of 0.2 open with their correlation and their warning") {
  const auto results = lab::load_results(saved_by_0_2("results.json"));
  const auto k = results.at("k");
  CHECK(k.value() == near(1.95));
  CHECK(k.expanded_uncertainty() == near(0.0895991071384, 1e-11));
  CHECK(am::correlation(k, results.at("offset")) == near(-0.693153116413, 1e-11));
  CHECK(am::warnings_of(k).size() == 1);
}

TEST_CASE("the records of 0.2 hold the same samples in every format") {
  const auto text = lab::load_record(saved_by_0_2("corrected.csv"));
  CHECK(text.samples(0, 0) == 111.49657433616787);
  CHECK(text.samples(1, 1199) == 1.2224970140974636);
  for (const auto* name : {"corrected.mat", "corrected.xlsx", "corrected.npy"}) {
    CHECK_MESSAGE((lab::load_record(saved_by_0_2(name)).samples == text.samples), name);
  }
}

TEST_CASE("the reduced tables of 0.2 open with every digit") {
  const auto text = lab::load_campaign(saved_by_0_2("reduced.csv"));
  const auto book = lab::load_campaign(saved_by_0_2("reduced.xlsx"), {.sheet = "table"});
  CHECK(text["cn"][0] == -0.23028356210955755);
  CHECK(text["cn_u95"][0] == 0.018420904175203583);
  CHECK(std::ranges::equal(book["cn_u95"], text["cn_u95"]));
}

TEST_CASE("the response and the transducer of 0.2 open with their uncertainties") {
  const auto response = lab::load_response(saved_by_0_2("measured.csv"));
  CHECK(response.amplitude[0].value() == near(1.0009675320678135));
  CHECK(response.amplitude[0].expanded_uncertainty() == near(0.0033398006389576637));
  const auto dynamics = lab::load_transducer(saved_by_0_2("dynamics.toml")).dynamics;
  CHECK(dynamics.natural_frequency.value() == near(40002.833684913057));
  CHECK(am::covariance(dynamics.natural_frequency, dynamics.damping_ratio) ==
        near(1.2229605843412267e-06, 1e-9));
}

TEST_CASE("warnings are still a vector of strings, and a job's context has its seven members") {
  const std::vector<std::string> given{"first", "second"};
  static_assert(std::is_same_v<am::warning_list, std::vector<std::string>>);
  am::record_statistics result;
  am::warning_list& texts = result.warnings;
  am::merge_warnings(texts, given);
  CHECK(result.warnings == given);
  CHECK(am::warnings_of(am::with_warnings(am::measure("x", 1.0), given)) == given);
  const auto [plots, threads, command, names, progress, on_warning, files] =
      lab::job_context{.threads = 3};
  CHECK(threads == 3);
}
