// Workbooks and MAT files that are put together by hand, by their specifications.
// tests/interfaces/cli/other_writers.py has those that other libraries write.

#include "fixtures.hpp"

#include <aerometry/lab/detail/formats/zip_archive.hpp>

namespace {

/// A workbook of one sheet. Style 1 is a date and time, and style 2 a percentage.
am::record workbook_with(const std::string& sheet, const am::read_options& options = {}) {
  const scratch_folder folder;
  std::ofstream file(folder / "book.dat", std::ios::binary);
  lab::detail::write_zip(
      file,
      {{"xl/workbook.xml",
        R"(<workbook xmlns:r="r"><sheets><sheet name="Run" r:id="a"/></sheets></workbook>)"},
       {"xl/_rels/workbook.xml.rels",
        R"(<R><Relationship Id="a" Type="/worksheet" Target="/xl/s.xml"/><Relationship Id="b" Type="/styles" Target="y.xml"/>)"
        R"(<Relationship Id="c" Type="/sharedStrings" Target="t.xml"/></R>)"},
       {"xl/y.xml",
        R"(<s><numFmt numFmtId="170" formatCode="d/m/yy hh:mm:ss"/><cellXfs><xf/><xf numFmtId="170"/><xf numFmtId="9"/></cellXfs></s>)"},
       {"xl/t.xml", "<sst><si><r><t>RH </t></r><r><t>(%)</t></r><rPh><t>x</t></rPh></si></sst>"},
       {"xl/s.xml", sheet}});
  file.close();
  return lab::load_record(folder / "book.dat", options);
}

/// Rows end in a line feed and cells in a bar. A cell that starts with a letter is a text.
std::string sheet_of(const std::string& rows, const std::string& after = "") {
  std::string xml = "<worksheet><sheetData>";
  std::istringstream lines(rows);
  for (std::string line; std::getline(lines, line); xml += "</row>") {
    xml += "<row>";
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, '|');) {
      const bool is_text = !cell.empty() && std::isalpha(cell[0]) != 0;
      xml += cell.starts_with('<') ? cell
             : is_text             ? R"(<c t="inlineStr"><is><t>)" + cell + "</t></is></c>"
                                   : "<c><v>" + cell + "</v></c>";
    }
  }
  return xml + "</sheetData>" + after + "</worksheet>";
}

std::string mat_part(std::uint32_t type, std::string bytes) {
  const std::array tag{type, static_cast<std::uint32_t>(bytes.size())};
  bytes.resize((bytes.size() + 7) / 8 * 8);
  return std::string(reinterpret_cast<const char*>(tag.data()), 8) + bytes;
}

std::string mat_matrix(char kind, const std::string& name, char rows, const std::string& body) {
  return mat_part(14, mat_part(6, {kind, 0, 0, 0, 0, 0, 0, 0}) +
                          (kind == 17 ? "" : mat_part(5, {rows, 0, 0, 0, 1, 0, 0, 0})) +
                          mat_part(1, name) + body);
}

/// A column of doubles that are stored as bytes.
std::string mat_column(const std::string& name, const std::string& values) {
  return mat_matrix(6, name, static_cast<char>(values.size()), mat_part(2, values));
}

am::record mat_with(const std::string& variables, const am::read_options& options = {}) {
  const scratch_folder folder;
  std::ofstream(folder / "w.mat", std::ios::binary)
      << std::string(124, ' ') << std::string("\0\1IM", 4) << variables;
  return lab::load_record(folder / "w.mat", options);
}

}  // namespace

TEST_CASE("a sheet gives its dates, shared texts, formulas and percentages") {
  const auto row = [](const std::string& day, const std::string& rest) {
    return R"(<c s="1"><v>)" + day + "</v></c>|" + rest + "\n";
  };
  const auto data = workbook_with(
      sheet_of("Title\n\nwhen|<c t=\"s\"><v>0</v></c>|q\n" +
               row("45352.9999884259", R"(<c s="2"><v>0.45</v></c>|<c><f>1+1</f><v>2</v></c>)") +
               row("45353", R"(<c s="2"><v>0.5</v></c>|1.234)") +
               row("45353.0000115741", R"(<c s="2"><v>0.55</v></c>|3)")));
  CHECK((data.rate == 1.0 && data.start_time == 86399));
  CHECK((data.samples == am::array_2d{{45, 50, 55}, {2, 1.234, 3}}));
  CHECK(data.channels[0].name == "RH");
  CHECK_REFUSED(file_error, "B2 on have no saved value",
                workbook_with(sheet_of("a|b\n1|<c><f>A2</f></c>\n2|3")));
  CHECK_REFUSED(file_error, "row 3: column 'b' holds '#DIV/0!'",
                workbook_with(sheet_of("a|b\n1|2\n2|<c t=\"e\"><v>#DIV/0!</v></c>\n5|3")));
}

