#pragma once
// Makes a record of columns in memory, by the rules that hold for files.

#include <aerometry/io/read_options.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/lab/input_file.hpp>

namespace aerometry::lab::detail {

/// For a file of input_file::of_columns.
[[nodiscard]] record read_columns(const input_file& file, const read_options& options);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/held_columns.inl>
#endif
