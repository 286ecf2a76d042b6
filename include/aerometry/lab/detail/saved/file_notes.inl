#pragma once

#include <aerometry/lab/detail/formats/file_kind.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_reader.hpp>
#include <aerometry/lab/detail/saved/file_notes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <tuple>

namespace aerometry::lab::detail {

AEROMETRY_INLINE file_notes::file_notes(const input_file& file) {
  if (!file.is_regular()) {
    return;
  }
  if (kind_of_file(file) != file_kind::xlsx) {
    lines_.resize(1U << 16U);
    file.open()->read(lines_.data(), std::ssize(lines_));
    return;
  }
  zip_archive archive(file);
  workbook book(archive);
  if (const auto about = std::ranges::find(book.sheets, "about", &workbook::sheet::name);
      about != book.sheets.end()) {
    std::ignore = sheet_reader(book).read(archive.open(about->part));
    for (const auto& each : book.texts) {
      lines_ += text("# ", each, '\n');
    }
  }
}

AEROMETRY_INLINE std::string file_notes::after(std::string_view note) const {
  const auto at = lines_.find(text("# ", note));
  const auto start = at + 2 + note.size();
  return at == std::string::npos ? ""
                                 : std::string(trimmed(lines_.substr(
                                       start, lines_.find_first_of("\r\n,;\t\"", start) - start)));
}

}  // namespace aerometry::lab::detail
