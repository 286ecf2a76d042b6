#pragma once
// Reads delimited text. The layout is judged from the first lines; every later row must keep to
// it, or the reader stops and names the line.

#include <aerometry/io/detail/text/cell_reader.hpp>
#include <aerometry/io/detail/text/labview_segments.hpp>
#include <aerometry/io/detail/text/text_lines.hpp>

#include <istream>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

/// What differs when the text stands for a table in a spreadsheet.
struct sheet_origin {
  std::size_t rows_above = 0;
  std::vector<text_line> settings{};  ///< from elsewhere on the sheet, the nearest first
  cell_list units{};                  ///< of the columns, if another sheet gives them
};

class text_record_reader {
 public:
  text_record_reader(std::istream& in, const std::string& source, const read_options& options,
                     std::optional<sheet_origin> sheet = std::nullopt);

  /// `size` is the file's in bytes, or 0 if unknown; it serves the progress report.
  [[nodiscard]] record read(std::size_t size);

 private:
  [[nodiscard]] std::string place(std::size_t line) const {
    return text(sheet_ ? "row " : "line ", line);
  }

  template <class... Parts>
  [[noreturn]] void fail_at(std::size_t line, const Parts&... parts) const {
    fail<file_error>(whole_place(line), parts...);
  }

  template <class... Parts>
  void warn_at(std::size_t line, const Parts&... parts) {
    raw_.warnings.add(message(whole_place(line), parts...));
  }

  [[nodiscard]] diagnostic whole_place(std::size_t line) const {
    return {.place = {raw_.source, line}, .words = text(raw_.source, ", ", place(line), ": ")};
  }

  void read_preamble(std::span<const text_line> above);

  /// Lists the runs of lines that gave no names or units, and warns if some look like a table.
  void report_preamble(std::span<const text_line> above);

  [[nodiscard]] std::string heading_of(std::size_t column) const;

  void make_columns();

  /// The usual row, of nothing but numbers with decimal points, without copying a cell.
  [[nodiscard]] bool parse_plain_row(std::string_view line);

  /// Returns whether the line is a row to keep.
  [[nodiscard]] bool parse_any_row(const text_line& line);

  /// Throws unless the cell may count as missing.
  void check_bad_cell(std::size_t k, const std::string& cell, std::size_t number) const;

  [[nodiscard]] diagnostic missing_cell(std::size_t k, const std::string& cell,
                                        std::size_t number) const;

  /// Dropping a row would shift the times of a series, and interpolating would invent a test point.
  [[nodiscard]] diagnostic advice_on_missing_cell() const;

  [[noreturn]] void refuse_interruption(const text_line& line) const;

  void check_other_cells(const cell_list& cells, std::size_t number);

  void read_row(std::string_view bytes, std::size_t number);

  /// `head` holds the first rows above it.
  void read_unended_row(std::string_view bytes, std::size_t number,
                        std::span<const text_line> head);

  /// A label such as #11 makes its row a comment, so such lines are listed as left out.
  void note_commented_row(const text_line& line);

  /// A column of labels such as 12, 12b and 13 is kept as text too.
  void keep_mixed_columns();

  void report_rows();

  void report_columns();

  text_lines lines_;
  const read_options& options_;
  raw_record raw_;
  std::optional<sheet_origin> sheet_;
  text_layout layout_;
  labview_segments segments_{{}, '\t'};
  std::set<std::string> header_lines_;
  std::vector<cell_reader> cells_;  ///< of each column that is read
  bool plain_ = false;
  std::vector<double> row_;
  cell_list row_cells_;                      ///< of a row that is not plain
  std::vector<std::size_t> text_positions_;  ///< of the columns in raw_.texts
  /// By column and row.
  std::map<std::size_t, std::map<std::size_t, std::string>> words_among_numbers_;
  std::size_t rows_ = 0;
  std::size_t dropped_ = 0;
  std::size_t previous_line_ = 0;
  std::size_t blank_ = 0;                   ///< the first blank line after the header
  std::size_t inner_blank_ = 0;             ///< the same, once data have followed it
  std::vector<std::size_t> stray_numbers_;  ///< the first line on which a text column has a number
  std::map<std::size_t, std::size_t> line_of_row_;  ///< at each break in the run of lines
  std::optional<text_line> footer_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/text_reader.inl>
#endif
