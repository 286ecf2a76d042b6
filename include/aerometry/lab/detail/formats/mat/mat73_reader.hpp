#pragma once
// Reads MAT files of version 7.3, which are HDF5 files with an attribute for each variable's class.
// matio is not used for these: it gives up on the whole file at a function handle, and misreads the
// classes that h5py writes.

#include <aerometry/lab/detail/formats/array_chooser.hpp>
#include <aerometry/lab/input_file.hpp>

#if __has_include(<hdf5.h>)
#include <hdf5.h>
#elif __has_include(<hdf5/serial/hdf5.h>)
#include <hdf5/serial/hdf5.h>
#else
#error "aerometry::lab needs HDF5 (libhdf5-dev)."
#endif

#include <string>

namespace aerometry::lab::detail {

// NOLINTBEGIN(misc-no-recursion): to max_array_nesting
class mat73_reader {
 public:
  explicit mat73_reader(array_chooser& chooser) : chooser_(chooser) {}

  void read(const input_file& source);

 private:
  void check(bool succeeded, const std::string& what) const;

  /// Empty if it states none.
  [[nodiscard]] static std::string class_of(hid_t object);

  /// `owner` is the struct, or empty at the top of the file.
  void read_fields(hid_t group, const std::string& owner, int depth);

  void read_object(hid_t object, const std::string& name, int depth);

  void read_dataset(hid_t dataset, const std::string& name, bool is_cell, int depth);

  /// The elements of a cell array, or one field of each struct in an array.
  void read_references(hid_t dataset, const std::string& name, bool is_cell, std::size_t count,
                       int depth);

  void read_numbers(hid_t dataset, const std::string& name, const stored_array& array);

  array_chooser& chooser_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat73_reader.inl>
#endif
