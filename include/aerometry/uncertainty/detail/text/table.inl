#pragma once
// The bodies of uncertainty/table.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE std::string single_line(std::string_view text) {
  std::string line(text);
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return line;
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE std::string cell_text(const cell& content) {
  const auto* number = std::get_if<double>(&content);
  if (number == nullptr) {
    return std::get<std::string>(content);
  }
  return format_number(*number,
                       std::abs(*number) < 1e10 && *number == std::trunc(*number) ? 10 : 6);
}

AEROMETRY_INLINE bool is_numeric_column(const table& data, std::size_t column) {
  return std::any_of(data.rows.begin(), data.rows.end(), [column](const auto& row) {
    return std::holds_alternative<double>(row.at(column));
  });
}

AEROMETRY_INLINE std::size_t display_width(std::string_view text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](unsigned char c) { return (c & 0xC0U) != 0x80; }));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE std::ostream& operator<<(std::ostream& out, const table& data) {
  std::vector<std::string> lines(data.rows.size() + 1);
  for (std::size_t column = 0; column < data.columns.size(); ++column) {
    std::vector<std::string> texts{single_line(data.columns[column])};
    std::size_t width = detail::display_width(texts[0]);
    for (const auto& row : data.rows) {
      texts.push_back(single_line(detail::cell_text(row.at(column))));
      width = std::max(width, detail::display_width(texts.back()));
    }
    const bool to_the_right = detail::is_numeric_column(data, column);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::string padding(width - detail::display_width(texts[i]), ' ');
      lines[i] += (to_the_right ? padding + texts[i] : texts[i] + padding) + "  ";
    }
  }
  for (auto& line : lines) {
    out << line.erase(line.find_last_not_of(' ') + 1) << '\n';
  }
  return out;
}

}  // namespace aerometry
