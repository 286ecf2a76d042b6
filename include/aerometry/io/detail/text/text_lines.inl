#pragma once

#include <aerometry/io/detail/text/text_lines.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE bool text_lines::next(std::string_view& line) {
  if (lines_.line_number() >= options_.last_line.value_or(SIZE_MAX) || !lines_.next(line)) {
    return false;
  }
  if (lines_.line_number() > options_.skip_lines && ends_inside_quotes(line)) [[unlikely]] {
    constexpr std::size_t max_cell_lines = 20;
    const std::size_t first = lines_.line_number();
    joined_ = line;
    while (ends_inside_quotes(joined_)) {
      if (lines_.line_number() > first + max_cell_lines || !lines_.next(line)) {
        fail<file_error>(file_place(source_, first), ": a quotation mark is never closed");
      }
      joined_.append(" ").append(line);
    }
    line = joined_;
  }
  return true;
}

AEROMETRY_INLINE std::vector<text_line> text_lines::read_head(std::size_t most_lines) {
  std::vector<text_line> head;
  std::size_t bytes = 0;
  std::string_view line;
  while (head.size() < most_lines + 200 && (bytes < (1U << 17U) || head.size() < 200) &&
         bytes < 8 * max_line_length && next(line)) {
    if (lines_.line_number() > options_.skip_lines) {
      head.push_back({as_utf8(line), lines_.line_number()});
      bytes += comment_of(line) ? line.size() / 16 : line.size();
    }
  }
  return head;
}

AEROMETRY_INLINE bool text_lines::ends_inside_quotes(std::string_view line) {
  if (!contains(line, "\"") || comment_of(line)) {
    return false;
  }
  bool inside = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    // Only a quote at the start of a cell opens one: 0.5" is a size in inches.
    if (line[i] == '"' && (inside || i == 0 || contains(",;\t|\"", line.substr(i - 1, 1)))) {
      inside = !inside;
    }
  }
  return inside;
}

}  // namespace aerometry::detail
