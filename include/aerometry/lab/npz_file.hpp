#pragma once
// NumPy's archives of named arrays.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/input_file.hpp>

namespace aerometry::lab {

/// Reads the longest arrays of an .npz file as channels, or those that the options name. A number
/// such as `fs` or `dt` gives the rate.
[[nodiscard]] record read_npz(const input_file& file, const read_options& options = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/npz_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
