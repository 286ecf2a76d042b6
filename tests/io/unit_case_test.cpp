#include "../support.hpp"

#include <aerometry/io.hpp>

TEST_CASE("case is forgiven in units, but never between milli and mega") {
  using enum am::dimension;
  for (const auto& [text, measures, si] :
       std::vector<std::tuple<const char*, am::dimension, double>>{{"1 mHz", frequency, 1e-3},
                                                                   {"1 MHz", frequency, 1e6},
                                                                   {"1 Mhz", frequency, 1e6},
                                                                   {"1 KHZ", frequency, 1e3},
                                                                   {"1 KPA", pressure, 1e3},
                                                                   {"1 Mpa", pressure, 1e6},
                                                                   {"1 mBar", pressure, 100},
                                                                   {"1 MM", length, 1e-3},
                                                                   {"1 mv", voltage, 1e-3},
                                                                   {"1 mOhm", resistance, 1e-3},
                                                                   {"1 MOhm", resistance, 1e6},
                                                                   {"1 Min", time, 60}}) {
    CHECK_MESSAGE(am::parse_quantity(text, measures) == si, std::string(text));
  }
  CHECK_REFUSED(input_error, "mbar (milli) or Mbar (mega)", am::parse_quantity("1 Mbar", pressure));
  for (const char* text :
       {"1 mhz", "1 MHZ", "1 MPA", "1 mpa", "1 MBAR", "1 MV", "1 Mm", "1 Ms", "1 Pa/MV"}) {
    CHECK_REFUSED(input_error, "could mean", am::parse_quantity(text, pressure));
  }
}

TEST_CASE("a column of a temporary record is a copy") {
  const auto make = [] { return am::record{"r", {{"p"}}, am::array_2d{{7.0, 8.0}}}; };
  const auto column = make()["p"];
  const auto row = am::row_of(make().samples, 0);
  CHECK(column[0] == 7);
  CHECK(row[1] == 8);
}