TEST_CASE("tables are told from titles, settings and summaries, and several are listed") {
  const auto data =
      workbook_with(sheet_of("Sample rate|2|kHz\nchord|0.2|m\n\na|b\n\n1.5|2\n2.5|3\n\n2|2.5"));
  CHECK((data.rate == 2000.0 && data.samples == am::array_2d{{1.5, 2.5}, {2, 3}}));
  CHECK(mentions(data.warnings, "not the numbers in Run!A9:B9"));
  const auto two = sheet_of("a|b||c|d\n1|2||5|6\n3|4||7|8\n|||9|1");
  CHECK_REFUSED(file_error, "2 tables: Run!A1:B3, Run!D1:E4", workbook_with(two));
  CHECK(workbook_with(two, {.range = "'Run'!$D:$E"})["d"][2] == 1);
  CHECK_REFUSED(file_error, "there are 'Run'", workbook_with(two, {.sheet = "2"}));
  CHECK_REFUSED(file_error, "no range", workbook_with(two, {.range = "E4:A1"}));
}

TEST_CASE("merged cells head groups of columns, and repeat down the rows") {
  const auto data = workbook_with(sheet_of(
      "alpha|Lift (N)||Drag (N)\n|mean|rms|mean|rms\n5|1|2|3|4\n|5|6|7|8",
      R"(<mergeCell ref="A1:A2"/><mergeCell ref="B1:C1"/><mergeCell ref="D1:E1"/><mergeCell ref="A3:A4"/>)"));
  CHECK((data["alpha"][1] == 5 && data["Drag rms"][1] == 8 && data.channels[2].unit == "N"));
}

TEST_CASE("a workbook is refused past the limits of nesting and size") {
  std::string deep;
  for (int i = 0; i < 100; ++i) {
    deep += "<a>";
  }
  CHECK_REFUSED(file_error, "limit of 64", workbook_with(deep));
  CHECK_REFUSED(file_error, "document type", workbook_with("<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"));
  CHECK_REFUSED(file_error, "1 MiB", workbook_with("<a b='" + std::string(3'000'000, 'x') + "'/>"));
  CHECK_REFUSED(file_error, "off the sheet",
                workbook_with(sheet_of(R"(<c r="A9999999"><v>1</v></c>)")));
  CHECK_REFUSED(file_error, "nearly empty",
                workbook_with(sheet_of("a|b\n1|2\n3|4\n<c r=\"XFD900000\"><v>1</v></c>"),
                              {.range = "A:XFD"}));
}

TEST_CASE("any record comes back from a workbook with every digit") {
  const scratch_folder folder;
  draws random(14);
  am::record data{"",
                  {{"=p<1>&_x0041_", "Pa"}, {"# 2", "mV/V"}},
                  am::detail::unset_array(2, 3000),
                  2560.0,
                  -0.25};
  std::generate_n(data.samples.data(), data.samples.size(),
                  [&] { return random.normal() * random.log_uniform(1e-20, 1e20); });
  lab::save_record(folder / "r.xlsx", data, {"a comment"});
  const auto back = lab::load_record(folder / "r.xlsx");
  CHECK((back.samples == data.samples && back.rate == data.rate && back.start_time == -0.25));
  CHECK((back.channels[0].name == "=p<1>&_x0041_" && back.channels[1].name == "# 2" &&
         back.channels[1].unit == "mV/V"));
}

TEST_CASE("a workspace gives its longest arrays, whatever else it holds") {
  const auto object = mat_matrix(17, "label", 1, mat_part(1, "MCOS"));
  const auto run = mat_matrix(
      2, "run", 1,
      mat_part(5, {4, 0, 0, 0}) + mat_part(1, {'o', 0, 0, 0, 'p', 0, 0, 0, 'f', 's', 0, 0}) +
          mat_matrix(17, "", 1, "") + mat_column("", "\7\3\5") + mat_column("", "d"));
  const auto file = object + mat_column("mean", "\4\2") + run + mat_column("fs", "\1") +
                    mat_column("", "\1\2\3\4\5");
  const auto data = mat_with(file);
  CHECK((data.samples == am::array_2d{{7, 3, 5}} && data.rate == 100.0 &&
         data.find("run.p") == data.find("p")));
  CHECK(mentions(data.warnings, "not mean (2 × 1)"));
  CHECK(data.left_out[0].name == "label");
  CHECK(mat_with(file, {.variables = {"mean"}}).rate == 1.0);
  CHECK_REFUSED(file_error, "it holds mean (2 × 1), run.p (3 × 1)",
                mat_with(file, {.variables = {"q"}}));
  CHECK_REFUSED(file_error, "has 2 samples", mat_with(file, {.variables = {"mean", "run"}}));
  CHECK_REFUSED(file_error, "cut short", mat_with(file.substr(0, file.size() - 8)));
  auto nested = mat_column("", "\1\2");
  for (int i = 0; i < 500; ++i) {
    nested = mat_matrix(1, "c", 1, nested);
  }
  CHECK_REFUSED(file_error, "nested 16 deep", mat_with(nested));
}

TEST_CASE("every format reports a full disk") {
  const auto data = record_from("time (s),a\n0,1.5\n1,2.5\n");
  using enum lab::record_format;
  for (const auto format : {csv, npy, mat, xlsx}) {
    const auto write = [&] {
      am::staged_file file("/dev/full");
      lab::write_record(file.stream(), format, data);
      file.commit();
    };
    CHECK_REFUSED(file_error, "No space left", write());
  }
}
