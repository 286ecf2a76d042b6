// Synthetic tables of whole numbers, in which a comma may part cells, thousands or decimals.

#include "../support.hpp"

#include <aerometry/io.hpp>

namespace {

struct random_table {
  std::vector<std::string> names;  // none, or one for each column
  std::vector<std::string> units;
  std::vector<std::vector<double>> columns;
  std::string text;
};

std::string joined(const std::vector<std::string>& cells, const std::string& delimiter) {
  std::string line;
  for (const auto& cell : cells) {
    line += (line.empty() ? "" : delimiter) + cell;
  }
  return line;
}

std::vector<std::string> header_of(random_table& table, draws& random, const std::string& between) {
  const std::vector<std::string> names{"lift", "drag", "tap1", "tap2", "alpha", "q", "p0", "Fx"};
  const std::vector<std::string> units{"N", "Pa", "kPa", "deg", "m/s", "mV", "lbf"};
  const std::size_t style = random.below(4);  // none, names, units in brackets, a row of units
  const std::size_t first = random.below(names.size());
  std::vector<std::string> headings;
  for (std::size_t j = 0; j < table.columns.size() && style > 0; ++j) {
    table.names.push_back(names[(first + j) % names.size()]);
    table.units.push_back(style > 1 ? units[random.below(units.size())] : "");
    headings.push_back(table.names[j] + (style == 2 ? " (" + table.units[j] + ")" : ""));
  }
  return {joined(headings, between), style == 3 ? joined(table.units, between) : ""};
}

random_table table_from(draws& random) {
  const std::vector<std::string> delimiters{",", ", ", ";", "\t", "|", " ", "   "};
  const auto& between = delimiters[random.below(delimiters.size())];
  random_table table;
  const std::size_t width = 1 + random.below(6);
  table.columns.resize(width, std::vector<double>(1 + random.below(40)));
  const double decade = std::pow(10.0, static_cast<double>(random.below(5)));
  for (auto& column : table.columns) {
    const double low = random.below(4) == 0 ? -10 * decade : decade;
    std::ranges::generate(column, [&] { return std::floor(random.uniform(low, 10 * decade)); });
  }
  auto lines = header_of(table, random, between);
  std::erase(lines, "");
  for (std::size_t i = 0; i < table.columns[0].size(); ++i) {
    std::vector<std::string> cells;
    cells.reserve(table.columns.size());
    for (const auto& column : table.columns) {
      cells.push_back(std::to_string(std::lround(column[i])));
    }
    lines.push_back(joined(cells, between));
  }
  const std::string ending = random.below(2) == 0 ? "\n" : "\r\n";
  table.text = joined(lines, ending) + ending;
  return table;
}

void check_same(const am::record& read, const random_table& written) {
  REQUIRE(read.channels.size() == written.columns.size());
  for (std::size_t j = 0; j < written.columns.size(); ++j) {
    CHECK(std::ranges::equal(am::row_of(read.samples, j), written.columns[j]));
    if (!written.names.empty()) {
      CHECK(read.channels[j].name == written.names[j]);
      CHECK(read.channels[j].unit == written.units[j]);
    }
  }
}

am::record table_in(const std::string& text, const am::read_options& options = {}) {
  std::istringstream in(text);
  return am::read_text(in, "table", options);
}

}  // namespace

TEST_CASE("a table reads back the same, or has no header and is refused with both readings") {
  draws random(26);
  for (int trial = 0; trial < 4000; ++trial) {
    const auto table = table_from(random);
    INFO(table.text);
    const auto refusal = message_of<am::file_error>([&] {
      // By chance, three rows of an unnamed first column may rise as times do. That is warned of.
      const auto read = table_in(table.text);
      const bool warned = mentions(read.warnings, "the unnamed first column");
      check_same(warned ? table_in(table.text, {.time_column = "none"}) : read, table);
    });
    CHECK_MESSAGE(
        (refusal == "no error" || (table.names.empty() && mentions(refusal, "settle it"))),
        refusal);
  }
}

TEST_CASE("names above a row of units settle spaces that could part thousands") {
  const auto read = table_in("tap1 tap2 alpha\nlbf m/s Pa\n418 181 101\n821 691 622\n");
  REQUIRE(read.channels.size() == 3);
  CHECK(read.channels[1].unit == "m/s");
}

TEST_CASE("adding a column never renames the others") {
  const std::vector<std::vector<std::string>> columns{{"lift", "main balance", "N", "1.5", "2.5"},
                                                      {"drag", "aft balance", "N", "1", "2"},
                                                      {"side", "left balance", "N", "1", "3"},
                                                      {"q", "pitot tube", "Pa", "200", "201"}};
  std::vector<std::string> lines(5);
  for (std::size_t width = 1; width <= columns.size(); ++width) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
      lines[i] += (width > 1 ? "," : "") + columns[width - 1][i];
    }
    const auto read = table_in(joined(lines, "\n") + "\n");
    REQUIRE(read.channels.size() == width);
    for (std::size_t j = 0; j < width; ++j) {
      CHECK(read.channels[j].name == columns[j][0]);
      CHECK(read.channels[j].unit == columns[j][2]);
    }
  }
}

TEST_CASE("wherever the last line is cut, its number is not read in silence") {
  std::string whole = "time,p,q\n";
  for (int i = 0; i < 50; ++i) {
    whole += std::to_string(i) + ".0,101.25," + std::to_string(700 + i) + ".125\n";
  }
  CHECK(table_in(whole.substr(0, whole.size() - 1)).length() == 50);
  for (std::size_t lost = 2; lost < std::string("49.0,101.25,749.125\n").size(); ++lost) {
    const auto read = table_in(whole.substr(0, whole.size() - lost));
    CHECK_MESSAGE(read.length() == 49, lost);
    CHECK(mentions(read.warnings, "cut short"));
  }
}

TEST_CASE("a cut last line draws a warning from two rows on") {
  CHECK(mentions(table_in("p,q\n1.5,700.125\n2.5,701.250\n3.5,70").warnings, "cut short"));
  CHECK(table_in("p,q\n1.5,700.5\n2.5,701.25\n3.5,702").warnings.empty());
}

TEST_CASE("odd layouts give every column, or a refusal") {
  CHECK(table_in("3,116204E+0\n3,118750E+0\n3,114312E+0\n")["1"][0] == 3.116204);
  CHECK(table_in("0\t1.14\n1.98\t1.52\n4.01\t1.64\n6.00\t1.72\n8.03\t1.79\n").channels.size() == 2);
  CHECK(table_in("# time (s) | pressure (MPa)\n0 1.0\n1e-6 1.1\n").channels[0].unit == "MPa");
  CHECK_REFUSED(file_error, "touch punctuation", table_in("(0.1 0.5 0.3)\n(0.2 0.6 0.4)\n"));
}
