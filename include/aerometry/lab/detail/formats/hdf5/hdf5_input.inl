#pragma once

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/hdf5/hdf5_input.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <cstring>

namespace aerometry::lab::detail {

AEROMETRY_INLINE hid_t hdf5_input::open(const input_file& source) {
  const hdf5_handle access(H5Pcreate(H5P_FILE_ACCESS));
  if (const auto& bytes = source.bytes()) {
    H5Pset_fapl_core(*access, 1U << 20U, false);
    H5Pset_file_image(*access, const_cast<char*>(bytes->data()), bytes->size());
  }
  // HDF5 refuses an image that has the name of a file on disk, and none has this one.
  const auto name = source.bytes() ? "/dev/null/image" : source.name();
  return H5Fopen(name.c_str(), H5F_ACC_RDONLY, *access);
}

AEROMETRY_INLINE void hdf5_input::check(bool succeeded, const std::string& what) const {
  if (!succeeded) {
    fail<file_error>(file_place(chooser_.source()),
                     ": it is damaged or cut short: HDF5 cannot read ", what);
  }
}

AEROMETRY_INLINE std::vector<std::string> hdf5_input::members(hid_t group,
                                                              const std::string& owner) const {
  struct listing {
    std::vector<std::string> members;
    std::vector<std::string> links;
  } found;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* link,
                      void* list) -> herr_t {
    auto& [members, links] = *static_cast<listing*>(list);
    (link->type == H5L_TYPE_HARD ? members : links).emplace_back(name);
    return 0;
  };
  const auto list_by = [&](H5_index_t order) {
    found = {};
    return H5Literate(group, order, H5_ITER_INC, nullptr, add, &found) >= 0;
  };
  check(list_by(H5_INDEX_CRT_ORDER) || list_by(H5_INDEX_NAME), "its list of variables");
  for (const auto& each : found.links) {
    chooser_.leave_out(owner + as_utf8(each), "a link");
  }
  return std::move(found.members);
}

AEROMETRY_INLINE std::vector<std::size_t> hdf5_input::shape(hid_t dataset,
                                                            const std::string& name) const {
  const hdf5_handle storage(H5Dget_create_plist(dataset));
  check(H5Pget_external_count(*storage) == 0 && H5Pget_layout(*storage) != H5D_VIRTUAL, name);
  const hdf5_handle space(H5Dget_space(dataset));
  std::array<hsize_t, H5S_MAX_RANK> extents{};
  const int rank = H5Sget_simple_extent_dims(*space, extents.data(), nullptr);
  check(rank >= 0 && H5Sget_simple_extent_npoints(*space) >= 0, name);
  return {extents.begin(),
          extents.begin() + (H5Sget_simple_extent_type(*space) == H5S_NULL ? 1 : rank)};
}

AEROMETRY_INLINE std::vector<double> hdf5_input::numbers(hid_t dataset, const std::string& name,
                                                         std::size_t first, hid_t as) const {
  const hdf5_handle space(H5Dget_space(dataset));
  const auto count = static_cast<std::size_t>(H5Sget_simple_extent_npoints(*space));
  // Deflate shrinks by at most 1032 times, and what was never written takes no room at all.
  constexpr std::size_t most_unwritten = 1U << 24U;
  check(count <= most_unwritten || count / 1032 <= H5Dget_storage_size(dataset), name);
  if (H5Pall_filters_avail(*hdf5_handle(H5Dget_create_plist(dataset))) == 0) {
    fail<file_error>(
        file_place(chooser_.source()), ": '", name,
        "' is packed by a filter that HDF5 lacks here, such as LZF; save it with gzip");
  }
  // The fastest axes are taken whole, as far as they fit in a piece, and a stretch of the next.
  constexpr hsize_t largest_piece = 1U << 21U;
  const auto extents = shape(dataset, name);
  std::vector<hsize_t> starts(extents.size());
  std::vector<hsize_t> counts(extents.size());
  hsize_t size = 1;
  bool is_whole = true;
  for (std::size_t axis = extents.size(); axis-- > 0; first /= extents[axis]) {
    starts[axis] = first % extents[axis];
    counts[axis] =
        is_whole ? std::min<hsize_t>(extents[axis] - starts[axis], largest_piece / size) : 1;
    is_whole = is_whole && counts[axis] == extents[axis];
    size *= counts[axis];
  }
  check(is_whole || H5Sselect_hyperslab(*space, H5S_SELECT_SET, starts.data(), nullptr,
                                        counts.data(), nullptr) >= 0,
        name);
  // Memory of the same shape keeps HDF5 from mapping each element by itself.
  const hdf5_handle memory(
      is_whole ? H5Scopy(*space)
               : H5Screate_simple(static_cast<int>(counts.size()), counts.data(), nullptr));
  std::vector<double> values(size);
  check(H5Dread(dataset, as, *memory, *space, H5P_DEFAULT, values.data()) >= 0, name);
  return values;
}

AEROMETRY_INLINE void hdf5_input::offer(const std::string& name, const stored_array& array,
                                        const std::function<std::vector<double>(std::size_t)>& read,
                                        const std::string& unit) const {
  std::vector<double> values;
  std::size_t done = 0;
  std::span<const std::byte> left;
  const auto take = [&](std::span<char> bytes) {
    while (!bytes.empty()) {
      if (left.empty()) {
        values = read(done);
        done += values.size();
        left = std::as_bytes(std::span(values));
      }
      const std::size_t size = std::min(bytes.size(), left.size());
      std::memcpy(bytes.data(), left.data(), size);
      bytes = bytes.subspan(size);
      left = left.subspan(size);
    }
  };
  chooser_.offer(name, array, take, unit);
}

AEROMETRY_INLINE std::string text_attribute(hid_t object, const char* name) {
  const hdf5_handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const hdf5_handle type(H5Aget_type(*attribute));
  const hdf5_handle space(H5Aget_space(*attribute));
  std::array<char, 256> letters{};
  if (H5Tget_class(*type) != H5T_STRING || H5Sget_simple_extent_npoints(*space) != 1 ||
      H5Tget_size(*type) >= letters.size()) {
    return {};
  }
  if (char* kept = nullptr; H5Tis_variable_str(*type) > 0) {
    std::string content =
        H5Aread(*attribute, *type, static_cast<void*>(&kept)) >= 0 && kept != nullptr ? kept : "";
    H5free_memory(kept);
    return as_utf8(content);
  }
  H5Aread(*attribute, *type, letters.data());
  return as_utf8(letters.data());
}

AEROMETRY_INLINE std::vector<double> numbers_attribute(hid_t object, const char* name) {
  constexpr hssize_t most = 16;
  const hdf5_handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const hssize_t count = H5Sget_simple_extent_npoints(*hdf5_handle(H5Aget_space(*attribute)));
  std::vector<double> values(count > 0 && count <= most ? static_cast<std::size_t>(count) : 0);
  return !values.empty() && H5Aread(*attribute, H5T_NATIVE_DOUBLE, values.data()) >= 0
             ? values
             : std::vector<double>();
}

AEROMETRY_INLINE std::optional<double> number_attribute(hid_t object, const char* name) {
  const auto values = numbers_attribute(object, name);
  return values.size() == 1 ? std::optional(values[0]) : std::nullopt;
}

}  // namespace aerometry::lab::detail
