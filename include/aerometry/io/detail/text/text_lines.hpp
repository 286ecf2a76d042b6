#pragma once
// The lines of a delimited file, within the limits that the options set, and with quoted cells
// whole.

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/io/read_options.hpp>

#include <cstdint>
#include <istream>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

class text_lines {
 public:
  text_lines(std::istream& in, const std::string& source, const read_options& options,
             std::size_t lines_before)
      : lines_(in, source, lines_before), source_(source), options_(options) {}

  /// The next line, joined with those that a quoted cell runs on into.
  [[nodiscard]] bool next(std::string_view& line);

  /// Enough lines to judge the layout by.
  [[nodiscard]] std::vector<text_line> read_head(std::size_t most_lines);

  [[nodiscard]] bool is_unended() const { return lines_.is_unended(); }

  /// Of the line last read, from 1.
  [[nodiscard]] std::size_t number() const { return lines_.line_number(); }
  [[nodiscard]] std::size_t bytes_read() const { return lines_.bytes_read(); }

 private:
  [[nodiscard]] static bool ends_inside_quotes(std::string_view line);

  line_reader lines_;
  std::string source_;
  const read_options& options_;
  std::string joined_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/text_lines.inl>
#endif
