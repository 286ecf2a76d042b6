#pragma once

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/xlsx/cell_range.hpp>
#include <aerometry/lab/detail/formats/xlsx/xlsx_writer.hpp>
#include <aerometry/lab/detail/formats/zip_archive.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <variant>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void xlsx_writer::add_sheet(const std::string& name, const streamed_table& data) {
  const auto& columns = data.columns();
  require(columns.size() <= sheet_columns, "a sheet holds at most ", sheet_columns,
          " columns; write CSV");
  auto xml = opening("worksheet", "spreadsheetml/2006/main");
  xml +=
      R"(><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>)";
  letters_.clear();
  for (std::uint32_t j = 1; j <= columns.size(); ++j) {
    letters_.push_back(cell_place{0, j}.name());
    xml += text(j == 1 ? "<cols>" : "", "<col min=\"", j, "\" max=\"", j, "\" width=\"",
                std::clamp<std::size_t>(columns[j - 1].size() + 3, j == 1 ? 22 : 13, 60),
                R"(" customWidth="1"/>)", j == columns.size() ? "</cols>" : "");
  }
  xml += "<sheetData>";
  std::uint32_t rows = 0;
  append_row(xml, ++rows, {columns.begin(), columns.end()});
  data.for_each_row([&](const std::vector<cell>& row) { append_row(xml, ++rows, row); });
  xml += "</sheetData></worksheet>";
  names_.push_back(unused_name(name));
  parts_.emplace_back(text("xl/worksheets/sheet", names_.size(), ".xml"), std::move(xml));
}

AEROMETRY_INLINE void xlsx_writer::write(std::ostream& out) && {
  constexpr std::string_view office =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const auto link = [&](std::size_t id, std::string_view type, const std::string& target) {
    return text("<Relationship Id=\"rId", id, "\" Type=\"", office, '/', type, "\" Target=\"",
                target, "\"/>");
  };
  const auto type = [](const std::string& part, std::string_view kind) {
    return text("<Override PartName=\"/", part,
                R"(" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.)",
                kind, "+xml\"/>");
  };
  std::string sheets;
  std::string links = link(names_.size() + 1, "styles", "styles.xml");
  std::string types = type("xl/workbook.xml", "sheet.main") + type("xl/styles.xml", "styles");
  for (std::size_t i = 1; i <= names_.size(); ++i) {
    sheets += text("<sheet name=\"", escaped(names_[i - 1]), "\" sheetId=\"", i, "\" r:id=\"rId", i,
                   "\"/>");
    links += link(i, "worksheet", parts_[i - 1].first.substr(3));
    types += type(parts_[i - 1].first, "worksheet");
  }
  const auto relationships = [](const std::string& list) {
    return text(opening("Relationships", "package/2006/relationships"), '>', list,
                "</Relationships>");
  };
  parts_.insert(
      parts_.begin(),
      {{"[Content_Types].xml",
        text(
            opening("Types", "package/2006/content-types"),
            R"(><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)",
            types, "</Types>")},
       {"_rels/.rels", relationships(link(1, "officeDocument", "xl/workbook.xml"))},
       {"xl/_rels/workbook.xml.rels", relationships(links)},
       {"xl/workbook.xml",
        text(opening("workbook", "spreadsheetml/2006/main"), " xmlns:r=\"", office,
             "\"><bookViews><workbookView/></bookViews><sheets>", sheets, "</sheets></workbook>")},
       {"xl/styles.xml",
        text(opening("styleSheet", "spreadsheetml/2006/main"), '>', styles, "</styleSheet>")}});
  write_zip(out, parts_);
}

AEROMETRY_INLINE std::string xlsx_writer::opening(std::string_view root, std::string_view schema) {
  return text(R"(<?xml version="1.0" encoding="UTF-8"?><)", root,
              " xmlns=\"http://schemas.openxmlformats.org/", schema, '"');
}

AEROMETRY_INLINE std::string xlsx_writer::shortened(std::string_view given, std::size_t most) {
  auto result = replaced(replaced(as_utf8(given), "\uFFFE", ""), "\uFFFF", "");
  result.resize(std::min(result.size(), most));
  while (!is_utf8(result)) {
    result.pop_back();
  }
  return result;
}

AEROMETRY_INLINE std::string xlsx_writer::escaped(std::string_view given) {
  constexpr std::size_t longest_cell = 32'767;
  auto result = escape_html(shortened(given, longest_cell));
  for (auto at = result.find("_x"); at != std::string::npos; at = result.find("_x", at + 1)) {
    if (result.find_first_not_of("0123456789abcdefABCDEF", at + 2) == at + 6 &&
        result[at + 6] == '_') {
      result.insert(at + 1, "x005F_");
      at += 6;
    }
  }
  return result;
}

AEROMETRY_INLINE std::string xlsx_writer::unused_name(const std::string& wanted) const {
  auto name = single_line(wanted.empty() ? "sheet" : wanted);
  std::replace_if(
      name.begin(), name.end(),
      [](char c) {
        return contains("[]:*?/\\'", {&c, 1});
      },
      ' ');
  auto result = shortened(name, 31);
  const auto is_result = [&result](const std::string& each) {
    return folded(each) == folded(result);
  };
  for (int copy = 2; std::any_of(names_.begin(), names_.end(), is_result); ++copy) {
    result = text(shortened(name, 25), ' ', copy);
  }
  return result;
}

AEROMETRY_INLINE void xlsx_writer::append_row(std::string& xml, std::uint32_t row,
                                              const std::vector<cell>& cells) const {
  require(row <= sheet_rows, "a sheet holds at most ", sheet_rows, " rows; write CSV");
  const auto number = std::to_string(row);
  xml.append("<row r=\"").append(number) += "\">";
  for (std::size_t j = 0; j < cells.size(); ++j) {
    const auto* const value = std::get_if<double>(&cells[j]);
    if (value == nullptr && std::get<std::string>(cells[j]).empty()) {
      continue;
    }
    xml.append("<c r=\"").append(letters_.at(j)).append(number) += row == 1 ? R"(" s="1")" : "\"";
    if (value != nullptr && std::isfinite(*value)) {
      append_exact(xml.append("><v>"), *value);
      xml += "</v></c>";
    } else {
      xml.append(R"( t="inlineStr"><is><t xml:space="preserve">)")
          .append(escaped(cell_text(cells[j]))) += "</t></is></c>";
    }
  }
  xml += "</row>";
}

}  // namespace aerometry::lab::detail
