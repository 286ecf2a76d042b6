#include "../../../interfaces/cli/progress.hpp"

#include <doctest/doctest.h>

#include <sstream>

namespace {

/// A clock that moves only when a test moves it.
struct hand_clock {
  using time_point = std::chrono::steady_clock::time_point;
  static time_point& now() {
    static time_point time;
    return time;
  }
  static void pass(int seconds) { now() += std::chrono::seconds(seconds); }
};

}  // namespace

TEST_CASE("a log gets a line of progress for each second of a stage that has fractions") {
  std::stringbuf log;
  cli::progress_printer<hand_clock> printer(&log, false);
  printer.tell("fitting", 0);
  hand_clock::pass(2);
  printer.tell("fitting", 1);
  printer.tell("shots", 0);
  printer.tell("shots", 0.25);
  hand_clock::pass(2);
  printer.tell("shots", 0.5);
  printer.tell("shots", 0.75);
  printer.redraw();
  printer.print("warning: late");
  CHECK(log.str() == "shots: 50 %\nwarning: late\n");
}

TEST_CASE("a terminal gets one line of progress, which gives way to warnings and results") {
  std::stringbuf screen;
  std::ostream results(&screen);
  cli::progress_printer<hand_clock> printer(&screen, true);
  printer.give_way_to(results);
  const auto drawn = [&](std::string_view stage, double done) {
    screen.str("");
    printer.tell(stage, done);
    printer.redraw();
    return screen.str();
  };
  CHECK(drawn("shots", 0.25).empty());
  hand_clock::pass(2);
  CHECK(drawn("shots", 0.5) == "shots: 50 % (2 s)\r");
  CHECK(drawn("fitting", 0) == "fitting (2 s)    \r");
  printer.print("warning: late");
  CHECK(screen.str().ends_with("\r             \rwarning: late\n"));
  CHECK(drawn("fitting", 1) == "working (2 s)\r");
  results << "summary";
  CHECK(screen.str() == "working (2 s)\r             \rsummary");
  CHECK(drawn("writing", 0.5).empty());
}

TEST_CASE("the line of progress is gone before an error is told") {
  std::stringbuf screen;
  {
    cli::progress_printer<hand_clock> printer(&screen, true);
    hand_clock::pass(1);
    printer.redraw();
    printer.start_ticking();
  }
  CHECK(screen.str() == "working (1 s)\r             \r");
}
