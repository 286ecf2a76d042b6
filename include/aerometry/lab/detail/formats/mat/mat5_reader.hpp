#pragma once
// Reads version 5 MAT files. matio is not used for these: it takes a file with objects for damaged,
// cannot name them, misses a file that is cut short, and overflows its stack on deep nesting.

#include <aerometry/lab/detail/formats/array_chooser.hpp>

#include <cstdint>
#include <istream>
#include <string>
#include <string_view>

namespace aerometry::lab::detail {

[[nodiscard]] bool is_mat5(std::string_view head);

[[nodiscard]] std::uint32_t mat5_word(const char* bytes, bool little_endian);

/// `head` is the start of the file, which has `size` bytes.
void read_mat5(std::istream& file, std::string_view head, std::uint64_t size,
               const std::string& source, array_chooser& chooser);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat5_reader.inl>
#endif
