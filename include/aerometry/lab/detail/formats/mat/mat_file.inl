#pragma once
// The bodies of lab/mat_file.hpp.

#include <aerometry/io/detail/record/file_signature.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/formats/mat/mat4_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_writer.hpp>
#include <aerometry/lab/detail/formats/mat/mat73_reader.hpp>
#include <aerometry/lab/mat_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <set>

namespace aerometry::lab {

AEROMETRY_INLINE record read_mat(const input_file& file, const read_options& options) {
  detail::array_chooser chooser(file.name(), options);
  const auto head = file.head();
  if (head.empty()) {
    detail::fail<file_error>(detail::file_place(file.name()),
                             ": it is empty, or is a pipe, from which a MAT file cannot be read");
  }
  if (detail::is_hdf5(head)) {
    detail::mat73_reader(file, chooser).read();
  } else if (detail::is_mat5(head)) {
    detail::read_mat5(*file.open(), head, file.size(), file.name(), chooser);
  } else if (head.starts_with("MATLAB 7.3")) {
    detail::fail<file_error>(detail::file_place(file.name()),
                             ": it is damaged or cut short: no HDF5 data follow its header");
  } else {
    detail::read_mat4(*file.open(), file.size(), chooser);
  }
  return chooser.finish();
}

AEROMETRY_INLINE void write_mat(std::ostream& out, const std::vector<mat_variable>& variables) {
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
