#pragma once
// Judges a last line that has no line end. A person leaves one whole; a logger that is still
// writing, or was stopped, may not.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/detail/text/text_layout.hpp>

#include <span>

namespace aerometry::detail {

enum class last_line_state { whole, doubtful, cut };

/// It is cut if it lacks cells, or if its last number is shorter than all that went before: in its
/// decimals or, where it has none, in its digits. `head` holds the first rows, and `raw` the values
/// of all but this.
[[nodiscard]] last_line_state judge_last_line(std::string_view line,
                                              std::span<const text_line> head,
                                              const text_layout& layout, const raw_record& raw);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/last_line.inl>
#endif
