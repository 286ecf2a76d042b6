#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/lab/detail/formats/mat/mat73_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <mutex>
#include <span>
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

AEROMETRY_INLINE void mat73_reader::read(const input_file& source) {
  const hdf5_session session;
  const hdf5_handle access(H5Pcreate(H5P_FILE_ACCESS));
  if (const auto& bytes = source.bytes()) {
    check(H5Pset_fapl_core(*access, 1U << 20U, false) >= 0 &&
              H5Pset_file_image(*access, const_cast<char*>(bytes->data()), bytes->size()) >= 0,
          "the file");
  }
  // HDF5 refuses an image that has the name of a file on disk, and none has this one.
  const auto name = source.bytes() ? "/dev/null/image" : source.name();
  const hdf5_handle file(H5Fopen(name.c_str(), H5F_ACC_RDONLY, *access));
  check(*file >= 0, "the file");
  read_fields(*file, "", 0);
}

AEROMETRY_INLINE void mat73_reader::check(bool succeeded, const std::string& what) const {
  if (!succeeded) {
    fail<file_error>(file_place(chooser_.source()),
                     ": it is damaged or cut short: HDF5 cannot read ", what);
  }
}

AEROMETRY_INLINE std::string mat73_reader::class_of(hid_t object) {
  const hdf5_handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
  const hdf5_handle type(H5Aget_type(*attribute));
  const hdf5_handle space(H5Aget_space(*attribute));
  std::array<char, 256> letters{};
  if (H5Tget_class(*type) != H5T_STRING || H5Sget_simple_extent_npoints(*space) != 1 ||
      H5Tget_size(*type) >= letters.size()) {
    return {};
  }
  if (char* kept = nullptr; H5Tis_variable_str(*type) > 0) {
    std::string name =
        H5Aread(*attribute, *type, static_cast<void*>(&kept)) >= 0 && kept != nullptr ? kept : "";
    H5free_memory(kept);
    return name;
  }
  H5Aread(*attribute, *type, letters.data());
  return letters.data();
}

AEROMETRY_INLINE void mat73_reader::read_fields(hid_t group, const std::string& owner, int depth) {
  H5G_info_t contents{};
  check(H5Gget_info(group, &contents) >= 0, "its list of variables");
  for (hsize_t i = 0; i < contents.nlinks; ++i) {
    std::array<char, 256> field{};
    H5L_info_t link{};
    check(H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, field.data(), field.size(),
                             H5P_DEFAULT) >= 0 &&
              H5Lget_info(group, field.data(), &link, H5P_DEFAULT) >= 0,
          "its list of variables");
    const auto name = text(owner, owner.empty() ? "" : ".", as_utf8(field.data()));
    if (link.type != H5L_TYPE_HARD) {
      chooser_.leave_out(name, "a link");
    } else if (field[0] != '#') {  // which hold the insides of cells and objects
      read_object(*hdf5_handle(H5Oopen(group, field.data(), H5P_DEFAULT)), name, depth);
    }
  }
}

AEROMETRY_INLINE void mat73_reader::read_object(hid_t object, const std::string& name, int depth) {
  check(object >= 0, name);
  const auto stated = class_of(object);
  const bool is_group = H5Iget_type(object) == H5I_GROUP;
  const auto kind = H5Aexists(object, "MATLAB_sparse") > 0 ? mat_class::sparse
                    : stated == "char"                     ? mat_class::text
                    : stated == "function_handle"          ? mat_class::function
                    : is_one_of(stated, {"", "struct", "cell", "double", "single", "logical"}) ||
                            stated.starts_with("int") || stated.starts_with("uint")
                        ? mat_class::real
                        : mat_class::opaque;
  if (kind != mat_class::real) {
    chooser_.leave_out(name, why_unusable(kind, false, 0).value_or(unusable{"no array"}));
  } else if (H5Aexists(object, "MATLAB_empty") > 0) {
    chooser_.leave_out(name, "empty");
  } else if (!is_group) {
    read_dataset(object, name, stated == "cell", depth);
  } else if (chooser_.enter(name, 1, depth)) {
    read_fields(object, name, depth + 1);
  }
}

AEROMETRY_INLINE void mat73_reader::read_dataset(hid_t dataset, const std::string& name,
                                                 bool is_cell, int depth) {
  // Either kind would have HDF5 open other files.
  const hdf5_handle storage(H5Dget_create_plist(dataset));
  check(H5Pget_external_count(*storage) == 0 && H5Pget_layout(*storage) != H5D_VIRTUAL, name);
  const hdf5_handle space(H5Dget_space(dataset));
  std::array<hsize_t, H5S_MAX_RANK> extents{};
  const int rank = H5Sget_simple_extent_dims(*space, extents.data(), nullptr);
  const auto count = H5Sget_simple_extent_npoints(*space);
  check(rank >= 0 && count >= 0, name);
  std::vector<std::size_t> shape(extents.rend() - rank,
                                 extents.rend());  // MATLAB's order is the reverse
  if (rank > 2) {
    std::erase(shape, 1);
  }
  const auto type = H5Tget_class(*hdf5_handle(H5Dget_type(dataset)));
  const auto kind = type == H5T_FLOAT || type == H5T_INTEGER || type == H5T_COMPOUND
                        ? mat_class::real
                        : mat_class::opaque;
  if (type == H5T_REFERENCE) {
    read_references(dataset, name, is_cell, static_cast<std::size_t>(count), depth);
  } else if (const auto why = why_unusable(kind, type == H5T_COMPOUND, shape.size())) {
    chooser_.leave_out(name, *why);
  } else {
    shape.resize(2, 1);
    read_numbers(dataset, name, {shape[0], shape[1], element_of<double>});
  }
}

AEROMETRY_INLINE void mat73_reader::read_references(hid_t dataset, const std::string& name,
                                                    bool is_cell, std::size_t count, int depth) {
  if (!chooser_.enter(name, count, depth)) {
    return;
  }
  std::vector<hobj_ref_t> references(count);
  check(H5Dread(dataset, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, references.data()) >= 0,
        name);
  const auto end = is_cell ? name.size() : std::min(name.rfind('.'), name.size());
  for (std::size_t i = 0; i < count; ++i) {
    read_object(*hdf5_handle(H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &references[i])),
                element_name(name.substr(0, end), is_cell, i, count) + name.substr(end), depth + 1);
  }
}

AEROMETRY_INLINE void mat73_reader::read_numbers(hid_t dataset, const std::string& name,
                                                 const stored_array& array) {
  std::vector<double> values;
  std::size_t done = 0;
  chooser_.offer(name, array, [&](std::span<char> bytes) {
    if (values.empty()) {
      // Deflate shrinks by at most 1032 times.
      check(array.rows * array.columns / 1032 <= H5Dget_storage_size(dataset), name);
      values.resize(array.rows * array.columns);
      check(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0,
            name);
    }
    std::memcpy(bytes.data(), values.data() + done, bytes.size());
    done += bytes.size() / sizeof(double);
  });
}

}  // namespace aerometry::lab::detail
