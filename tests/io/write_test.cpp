#include "../support.hpp"

#include <aerometry/io.hpp>

#include <filesystem>
#include <sstream>

namespace {

template <class Write>
std::string written(const Write& write) {
  std::ostringstream out;
  write(out);
  return out.str();
}

}  // namespace

TEST_CASE("a hostile label stays text in every format") {
  const std::string label = "<b>&\"=1+1";
  const auto account = am::budget(am::measure(label, 1.0, am::bias(0.1)));
  const am::table data{{"name", "x"}, {{label, 0.1}, {"=1+1", -2.0}, {"a|_%", 1e-300}}};
  CHECK(written([&](auto& out) { am::write_csv(out, data, {"a,=1+1\nb"}); }) ==
        "# a,'=1+1 b\nname,x\n\"<b>&\"\"=1+1\",0.1\n'=1+1,-2\na|_%,1e-300\n");
  CHECK(mentions(written([&](auto& out) { am::write_markdown(out, data); }),
                 "| &lt;b&gt;&amp;\"=1+1 | 0.1 |\n| =1+1 | -2 |\n| a\\|\\_% |"));
  CHECK(mentions(written([&](auto& out) { am::write_latex(out, data); }),
                 "\\textless{}b\\textgreater{}\\&\"=1+1 & 0.1 \\\\"));
  am::report page(label);
  page.heading(label)
      .add(am::warning_list{label})
      .add(label, account)
      .add(am::plot(label, {label}, {label}).line(label, {0, 1}, {0, 1}));
  const auto html = written([&](auto& out) { out << page; });
  CHECK_FALSE(mentions(html, "<b>"));
  CHECK(mentions(html, "&lt;b&gt;&amp;&quot;=1+1"));
}

TEST_CASE("a plot of a long record is small and keeps a one-sample peak") {
  std::vector<double> y(300'000, 0.0);
  y[123'456] = 80;
  const auto svg =
      am::plot("t", {"x"}, {"y"}).line("y", am::evenly_spaced(0, 1, y.size()), y).svg();
  CHECK(svg.size() < 30'000);
  CHECK(mentions(svg, ">80</text>"));
}

TEST_CASE("a plot of nothing, a constant or NaN has finite coordinates") {
  for (const double y : {0.0, 1e300, std::nan("")}) {
    for (const bool logarithmic : {false, true}) {
      const auto svg =
          am::plot("t", {"x", logarithmic}, {"y", logarithmic}).line("y", {0, 1}, {y, y}).svg();
      CHECK_FALSE((mentions(svg, "nan") || mentions(svg, "inf")));
    }
  }
}

TEST_CASE("a staged file replaces the old one only on commit") {
  namespace fs = std::filesystem;
  const auto folder =
      fs::temp_directory_path() / ("aerometry-test-" + std::to_string(std::random_device()()));
  fs::create_directory(folder);
  std::ofstream(folder / "out") << "old";
  am::staged_file(folder / "out").stream() << "abandoned";
  CHECK(fs::file_size(folder / "out") == 3);
  am::staged_file file(folder / "out");
  file.stream() << "newer";
  file.commit();
  CHECK(fs::file_size(folder / "out") == 5);
  CHECK_REFUSED(file_error, "cannot be written", am::staged_file(folder / "absent" / "out"));
  CHECK(fs::remove_all(folder) == 2);
}
