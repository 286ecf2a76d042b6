#pragma once
// Reads MAT files of version 4, which instruments still write: matrices, each after five words and
// a name.

#include <aerometry/lab/detail/formats/array_chooser.hpp>

#include <cstdint>
#include <istream>

namespace aerometry::lab::detail {

void read_mat4(std::istream& file, std::uint64_t size, array_chooser& chooser);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat4_reader.inl>
#endif
