#pragma once

#include <aerometry/io/detail/output/latex_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE std::string escape_latex(std::string_view given) {
  const auto line = single_line(given);
  std::string escaped;
  std::size_t last = 0;  // where the last character starts in `escaped`
  for (std::size_t at = 0, end = 1; at < line.size(); at = end++) {
    while (end < line.size() && (static_cast<unsigned char>(line[end]) & 0xC0U) == 0x80) {
      ++end;  // the rest of a UTF-8 character
    }
    const auto character = std::string_view(line).substr(at, end - at);
    const auto in = [character](const auto& entries) {
      const auto found = std::find_if(entries.begin(), entries.end(), [&](const latex_entry& each) {
        return each.first == character;
      });
      return found == entries.end() ? std::string_view() : found->second;
    };
    if (const auto accent = in(latex_accents); !accent.empty()) {
      escaped.insert(last, text("$\\", accent, "{\\mbox{")).append("}}$");
      continue;
    }
    last = escaped.size();
    if (const auto math = in(latex_math); !math.empty()) {
      escaped += text('$', math, '$');
    } else {
      escaped += in(latex_special).empty() ? character : in(latex_special);
    }
  }
  return escaped;
}

}  // namespace aerometry::detail
