#pragma once
// The bodies of lab/xlsx_file.hpp.

#include <aerometry/lab/detail/formats/xlsx/xlsx_reader.hpp>
#include <aerometry/lab/detail/formats/xlsx/xlsx_writer.hpp>
#include <aerometry/lab/xlsx_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab {

AEROMETRY_INLINE record read_xlsx(const input_file& file, const read_options& options) {
  detail::zip_archive archive(file);
  return detail::xlsx_reader(archive, options).read();
}

AEROMETRY_INLINE void write_xlsx(std::ostream& out, const std::vector<named_table>& sheets,
                                 const std::vector<std::string>& comments) {
  detail::xlsx_writer book;
  for (const auto& [name, data] : sheets) {
    book.add_sheet(name, data);
  }
  table about{{"aerometry workbook, version 1"}};
  for (const auto& comment : comments) {
    about.add_row({comment});
  }
  book.add_sheet("about", streamed_table(std::move(about)));
  std::move(book).write(out);
}

AEROMETRY_INLINE void write_xlsx(std::ostream& out, const table& data,
                                 const std::vector<std::string>& comments) {
  write_xlsx(out, std::vector<named_table>{{"table", streamed_table(data)}}, comments);
}

AEROMETRY_INLINE void write_xlsx(std::ostream& out, const job_result& result) {
  std::vector<named_table> sheets{{"table", result.table}};
  auto comments = result.provenance;
  for (const auto& [title, data] : result.budgets) {
    sheets.push_back({detail::text("budget ", sheets.size()), data});
    comments.push_back(detail::text(sheets.back().name, ": ", title));
  }
  write_xlsx(out, sheets, comments);
}

}  // namespace aerometry::lab
