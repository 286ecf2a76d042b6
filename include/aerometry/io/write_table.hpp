#pragma once
// Writes a table as CSV, Markdown, LaTeX or HTML. CSV keeps every digit; the others show six.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/table.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace aerometry {

/// The shortest text that reads back as x.
[[nodiscard]] std::string format_exact(double x);

/// Writes a table as CSV, with every digit. `comments` go before the header, each on a line that
/// starts with `#`.
void write_csv(std::ostream& out, const table& data, const std::vector<std::string>& comments = {});

/// A pipe table, with columns of numbers aligned to the right.
void write_markdown(std::ostream& out, const table& data);

/// A tabular environment that needs no package.
void write_latex(std::ostream& out, const table& data);

/// A table element, for a page of your own; `report` makes a whole page.
void write_html(std::ostream& out, const table& data);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/write_table.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
