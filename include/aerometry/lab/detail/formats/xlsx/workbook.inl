#pragma once

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/xlsx/workbook.hpp>
#include <aerometry/lab/detail/formats/xlsx/xml_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::optional<std::size_t> whole_number(std::string_view digits) {
  std::size_t value = 0;
  const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return parsed.ec == std::errc() && parsed.ptr == digits.data() + digits.size()
             ? std::optional(value)
             : std::nullopt;
}

/// What a number is shown as, by its format's code.
[[nodiscard]] inline sheet_cell kind_of_format(std::string_view code) {
  std::string bare;  // without literal text, colours and conditions
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '"' || code[i] == '[') {
      const auto end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      bare += code[i] == '[' &&
                      is_one_of(code.substr(i + 1, end - i - 1), {"h", "hh", "m", "mm", "s", "ss"})
                  ? "h"
                  : "";
      i = end;
    } else if (contains("\\_*", code.substr(i, 1))) {
      ++i;
    } else {
      bare += code[i];
    }
  }
  bare = folded(bare);
  return bare.find_first_of("hs") != std::string::npos && bare != "standard"
             ? sheet_cell::date_and_time
         : bare.find_first_of("dy") != std::string::npos && bare != "standard" ? sheet_cell::date
         : contains(bare, "%") ? sheet_cell::percentage
                               : sheet_cell::number;
}

/// The same for the formats that are known by number alone (section 18.8.30).
[[nodiscard]] inline sheet_cell kind_of_format(std::size_t id) {
  const auto among = [id](std::size_t low, std::size_t high) { return id >= low && id <= high; };
  return among(9, 10)                                      ? sheet_cell::percentage
         : among(18, 22) || among(32, 35) || among(45, 47) ? sheet_cell::date_and_time
         : among(14, 17) || among(27, 36) || among(50, 58) ? sheet_cell::date
                                                           : sheet_cell::number;
}

AEROMETRY_INLINE void rich_text::end(std::string_view tag, std::string_view content) {
  phonetic_ = phonetic_ && tag != "rPh";
  raised_ = raised_ && tag != "r";
  if (tag == "t" && !phonetic_ && text_.size() < longest) {
    std::string piece(content);
    for (const auto& [plain, raised] :
         std::span(superscripts).first(raised_ ? superscripts.size() : 0)) {
      piece = replaced(replaced(piece, "−", "-"), {&plain, 1}, raised);
    }
    text_ += piece;
  }
}

/// A character may be written as _x000A_ (section 22.9.2.19).
[[nodiscard]] inline std::string unescaped(std::string_view whole) {
  std::string shown;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const auto mark = whole.substr(i, 7);
    std::uint16_t code = 0;
    if (mark.size() == 7 && mark.starts_with("_x") && mark.ends_with('_') &&
        std::from_chars(&mark[2], &mark[6], code, 16).ptr == &mark[6]) {
      shown += code == '\r' ? "" : to_utf8<char16_t>(std::u16string(1, code));
      i += mark.size() - 1;
    } else {
      shown += whole[i];
    }
  }
  return shown;
}

AEROMETRY_INLINE std::string rich_text::cleaned(std::string_view whole) {
  std::size_t end = std::min(whole.size(), longest);
  while (end < whole.size() && (static_cast<unsigned char>(whole[end]) & 0xC0U) == 0x80) {
    ++end;
  }
  return std::string(trimmed(single_line(unescaped(whole.substr(0, end)))));
}

AEROMETRY_INLINE workbook::workbook(zip_archive& archive) {
  std::string main;
  for (const auto& [id, link] : links_of(archive, "")) {
    main = link.type == "officeDocument" ? link.part : main;
  }
  const auto links = links_of(archive, main.empty() ? "xl/workbook.xml" : main);
  read_sheets(archive.open(main.empty() ? "xl/workbook.xml" : main), links);
  if (sheets.empty()) {
    fail<file_error>(
        file_place(archive.source()),
        ": it is an Office document with no worksheet; export its table as .xlsx or CSV");
  }
  for (const auto& [id, link] : links) {
    if (link.type == "sharedStrings" && archive.has(link.part)) {
      read_texts(archive.open(link.part));
    } else if (link.type == "styles" && archive.has(link.part)) {
      read_styles(archive.open(link.part));
    }
  }
  shared_texts = texts.size();
}

AEROMETRY_INLINE workbook::link_map workbook::links_of(zip_archive& archive,
                                                       const std::string& part) {
  const auto folder = part.substr(0, part.rfind('/') + 1);
  const auto name = text(folder, "_rels/", part.substr(folder.size()), ".rels");
  link_map links;
  if (archive.has(name)) {
    read_xml(archive.open(name), [&](std::string_view tag, xml_attributes given) {
      if (const auto type = given["Type"], target = given["Target"]; tag == "Relationship") {
        const auto path =
            target.starts_with('/') ? std::string(target.substr(1)) : text(folder, target);
        links[std::string(given["Id"])] = {
            std::string(type.substr(type.rfind('/') + 1)),
            std::filesystem::path(path).lexically_normal().generic_string()};
      }
    });
  }
  return links;
}

AEROMETRY_INLINE void workbook::read_sheets(zip_entry part, const link_map& links) {
  const auto is_true = [](std::string_view flag) { return flag == "1" || flag == "true"; };
  const auto place = part.place();
  read_xml(std::move(part), [&](std::string_view tag, xml_attributes given) {
    from_1904 = from_1904 || (tag == "workbookPr" && is_true(given["date1904"]));
    awaits_calculation =
        awaits_calculation || (tag == "calcPr" && is_true(given["fullCalcOnLoad"]));
    if (tag != "sheet") {
      return;
    }
    const auto link = links.find(given["id"]);
    if (link == links.end() || sheets.size() >= max_zip_entries) {
      fail<file_error>(file_place(place), ": it is damaged: a sheet has no part");
    }
    if (link->second.type == "worksheet") {
      sheets.push_back({rich_text::cleaned(given["name"]), link->second.part,
                        !is_one_of(given["state"], {"", "visible"})});
    }
  });
}

AEROMETRY_INLINE void workbook::read_texts(zip_entry part) {
  rich_text pieces;
  read_xml(
      std::move(part),
      [&](std::string_view tag, xml_attributes given) { pieces.start(tag, given); },
      [&](std::string_view tag, std::string_view content) {
        pieces.end(tag, content);
        if (tag == "si") {
          texts.push_back(pieces.take());
        }
      });
}

AEROMETRY_INLINE void workbook::read_styles(zip_entry part) {
  std::map<std::size_t, sheet_cell> formats;
  bool of_cells = false;
  read_xml(
      std::move(part),
      [&](std::string_view tag, xml_attributes given) {
        const auto id = whole_number(given["numFmtId"]).value_or(0);
        of_cells = of_cells || tag == "cellXfs";
        if (tag == "numFmt") {
          formats.try_emplace(id, kind_of_format(given["formatCode"]));
        } else if (tag == "xf" && of_cells) {
          styles.push_back(formats.contains(id) ? formats[id] : kind_of_format(id));
        }
      },
      [&](std::string_view tag, std::string_view /*content*/) {
        of_cells = of_cells && tag != "cellXfs";
      });
}

}  // namespace aerometry::lab::detail
