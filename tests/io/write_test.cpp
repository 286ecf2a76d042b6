#include "../scratch_folder.hpp"
#include "../support.hpp"

#include <aerometry/io.hpp>

#include <algorithm>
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

TEST_CASE("a staircase is drawn in its own direction") {
  for (const double step : {1.0, -1.0}) {
    const auto svg = am::plot("t", {"x"}, {"y"})
                         .line("y", {0, 1, 1, 2, 2, 3}, {0, 0, step, step, 2 * step, 2 * step})
                         .svg();
    std::istringstream outline(svg.substr(svg.find("<path d=\"M") + 10));
    std::vector<double> heights;  // pixels count downwards
    for (double x = 0, y = 0; outline >> x >> y;) {
      heights.push_back(-step * y);
    }
    CHECK(heights.size() == 6);
    CHECK(std::is_sorted(heights.begin(), heights.end()));
  }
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
  const scratch_folder folder;
  std::ofstream(folder / "out") << "old";
  am::staged_file(folder / "out").stream() << "abandoned";
  CHECK(fs::file_size(folder / "out") == 3);
  am::staged_file file(folder / "out");
  file.stream() << "newer";
  file.commit();
  CHECK(fs::file_size(folder / "out") == 5);
  CHECK_REFUSED(file_error, "cannot be written", am::staged_file(folder / "absent" / "out"));
  CHECK(fs::remove_all(folder.path()) == 2);
}

TEST_CASE("LaTeX sets Greek and signs in math mode, and leaves accented Latin letters") {
  const am::table data{{"Δp_∞ ≤ ρ", "x\u0304 [°C], Düse"}};
  CHECK(mentions(written([&](auto& out) { am::write_latex(out, data); }),
                 R"($\Delta$p\_$\infty$ $\leq$ $\rho$ & $\bar{\mbox{x}}$ {[}°C], Düse)"));
}

TEST_CASE("output files are written together or not at all, and spare the inputs") {
  const scratch_folder folder;
  std::ofstream(folder / "input") << "kept";
  {
    am::output_files files;
    files.protect(folder / "input");
    files.add(folder / "first").stream() << "one";
    CHECK_REFUSED(file_error, "already an input", files.add(folder / "input"));
    CHECK_REFUSED(file_error, "another output", files.add(folder / "first"));
  }
  CHECK_FALSE(std::filesystem::exists(folder / "first"));
}

TEST_CASE("a streamed table writes what the whole table does") {
  const auto data = am::streamed_table::of_columns({{"f", {1.0, 2.0}}, {"=x", {0.1, -3e-9}}});
  CHECK(written([&](auto& out) { am::write_csv(out, data, {"c"}); }) ==
        "# c\nf,'=x\n1,0.1\n2,-3e-09\n");
  CHECK_REFUSED(input_error, "has 1 rows",
                am::streamed_table::of_columns({{"a", {1.0, 2.0}}, {"b", {1.0}}}));
}

TEST_CASE("arrays of either layout are taken row by row") {
  const xt::xtensor<double, 2, xt::layout_type::column_major> columns{{1, 2, 3}, {4, 5, 6}};
  CHECK(am::numbers(columns)[1] == 2);
  const am::record data{"r", {{"a"}, {"b"}}, columns, 10.0};
  CHECK(data["b"][0] == 4);
  const auto chosen = am::select_channels(data, {"b"});
  CHECK(written([&](auto& out) { am::write_csv(out, chosen); }) == "time_s,b\n0,4\n0.1,5\n0.2,6\n");
}

TEST_CASE("a fraction is written with the digits of std::to_chars, at any magnitude") {
  draws random(11);
  for (int trial = 0; trial < 20'000; ++trial) {
    const double any = random.log_uniform(1e-14, 1e16);
    const double brief = am::round_to_digits(any, 1 + trial % 17);
    const double dyadic = std::ldexp(std::floor(random.log_uniform(1, 1e15)), -(trial % 60));
    for (const double x : {any, -brief, std::nextafter(brief, 0.0), dyadic}) {
      std::array<char, 40> buffer{};
      const std::string expected(buffer.data(),
                                 std::to_chars(buffer.data(), &buffer.back(), x).ptr);
      if (x != std::trunc(x) && am::format_exact(x) != expected) {
        REQUIRE(am::format_exact(x) == expected);
      }
    }
  }
  CHECK(am::format_exact(1e5) == "100000");
  CHECK(am::format_exact(-2.2250738585072014e-308) == "-2.2250738585072014e-308");
}

TEST_CASE("CSV is whole where cells cross the end of its buffer") {
  am::table data{{"text", "x"}};
  std::string expected = "text,x\n";
  for (std::size_t row = 0; row < 700; ++row) {
    const std::string text(row == 300 ? 200'000 : row, 'a');
    data.add_row({text, -0.125});
    expected += text + ",-0.125\n";
  }
  std::ostringstream out;
  am::write_csv(out, am::streamed_table(data));
  CHECK(out.str() == expected);
}

TEST_CASE("the warnings of several quantities come once each, in order") {
  const auto doubted = [](const am::warning_list& warnings) {
    return am::named_quantity{"x", am::with_warnings(1.0, warnings)};
  };
  CHECK(am::warnings_of(std::vector{doubted({"B.", "A."}), doubted({}), doubted({"C.", "B."})}) ==
        am::warning_list{"B.", "A.", "C."});
}
