#pragma once
// The comments that a job wrote with its table.

#include <aerometry/lab/detail/formats/file_kind.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_reader.hpp>

#include <string>
#include <string_view>

namespace aerometry::lab::detail {

class file_notes {
 public:
  /// Those at the top of a CSV file, or on the last sheet of a workbook.
  explicit file_notes(const input_file& file) {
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

  /// The rest of the comment that starts with `note`, or nothing.
  [[nodiscard]] std::string after(std::string_view note) const {
    const auto at = lines_.find(text("# ", note));
    const auto start = at + 2 + note.size();
    return at == std::string::npos
               ? ""
               : std::string(trimmed(
                     lines_.substr(start, lines_.find_first_of("\r\n,;\t\"", start) - start)));
  }

 private:
  std::string lines_;
};

}  // namespace aerometry::lab::detail
