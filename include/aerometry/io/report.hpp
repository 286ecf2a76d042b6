#pragma once
// A self-contained HTML page of text, tables and figures. It has no script and fetches nothing.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/budget_chart.hpp>
#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/io/plot.hpp>
#include <aerometry/io/quantity_table.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/version.hpp>

#include <ostream>
#include <set>
#include <string>
#include <string_view>

namespace aerometry {

/// A page whose parts appear in the order in which they are added. Write it to a stream with `<<`.
/// All text is escaped.
class report {
 public:
  /// A table is cut after this many rows, and says so.
  static constexpr std::size_t max_rows = 300;

  explicit report(std::string title) : title_(std::move(title)) {}

  /// Starts a section.
  report& heading(const std::string& text) { return element("h2", text); }
  /// Adds the content of another report under its title, which the contents at the top then list.
  /// An empty one is left out.
  report& section(const report& part);
  /// Adds a line that is to be copied as it is, such as a command.
  report& code(const std::string& text) { return element("pre", text); }
  /// Adds plain text; markup in it is shown, not obeyed.
  report& paragraph(const std::string& text) { return element("p", text); }

  /// Warnings stand at the top of the page, whenever they are added, and each only once.
  report& add(const diagnostic_list& warnings);

  /// Adds a table, up to max_rows of it.
  report& add(const table& data);

  /// Adds a figure, inline.
  report& add(const plot& figure);

  /// Named results as their readable_table, with their warnings.
  report& results(const std::vector<named_quantity>& quantities) {
    return add(readable_table(quantities)).add(warnings_of(quantities));
  }

  /// A budget as a bar chart and a table, with the result's warnings, and Student's interval if K =
  /// 2 falls short.
  report& add(const std::string& title, const uncertainty_budget& account);
  /// The same with a table of your own, such as one in other units.
  report& add(const std::string& title, const uncertainty_budget& account, const table& rows);

  friend std::ostream& operator<<(std::ostream& out, const report& page) {
    const auto title = detail::escape_html(page.title_);
    return out << "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width\">\n<title>"
               << title << "</title>\n<style>" << style << "</style>\n<h1>" << title << "</h1>\n"
               << (page.contents_.empty() ? "" : "<nav>" + page.contents_ + "</nav>\n")
               << page.warnings_ << page.body_ << "<footer>aerometry " << version
               << ". Uncertainties are expanded, at K = 2 (about 95 %).</footer>\n</html>\n";
  }

 private:
  static constexpr std::string_view style = R"(
body { font: 15px/1.45 sans-serif; color: #222; max-width: 1150px; margin: 2em auto; padding: 0 1em; }
h1, p, pre { max-width: 900px; overflow-wrap: anywhere; }
h1 { font-size: 24px; }
h2 { font-size: 17px; break-after: avoid; }
section > h2:first-child { font-size: 20px; margin-top: 1.4em; border-bottom: 2px solid #0072b2; }
nav a { display: inline-block; margin: 0 1em 4px 0; color: #0068a3; }
pre { white-space: pre-wrap; background: #f3f5f7; padding: 6px 10px; }
svg { display: block; width: 100%; max-width: 900px; }
div { overflow-x: auto; margin: 1em 0; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 6px; border-bottom: 1px solid #ddd; text-align: left; }
.number { text-align: right; white-space: nowrap; }
th.number { white-space: normal; }
td:first-child { white-space: nowrap; }
.warning { background: #fff4e0; border-left: 4px solid #e69f00; padding: 6px 10px; }
footer { color: #666; margin-top: 2em; font-size: 13px; }
@media screen and (max-width: 600px) {
  body { padding: 0 6px; }
  table { font-size: 11px; }
  th, td { padding: 2px 3px; }
  td:first-child, td.number { white-space: normal; }
  table:has(th:nth-child(8)) td { white-space: nowrap; }
  svg { font-size: 15px; }
}
@page { size: A4; margin: 15mm; }
@media print {
  body { font-size: 12px; margin: 0; padding: 0; }
  div { overflow: visible; }
  table { font-size: 9px; }
  th, td { padding: 2px 3px; }
svg { max-width: 160mm; }
  svg, tr, .warning, table:not(:has(tr:nth-child(25))), .budget { break-inside: avoid; }
}
)";

  report& element(const char* tag, const std::string& text);

  std::string title_;
  std::set<std::string> warned_;
  std::string warnings_;
  std::string contents_;
  std::size_t sections_ = 0;
  std::string body_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/report.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
