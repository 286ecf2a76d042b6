#pragma once
// The bodies of io/write_table.hpp.

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/io/detail/output/latex_text.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <string_view>

namespace aerometry::detail {

struct row_syntax {
  std::string_view open;
  std::string_view between;
  std::string_view close;
};

template <class Cells, class Render>
void write_row(std::ostream& out, const Cells& cells, const row_syntax& syntax,
               const Render& render) {
  out << syntax.open;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    out << (i > 0 ? syntax.between : "") << render(cell(cells[i]), i);
  }
  out << syntax.close;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE std::string format_exact(double x) {
  std::string text;
  detail::append_exact(text, x);
  return text;
}

AEROMETRY_INLINE void write_csv(std::ostream& out, const table& data,
                                const std::vector<std::string>& comments) {
  for (const auto& comment : comments) {
    out << detail::csv_comment(comment);
  }
  detail::csv_writer writer(out);
  writer.add_row({data.columns.begin(), data.columns.end()});
  for (const auto& row : data.rows) {
    writer.add_row(row);
  }
  writer.flush();
}

AEROMETRY_INLINE void write_markdown(std::ostream& out, const table& data) {
  constexpr detail::row_syntax syntax{"| ", " | ", " |\n"};
  const auto render = [](const cell& content, std::size_t /*column*/) {
    return detail::escape_markdown(detail::cell_text(content));
  };
  detail::write_row(out, data.columns, syntax, render);
  detail::write_row(out, data.columns, syntax, [&](const cell& /*name*/, std::size_t column) {
    return detail::is_numeric_column(data, column) ? "--:" : "---";
  });
  for (const auto& row : data.rows) {
    detail::write_row(out, row, syntax, render);
  }
}

AEROMETRY_INLINE void write_latex(std::ostream& out, const table& data) {
  constexpr detail::row_syntax syntax{"", " & ", " \\\\\n"};
  const auto render = [](const cell& content, std::size_t /*column*/) {
    return detail::escape_latex(detail::cell_text(content));
  };
  detail::write_row(out, data.columns, {"\\begin{tabular}{", "", "}\n\\hline\n"},
                    [&](const cell& /*name*/, std::size_t column) {
                      return detail::is_numeric_column(data, column) ? "r" : "l";
                    });
  detail::write_row(out, data.columns, syntax, render);
  out << "\\hline\n";
  for (const auto& row : data.rows) {
    detail::write_row(out, row, syntax, render);
  }
  out << "\\hline\n\\end{tabular}\n";
}

AEROMETRY_INLINE void write_html(std::ostream& out, const table& data) {
  std::vector<std::string> attributes;
  for (std::size_t column = 0; column < data.columns.size(); ++column) {
    attributes.emplace_back(detail::is_numeric_column(data, column) ? " class=\"number\">" : ">");
  }
  const auto tagged = [&attributes](const char* tag) {
    return [&attributes, tag](const cell& content, std::size_t column) {
      return detail::text('<', tag, attributes[column],
                          detail::escape_html(detail::cell_text(content)), "</", tag, '>');
    };
  };
  out << "<table>\n<thead>";  // which is printed again on each page
  detail::write_row(out, data.columns, {"<tr>", "", "</tr>\n"}, tagged("th"));
  out << "</thead>\n";
  for (const auto& row : data.rows) {
    detail::write_row(out, row, {"<tr>", "", "</tr>\n"}, tagged("td"));
  }
  out << "</table>\n";
}

}  // namespace aerometry
