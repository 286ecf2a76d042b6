#include "fixtures.hpp"

TEST_CASE("skewed inputs are saved in version 2, and are drawn as before") {
  const scratch_folder folder;
  const auto total =
      am::from_log_normal("a", 2, 1) + am::from_gamma("b", 3, 1) + am::from_samples("c", {1, 1, 5});
  lab::save_results(folder / "skewed.json", {{"total", total}});
  CHECK(mentions(am::detail::replaced(contents_of(folder / "skewed.json"), " ", ""),
                 "\"version\":2"));
  const auto again = lab::load_results(folder / "skewed.json").at("total");
  const auto drawn = [](const auto& x) {
    return am::monte_carlo([](auto value) { return value; }, {.trials = 1000}, x).sample;
  };
  CHECK(drawn(again) == drawn(total));
}

#include <sys/wait.h>
#include <unistd.h>

namespace {

/// Runs `work` as another program would: nothing that it makes is known here.
template <std::invocable Work>
void in_another_process(const Work& work) {
  const pid_t child = fork();
  if (child == 0) {
    work();
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  REQUIRE(status == 0);
}

}  // namespace

TEST_CASE("saved results keep their sources, kinds, distributions and warnings") {
  const scratch_folder folder;
  const auto path = folder.path() / "results.json";
  const auto x = am::measure("x \"ü\"", 2.0, am::rectangular(0.3), am::standard(0.1, 4));
  const auto k = am::with_warnings(am::as_input("k", x * x), {"It was warm."});
  const auto line = am::fit_line({1, 2, 3, 4}, {1.1, 1.9, 3.2, 3.9});
  lab::save_results(path,
                    {{"k", k, "Pa"}, {"a", line.intercept()}, {"b", line.slope()}, {"exact", 3.0}});
  const auto again = lab::load_results(path);
  CHECK((again.at("k") - k).value() == 0);
  CHECK((again.at("k") - k).expanded_uncertainty() == 0);
  CHECK(again.at("k").bias_limit() == near(8 * 0.3 / std::sqrt(3)));
  CHECK(again.at("k").dof() == near(4 * 16));
  CHECK(am::sensitivity(again.at("k"), x) == 4);
  CHECK(am::warnings_of(again.at("k")) == am::warning_list{"It was warm."});
  CHECK((again.at("a") + again.at("b")).dof() == near(2));
  CHECK(again.quantities[0].unit == "Pa");
  CHECK_REFUSED(input_error, "it has k, a, b, exact", again.at("c"));
  CHECK_REFUSED(input_error, "two results", (lab::save_results(path, {{"k", k}, {"k", k}}), 0));
  lab::save_results(path, {{"r", am::measure("r", 0.0, am::rectangular(1))}});
  const auto drawn =
      am::monte_carlo(std::identity(), {.trials = 20'000}, lab::load_results(path).at("r"));
  CHECK(drawn.symmetric.high == near(0.95, 0.02));
}

TEST_CASE("results of different programs are correlated by what they share, and by nothing else") {
  const scratch_folder folder;
  const auto file = [&](const char* name) { return folder.path() / name; };
  for (const char* name : {"a", "b"}) {
    in_another_process([&] {
      lab::save_results(file(name), {{"x", am::measure("x", 1.0, am::standard(3))}});
    });
  }
  in_another_process([&] {
    lab::save_results(file("c"), {{"x", lab::load_results(file("a")).at("x") +
                                            am::measure("y", 1.0, am::standard(4))}});
  });
  const auto x = [&](const char* name) { return lab::load_results(file(name)).at("x"); };
  CHECK(am::correlation(x("c"), x("a")) == near(0.6));
  CHECK(am::correlation(x("a"), x("b")) == 0);
  CHECK(am::correlation(x("a"), am::measure("x", 1.0, am::standard(3))) == 0);
}

TEST_CASE("a file of results that is damaged, huge or newer is refused") {
  const scratch_folder folder;
  const auto path = folder.path() / "results.json";
  lab::save_results(path, {{"k", am::measure("k", 1.25, am::bias(0.5))}});
  const auto good = contents_of(path);
  const auto load = [&](const std::string& text) {
    std::ofstream(path) << text;
    return lab::load_results(path);
  };
  const auto edited = [&](const std::string& from, const std::string& to) {
    return std::string(good).replace(good.find(from), from.size(), to);
  };
  CHECK_REFUSED(file_error, "newer", load(edited("\"version\": 1", "\"version\": 3")));
  CHECK_REFUSED(file_error, "checksum", load(edited("0.25", "0.05")));
  CHECK_REFUSED(file_error, "not a file of save_results", load("[1]"));
  CHECK_REFUSED(file_error, "nested", load(std::string(100'000, '[')));
  for (std::size_t length = 0; length + 2 < good.size(); length += 7) {
    CHECK_REFUSED(file_error, "damaged", load(good.substr(0, length)));
  }
  std::filesystem::resize_file(path, lab::max_results_size + 1);
  CHECK_REFUSED(file_error, "256 MiB", lab::load_results(path));
}

TEST_CASE("a saved transducer keeps its kinds of error, its sources and its warnings") {
  const scratch_folder folder;
  const auto path = folder.path() / "transducer.toml";
  const auto natural = am::with_warnings(am::measure("f", 3e4, am::bias(30), am::standard(20, 5)),
                                         {"The fit is \"poor\"."});
  lab::save_dynamics(path, {1.0, natural, natural / 3e5});
  const auto again = lab::load_transducer(path).dynamics;
  CHECK(again.natural_frequency.bias_limit() == near(30));
  CHECK(again.natural_frequency.precision_limit() == near(40));
  CHECK(again.damping_ratio.dof() == near(5 * am::square(625.0 / 400)));
  CHECK((again.natural_frequency - natural).expanded_uncertainty() == 0);
  CHECK(am::warnings_of(again.damping_ratio) == am::warnings_of(natural));
  const auto good = contents_of(path);
  const auto load = [&](const std::string& from, const std::string& to) {
    std::ofstream(path) << std::string(good).replace(good.find(from), from.size(), to);
    return lab::load_transducer(path);
  };
  CHECK_REFUSED(file_error, "newer", load("version = 2", "version = 99"));
  CHECK_REFUSED(file_error, "does not agree", load("[625,", "[900,"));
}
