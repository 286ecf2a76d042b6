#pragma once
// MATLAB files.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/formats/mat/mat4_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_writer.hpp>
#include <aerometry/lab/detail/formats/mat/mat73_reader.hpp>

#include <ostream>
#include <set>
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
[[nodiscard]] inline record read_mat(const input_file& file, const read_options& options = {}) {
  detail::array_chooser chooser(file.name(), options);
  const auto head = file.head();
  if (head.empty()) {
    detail::fail<file_error>(detail::file_place(file.name()),
                             ": it is empty, or is a pipe, from which a MAT file cannot be read");
  }
  if (detail::is_mat5(head)) {
    detail::read_mat5(*file.open(), head, file.size(), file.name(), chooser);
  } else if (head.starts_with("MATLAB 7.3") ||
             detail::contains(head.substr(0, 128), "HDF5 schema")) {
    detail::mat73_reader(chooser).read(file);
  } else {
    detail::read_mat4(*file.open(), file.size(), chooser);
  }
  return chooser.finish();
}

/// Writes column vectors as a version 5 file, to a binary stream. A name that MATLAB would
/// refuse is changed: `p 1` to `p_1`, `1p` to `x1p`, and the keyword `end` to `xEnd`.
inline void write_mat(std::ostream& out, const std::vector<mat_variable>& variables) {
  for (const auto& [name, real, imag] : variables) {
    detail::require(real.size() < (1U << 27U), "'", name,
                    "' is too long for a MAT file; write .npy");
    detail::require(imag.empty() || imag.size() == real.size(), "the real and imaginary parts of '",
                    name, "' must be equally long");
  }
  detail::write_mat5_header(out);
  std::set<std::string> taken;
  for (const auto& [name, real, imag] : variables) {
    detail::write_mat5_column(out, detail::variable_name(name, taken), real, imag);
  }
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
