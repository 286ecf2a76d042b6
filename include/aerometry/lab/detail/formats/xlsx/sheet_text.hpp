#pragma once
// Shows a range of a sheet as tab-separated text, so that headers are read as in any other file.

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/lab/detail/formats/xlsx/workbook.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <map>
#include <streambuf>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// One cell as delimited text would have it, with this decimal mark.
void append_cell(std::string& line, const workbook& book, sheet_cell kind, double value,
                 char decimal);

/// The first rows of the cells for which `wanted` holds, as comments, to be searched for settings.
template <std::predicate<cell_range> Wanted>
[[nodiscard]] std::vector<text_line> rows_as_comments(const workbook& book, const sheet_grid& grid,
                                                      const Wanted& wanted) {
  std::vector<text_line> lines;
  std::size_t index = 0;
  for (auto run = grid.runs.begin(); run != grid.runs.end() && lines.size() < 1000;
       index += run->count, ++run) {
    for (std::uint32_t k = 0; k < std::min(run->count, 8U) && wanted(run->range()); ++k) {
      const bool starts = lines.empty() || lines.back().number != run->row;
      if (starts) {
        lines.push_back({"", run->row});
      }
      if (auto& line = lines.back().text; line.size() < 1000) {
        append_cell(line.append(starts ? "# " : "\t"), book, run->kind, grid.values[index + k],
                    '.');
      }
    }
  }
  return lines;
}

/// The text of the range, made as it is read. Each of merged cells shows their value. The grid is
/// freed after the last row, before the record is built.
class sheet_text : public std::streambuf {
 public:
  sheet_text(const workbook& book, sheet_grid grid, cell_range range, char decimal);

 protected:
  int_type underflow() override;

 private:
  struct column {
    sheet_cell kind = sheet_cell::number;
    double value = 0;
    std::uint32_t last_row = 0;  ///< in which the value shows
  };

  void take_row();

  void take_run(const cell_run& run);

  void append_row();

  const workbook& book_;
  sheet_grid grid_;
  cell_range range_;
  char decimal_;
  std::uint32_t row_;
  std::size_t next_value_ = 0;
  std::map<std::pair<std::uint32_t, std::uint32_t>, cell_range> merges_;  ///< by their first cell
  std::vector<column> columns_;
  std::size_t filled_ = 0;
  std::string text_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/sheet_text.inl>
#endif
