#pragma once
// Keeps a user's text as text in each output format.

#include <string>
#include <string_view>

namespace aerometry::detail {

/// For HTML and SVG, in content and in attributes.
[[nodiscard]] std::string escape_html(std::string_view text);

[[nodiscard]] std::string escape_markdown(std::string_view text);

/// A CSV field. An apostrophe goes before what would be a formula.
[[nodiscard]] std::string escape_csv(std::string_view text);

/// A comment line of a CSV file, which a spreadsheet will also split into cells.
[[nodiscard]] std::string csv_comment(std::string_view text);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/escape.inl>
#endif
