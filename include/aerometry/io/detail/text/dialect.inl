#pragma once

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>

namespace aerometry::detail {

AEROMETRY_INLINE cell_list split_cells(std::string_view line, char delimiter) {
  const std::string_view padding = delimiter == '\t' ? " " : " \t";
  cell_list cells;
  for (std::size_t at = 0; at <= line.size() && cells.size() <= max_record_columns;) {
    at = std::min(line.find_first_not_of(padding, at), line.size());
    if (at == line.size() && delimiter == ' ') {
      break;
    }
    std::string cell;
    if (at < line.size() && line[at] == '"') {
      for (++at; at < line.size() && (line[at] != '"' || line.substr(at++).starts_with("\"\""));
           ++at) {
        cell += line[at];
      }
    }
    const auto end = std::min(
        delimiter == ' ' ? line.find_first_of(padding, at) : line.find(delimiter, at), line.size());
    cells.emplace_back(trimmed(cell.append(line.substr(at, end - at))));
    at = end + 1;
  }
  return cells;
}

AEROMETRY_INLINE std::optional<std::string_view> comment_of(std::string_view line) {
  line = trimmed(line);
  line.remove_prefix(line.starts_with("\"#") && !line.starts_with("\"#\"") ? 1 : 0);
  for (const std::string_view error : {"#N/A", "#NV", "#DIV/0", "#VALUE!", "#NUM!", "#REF!"}) {
    if (line.starts_with(error)) {
      return std::nullopt;
    }
  }
  if (line.starts_with('#') || line.starts_with('%') || line.starts_with('!') ||
      line.starts_with("//")) {
    return trimmed(line.substr(std::min(line.find_first_not_of("#%!/"), line.size())));
  }
  return std::nullopt;
}

AEROMETRY_INLINE bool is_blank(std::string_view line) {
  line = trimmed(line);
  return line.find_first_not_of(",;|\t \"") == std::string_view::npos ||
         (line.find_first_not_of("-=_+|,; \t") == std::string_view::npos &&
          (contains(line, "----") || contains(line, "====")));
}

AEROMETRY_INLINE std::vector<const text_line*> likely_data(std::span<const text_line> lines) {
  std::vector<const text_line*> found;
  for (const auto& line : lines) {
    if (!is_blank(line.text) && !comment_of(line.text) &&
        line.text.find_first_of("0123456789") != std::string::npos) {
      found.push_back(&line);
    }
  }
  const std::size_t kept = std::min<std::size_t>((found.size() + 1) / 2, 60);
  found.erase(found.begin(), found.end() - static_cast<std::ptrdiff_t>(kept));
  return found;
}

AEROMETRY_INLINE void detect_decimal(dialect& form, const std::string& source,
                                     std::span<const text_line> data) {
  std::array<std::size_t, 2> votes{};  // point, comma
  std::optional<diagnostic> ambiguous;
  for (const auto& line : data) {
    if (comment_of(line.text) || (votes[0] + votes[1] > 2000 && &line - data.data() > 100)) {
      continue;
    }
    for (const auto& cell : split_cells(line.text, form.delimiter)) {
      const auto digits = without_unit(cell);
      const auto by_point = parse_number(digits, '.', true);
      const auto by_comma = parse_number(digits, ',', true);
      if (by_point.has_value() != by_comma.has_value()) {
        ++votes[by_point ? 0 : 1];
        form.grouping = form.grouping || contains(cell, by_point ? "," : ".");
      } else if (by_point != by_comma && contains(cell, ",") && !ambiguous) {
        ambiguous = message(file_place(source, line.number), ": '", cell, "'");
      }
    }
  }
  if (votes[0] + votes[1] == 0 && ambiguous) {
    fail<file_error>(*ambiguous,
                     " may have a decimal comma or a thousands separator; settle it with ",
                     option_named("read_options::decimal", "comma", "','"), " or ",
                     option_named("read_options::decimal", "point", "'.'"));
  }
  form.decimal = votes[1] > votes[0] ? ',' : '.';
}

}  // namespace aerometry::detail
