#pragma once
// Writes version 5 MAT files to a stream. matio writes only to a file that it can seek in, and does
// not report a failed write.

#include <aerometry/lab/detail/job/errors.hpp>

#include <algorithm>
#include <ostream>
#include <set>
#include <span>
#include <string>

namespace aerometry::lab::detail {

/// A name that MATLAB accepts and that is not yet taken.
[[nodiscard]] std::string variable_name(std::string name, std::set<std::string>& taken);

void write_mat5_header(std::ostream& out);

/// `imag` is empty for a real vector.
void write_mat5_column(std::ostream& out, std::string name, std::span<const double> real,
                       std::span<const double> imag);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat5_writer.inl>
#endif
