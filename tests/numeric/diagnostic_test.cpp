#include "../support.hpp"

#include <aerometry/uncertainty/record_statistics.hpp>

#include <algorithm>

TEST_CASE("a warning has its code and subject, and keeps them on every result") {
  auto samples = draws(3).noise(2000);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] += 0.002 * static_cast<double>(i);
  }
  const auto found = am::from_record("lift", samples);
  const auto carried = am::warnings_of(2 * found.mean + 1).diagnostics();
  REQUIRE(carried.size() == 1);
  CHECK(carried[0].code == "drift");
  CHECK(carried[0].subject == "lift");
  CHECK(carried[0].text() == found.warnings.at(0));
}

TEST_CASE("a list of warnings may be changed as a vector of texts, and its data follow") {
  am::diagnostic_list list{"plain"};
  list.add({.code = "first", .words = "z"});
  list.add({.code = "second", .heading = "Shot 1: ", .words = "y"});
  list.add({.code = "third", .words = "x"});
  std::vector<std::string>& texts = list;
  std::erase(texts, "z");
  std::ranges::sort(texts);
  std::string codes;
  for (const auto& each : list.diagnostics()) {
    codes += each.code + ";";
  }
  CHECK(codes == "second;;third;");
  CHECK(!list.has("first"));

  std::vector<std::string> plain{"a x"};
  am::merge_warnings(plain, list.without("second"), "a ");
  CHECK(plain == std::vector<std::string>{"a x", "a plain"});
}

TEST_CASE("an error keeps its data inside another, and a front rewords only its options") {
  using namespace am::detail;
  const am::input_error inner(message(coded("ambiguous"), "give ",
                                      option_named("o::mark", "comma", "','"), " or ",
                                      option_named("o::rate"), " for ", naming("o::rate")));
  const auto cause =
      am::diagnostic_of(am::file_error(message(file_place("a.csv", 7), ": ", inner)));
  CHECK(cause.text() == "a.csv, line 7: give o::mark = ',' or o::rate for o::rate");
  CHECK(cause.code == "ambiguous");
  CHECK(cause.place.file == "a.csv");
  CHECK(cause.place.line == 7);
  const auto as_flag = [](const am::option_hint& option) {
    return "<" + option.name + option.value + ">";
  };
  CHECK(am::reworded(am::reworded(cause, as_flag), as_flag).text() ==
        "a.csv, line 7: give <o::markcomma> or <o::rate> for o::rate");
  CHECK(am::diagnostic_of(am::solve_error("stalled")).code == "solve_error");
}
