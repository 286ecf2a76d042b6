#pragma once

#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/table.hpp>

namespace aerometry::detail {

template <class Replacement>
[[nodiscard]] std::string escape_each(std::string_view text, const Replacement& replacement) {
  std::string escaped;
  for (const char c : single_line(text)) {
    escaped += replacement(c);
  }
  return escaped;
}

AEROMETRY_INLINE std::string escape_html(std::string_view text) {
  return escape_each(text, [](char c) -> std::string {
    switch (c) {
      case '&':
        return "&amp;";
      case '<':
        return "&lt;";
      case '>':
        return "&gt;";
      case '"':
        return "&quot;";
      case '\'':
        return "&#39;";
      default:
        return {c};
    }
  });
}

AEROMETRY_INLINE std::string escape_markdown(std::string_view text) {
  return escape_each(text, [](char c) -> std::string {
    if (c == '<' || c == '>' || c == '&') {
      return escape_html({&c, 1});
    }
    return std::string_view("\\`*_[]|~$").find(c) != std::string_view::npos ? std::string{'\\', c}
                                                                            : std::string{c};
  });
}

/// Whether a spreadsheet would take this for a formula.
[[nodiscard]] inline bool starts_formula(std::string_view text) {
  const auto first = text.find_first_not_of(" \"");
  return first != std::string_view::npos && first + 1 < text.size() &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

AEROMETRY_INLINE std::string escape_csv(std::string_view text) {
  std::string field(starts_formula(single_line(text)) ? 1 : 0, '\'');
  field += single_line(text);
  if (field.find_first_of(",;\"#") == std::string::npos) {
    return field;
  }
  return '"' + escape_each(field, [](char c) { return std::string(c == '"' ? 2 : 1, c); }) + '"';
}

AEROMETRY_INLINE std::string csv_comment(std::string_view text) {
  const auto line = single_line(text);
  std::string comment = "# ";
  for (std::size_t i = 0; i < line.size(); ++i) {
    comment += line[i];
    const auto rest = std::string_view(line).substr(i + 1);
    if ((line[i] == ',' || line[i] == ';') && (starts_formula(rest) || rest.starts_with('"'))) {
      comment += '\'';
    }
  }
  return comment + '\n';
}

}  // namespace aerometry::detail
