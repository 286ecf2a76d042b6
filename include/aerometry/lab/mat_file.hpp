#pragma once
// MATLAB files.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/input_file.hpp>

#include <ostream>
#include <span>
#include <string>
#include <vector>

namespace aerometry::lab {

/// A vector to be written to a MAT file. It refers to numbers that must outlive the writing.
struct mat_variable {
  std::string name;
  std::span<const double> real;
  std::span<const double> imag{};  ///< empty for a real vector
};

/// Reads the longest real vectors and matrices of a MAT file as channels, also from structs and
/// cells, or those that the options name. A number such as `fs` or `dt` gives the rate.
[[nodiscard]] record read_mat(const input_file& file, const read_options& options = {});

/// Writes column vectors as a version 5 file, to a binary stream. A name that MATLAB would
/// refuse is changed: `p 1` to `p_1`, `1p` to `x1p`, and the keyword `end` to `xEnd`.
void write_mat(std::ostream& out, const std::vector<mat_variable>& variables);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
