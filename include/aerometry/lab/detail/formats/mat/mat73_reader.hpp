#pragma once
// Reads MAT files of version 7.3, which are HDF5 files with an attribute for each variable's class.
// matio is not used for these: it gives up on the whole file at a function handle, and misreads the
// classes that h5py writes.

#include <aerometry/lab/detail/formats/hdf5/hdf5_input.hpp>

#include <string>

namespace aerometry::lab::detail {

// NOLINTBEGIN(misc-no-recursion): to max_array_nesting
class mat73_reader {
 public:
  mat73_reader(const input_file& source, array_chooser& chooser)
      : file_(source, chooser), chooser_(chooser) {}

  void read() { read_fields(file_.root(), "", 0); }

 private:
  /// `owner` is the struct with a dot, or empty at the top of the file.
  void read_fields(hid_t group, const std::string& owner, int depth);

  void read_object(hid_t object, const std::string& name, int depth);

  void read_dataset(hid_t dataset, const std::string& name, bool is_cell, int depth);

  /// The elements of a cell array, or one field of each struct in an array.
  void read_references(hid_t dataset, const std::string& name, bool is_cell, std::size_t count,
                       int depth);

  hdf5_input file_;
  array_chooser& chooser_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat73_reader.inl>
#endif
