#pragma once
// Excel workbooks, through libzip and expat.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/formats/xlsx/xlsx_reader.hpp>
#include <aerometry/lab/detail/formats/xlsx/xlsx_writer.hpp>
#include <aerometry/lab/job_result.hpp>

#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab {

/// Reads the one table of a workbook, or that which `sheet` and `range` of the options choose. If
/// there are several, the error lists them. A formula gives the value that was saved with it.
[[nodiscard]] inline record read_xlsx(const input_file& file, const read_options& options = {}) {
  detail::zip_archive archive(file);
  return detail::xlsx_reader(archive, options).read();
}

/// Writes a sheet for each table, with every digit and with text as text, never as a formula. A
/// last sheet states the format's version and holds the `comments`.
inline void write_xlsx(std::ostream& out, const std::vector<named_table>& sheets,
                       const std::vector<std::string>& comments = {}) {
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

/// The same for one table, such as `to_table(budget, 17)`.
inline void write_xlsx(std::ostream& out, const table& data,
                       const std::vector<std::string>& comments = {}) {
  write_xlsx(out, std::vector<named_table>{{"table", streamed_table(data)}}, comments);
}

/// The same for a job's table, its budgets and its provenance.
inline void write_xlsx(std::ostream& out, const job_result& result) {
  std::vector<named_table> sheets{{"table", result.table}};
  auto comments = result.provenance;
  for (const auto& [title, data] : result.budgets) {
    sheets.push_back({detail::text("budget ", sheets.size()), data});
    comments.push_back(detail::text(sheets.back().name, ": ", title));
  }
  write_xlsx(out, sheets, comments);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
