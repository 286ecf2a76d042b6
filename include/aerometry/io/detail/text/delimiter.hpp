#pragma once
// Finds what parts the cells of a file.
//
// A delimiter must split the rows into numbers, and leave none of them in pieces. Tab, semicolon
// and bar never stand in a number, so the first that does so is taken. A comma or a space may:
// 515,497 is one number or two. Then the header settles it, or else the digits, or else the user.

#include <aerometry/io/detail/text/dialect.hpp>

#include <span>
#include <string>

namespace aerometry::detail {

/// A file of one column gives a tab. `decimal` is the mark that the user states, or 0.
[[nodiscard]] char detect_delimiter(const std::string& source, std::span<const text_line> lines,
                                    char decimal);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/delimiter.inl>
#endif
