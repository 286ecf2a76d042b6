#pragma once
// Judges the first lines of a delimited file: its dialect, columns and header.

#include <aerometry/io/detail/text/text_layout.hpp>
#include <aerometry/io/read_options.hpp>

#include <span>
#include <string>

namespace aerometry::detail {

/// Judges the first lines of a file: the delimiter, then the kind of each column, the start of the
/// data, the header and the decimal mark. Each step relies on those before it.
[[nodiscard]] text_layout detect_layout(const std::string& source, std::span<const text_line> lines,
                                        const read_options& options);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/layout_detection.inl>
#endif
