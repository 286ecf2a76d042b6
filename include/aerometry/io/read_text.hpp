#pragma once
// Reads delimited text from a stream.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/read_options.hpp>
#include <aerometry/io/record.hpp>

#include <istream>
#include <string>

namespace aerometry {

/// The data must be well under way within this many lines.
inline constexpr std::size_t max_preamble_lines = 2000;

/// Reads delimited text from a stream; `source` names it in messages.
[[nodiscard]] record read_text(std::istream& in, const std::string& source,
                               const read_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/read_text.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
