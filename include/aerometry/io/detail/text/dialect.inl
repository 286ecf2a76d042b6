#pragma once

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>

namespace aerometry::detail {

AEROMETRY_INLINE cell_list split_cells(std::string_view line, char delimiter) {
  const std::string_view separators = delimiter == ' ' ? " \t" : std::string_view(&delimiter, 1);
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
    const auto end = std::min(line.find_first_of(separators, at), line.size());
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

/// How many lines split into at least one number, and no pieces of several.
[[nodiscard]] inline std::size_t clean_lines(const std::vector<const text_line*>& lines,
                                             char delimiter) {
  return static_cast<std::size_t>(
      std::count_if(lines.begin(), lines.end(), [&](const text_line* line) {
        bool has_number = false;
        for (const auto& cell : split_cells(line->text, delimiter)) {
          const bool number = is_any_number(without_unit(cell));
          const bool jumble =
              cell.find_first_not_of("0123456789.,;|\t eE+-") == std::string::npos &&
              cell.find_first_of(",;|\t ") != std::string::npos &&
              !(is_date(cell) && cell.size() <= 10);
          if (jumble && !number) {
            return false;
          }
          has_number = has_number || number;
        }
        return has_number;
      }));
}

/// Lines such as 12,5 are two columns or one with a decimal comma: the header or the digits tell.
[[nodiscard]] inline char settle_lone_comma(const std::string& source,
                                            std::span<const text_line> lines,
                                            const text_line& example) {
  bool fraction = false;
  const text_line* heading = nullptr;
  bool in_data = false;
  for (const auto& line : lines) {
    const auto cells = split_cells(line.text, ',');
    if (is_blank(line.text) || comment_of(line.text)) {
      continue;
    }
    if (!is_any_number(without_unit(trimmed(line.text)))) {
      heading = in_data ? heading : &line;
      continue;
    }
    in_data = true;
    if (contains(line.text, ".")) {
      return ',';
    }
    fraction = fraction || cells.size() == 1 || cells[0] == "-0" ||
               (cells[1].size() > 1 && cells[1][0] == '0');
  }
  if (heading != nullptr && split_cells(heading->text, ',').size() == 2 && !fraction) {
    return ',';
  }
  if (fraction || (heading != nullptr && !contains(heading->text, " "))) {
    return ';';
  }
  fail<file_error>(file_place(source, example.number), ": '", trimmed(example.text),
                   "' is one number or two; settle it with ",
                   option_named("read_options::decimal", "comma", "','"), " or ",
                   option_named("read_options::delimiter", "comma", "','"));
}

AEROMETRY_INLINE char detect_delimiter(const std::string& source, std::span<const text_line> lines,
                                       char decimal) {
  const auto data = likely_data(lines);
  char best = '\t';
  std::size_t best_count = 0;
  for (const char candidate : {'\t', ';', '|', ',', ' '}) {
    // An earlier candidate yields only to a clearly better one, since spaces also split text.
    if (const auto count = clean_lines(data, candidate); 2 * count > 3 * best_count) {
      best = candidate;
      best_count = count;
    }
  }
  const auto with = [&](char c) {
    return std::find_if(data.begin(), data.end(), [c](const text_line* line) {
      return split_cells(line->text, c).size() > 1 && clean_lines({line}, c) == 1;
    });
  };
  if (best == '\t' && with('\t') == data.end() && with(',') != data.end() && decimal != ',') {
    return decimal == '.' ? ',' : settle_lone_comma(source, lines, **with(','));
  }
  return best;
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
