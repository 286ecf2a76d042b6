#pragma once
// An open HDF5 file, with what the readers of plain HDF5 and of MAT 7.3 both need from it.

#include <aerometry/lab/detail/formats/array_chooser.hpp>
#include <aerometry/lab/input_file.hpp>

#if __has_include(<hdf5.h>)
#include <hdf5.h>
#elif __has_include(<hdf5/serial/hdf5.h>)
#include <hdf5/serial/hdf5.h>
#else
#error "aerometry::lab needs HDF5 (libhdf5-dev)."
#endif

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Any HDF5 identifier; negative if it could not be had.
class hdf5_handle {
 public:
  explicit hdf5_handle(hid_t id) : id_(id) {}
  hdf5_handle(const hdf5_handle&) = delete;
  hdf5_handle& operator=(const hdf5_handle&) = delete;
  ~hdf5_handle() {
    if (id_ >= 0) {
      H5Idec_ref(id_);
    }
  }

  [[nodiscard]] hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

/// HDF5 prints its errors, and may not be safe across threads. This silences it, and makes other
/// uses wait.
class hdf5_session {
 public:
  hdf5_session() : lock_(mutex()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  hdf5_session(const hdf5_session&) = delete;
  hdf5_session& operator=(const hdf5_session&) = delete;
  ~hdf5_session() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

 private:
  static std::mutex& mutex() {
    static std::mutex only;
    return only;
  }

  std::scoped_lock<std::mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

class hdf5_input {
 public:
  hdf5_input(const input_file& source, array_chooser& chooser)
      : chooser_(chooser), file_(open(source)) {
    check(*file_ >= 0, "the file");
  }

  [[nodiscard]] hid_t root() const { return *file_; }

  void check(bool succeeded, const std::string& what) const;

  /// In the order of their making if the file keeps that, and else by name. Links are left out.
  /// `owner` is the group's path with a dot, or empty.
  [[nodiscard]] std::vector<std::string> members(hid_t group, const std::string& owner) const;

  /// Its extents, the slowest first. A dataset that lies in other files is refused.
  [[nodiscard]] std::vector<std::size_t> shape(hid_t dataset, const std::string& name) const;

  /// Reads the next piece of a dataset, from its element `first` on, into memory of this type.
  [[nodiscard]] std::vector<double> numbers(hid_t dataset, const std::string& name,
                                            std::size_t first, hid_t as = H5T_NATIVE_DOUBLE) const;

  /// Offers an array whose pieces read(first) gives, if they are needed.
  void offer(const std::string& name, const stored_array& array,
             const std::function<std::vector<double>(std::size_t)>& read,
             const std::string& unit = "") const;

 private:
  static hid_t open(const input_file& source);

  hdf5_session session_;
  array_chooser& chooser_;
  hdf5_handle file_;
};

/// Empty unless the attribute is one text.
[[nodiscard]] std::string text_attribute(hid_t object, const char* name);

/// Empty unless the attribute is a few numbers.
[[nodiscard]] std::vector<double> numbers_attribute(hid_t object, const char* name);

/// Nothing unless the attribute is one number.
[[nodiscard]] std::optional<double> number_attribute(hid_t object, const char* name);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/hdf5/hdf5_input.inl>
#endif
