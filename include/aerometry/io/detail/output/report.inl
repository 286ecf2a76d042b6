#pragma once
// The bodies of io/report.hpp.

#include <aerometry/io/report.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <sstream>

namespace aerometry {

AEROMETRY_INLINE report& report::section(const report& part) {
  if (part.body_.empty() && part.warnings_.empty()) {
    return *this;
  }
  const auto title = detail::escape_html(part.title_);
  const auto name = detail::text("part", ++sections_);
  contents_ +=
      detail::text("<a href=\"#", name, part.warnings_.empty() ? "" : R"(" class="warning)", "\">",
                   title, "</a>");
  body_ += detail::text("<section id=\"", name, "\"><h2>", title, "</h2>\n", part.warnings_,
                        part.body_, "</section>\n");
  return *this;
}

AEROMETRY_INLINE report& report::add(const diagnostic_list& warnings) {
  for (const auto& warning : warnings) {
    if (const auto [html, is_new] = warned_.insert(detail::escape_html(warning)); is_new) {
      warnings_ += "<p class=\"warning\">Warning: " + *html + "</p>\n";
    }
  }
  return *this;
}

AEROMETRY_INLINE report& report::add(const table& data) {
  const auto shown = static_cast<std::ptrdiff_t>(std::min(data.rows.size(), max_rows));
  std::ostringstream html;
  write_html(html, {data.columns, {data.rows.begin(), data.rows.begin() + shown}});
  body_ += "<div>" + html.str() + "</div>\n";
  if (data.rows.size() > max_rows) {
    paragraph(detail::text("The first ", max_rows, " of ", data.rows.size(), " rows are shown."));
  }
  return *this;
}

AEROMETRY_INLINE report& report::add(const plot& figure) {
  body_ += "<div>" + figure.svg() + "</div>\n";
  return *this;
}

AEROMETRY_INLINE report& report::add(const std::string& title, const uncertainty_budget& account) {
  return add(title, account, detail::budget_numbers(account));
}

AEROMETRY_INLINE report& report::add(const std::string& title, const uncertainty_budget& account,
                                     const table& rows) {
  body_ += R"(<div class="budget"><div>)" + budget_chart(title, account) + "</div>\n";
  add(rows);
  body_ += "</div>\n";
  for (const auto& note : detail::budget_notes(account.result, false)) {
    paragraph(note);
  }
  return add(warnings_of(account.result));
}

AEROMETRY_INLINE report& report::element(const char* tag, const std::string& text) {
  body_ += detail::text('<', tag, '>', detail::escape_html(text), "</", tag, ">\n");
  return *this;
}

}  // namespace aerometry
