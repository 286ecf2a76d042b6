#pragma once

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/lab/detail/formats/mat/mat73_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <vector>

namespace aerometry::lab::detail {

/// The names of a struct's fields in MATLAB's order, which it keeps as arrays of letters.
[[nodiscard]] inline std::vector<std::string> stated_fields(hid_t group) {
  const hdf5_handle attribute(H5Aopen(group, "MATLAB_fields", H5P_DEFAULT));
  const hdf5_handle type(H5Aget_type(*attribute));
  const hdf5_handle space(H5Aget_space(*attribute));
  const auto count = H5Sget_simple_extent_npoints(*space);
  if (H5Tget_class(*type) != H5T_VLEN || H5Tget_size(*hdf5_handle(H5Tget_super(*type))) != 1 ||
      count < 1 || count > std::int64_t{max_record_columns}) {
    return {};
  }
  std::vector<hvl_t> letters(static_cast<std::size_t>(count));
  std::vector<std::string> names;
  if (H5Aread(*attribute, *type, letters.data()) >= 0) {
    for (const auto& each : letters) {
      names.emplace_back(static_cast<const char*>(each.p), each.len);
      H5free_memory(each.p);
    }
  }
  return names;
}

AEROMETRY_INLINE void mat73_reader::read_fields(hid_t group, const std::string& owner, int depth) {
  auto fields = file_.members(group, owner);
  std::map<std::string, std::ptrdiff_t> places;  // from the end, so that any others come last
  const auto stated = stated_fields(group);
  for (const auto& field : stated) {
    places[field] = &field - stated.data() - std::ssize(stated);
  }
  std::ranges::stable_sort(fields, {}, [&](const std::string& field) { return places[field]; });
  for (const auto& field : fields) {
    if (!field.starts_with('#')) {  // which hold the insides of cells and objects
      read_object(*hdf5_handle(H5Oopen(group, field.c_str(), H5P_DEFAULT)), owner + as_utf8(field),
                  depth);
    }
  }
}

AEROMETRY_INLINE void mat73_reader::read_object(hid_t object, const std::string& name, int depth) {
  file_.check(object >= 0, name);
  const auto stated = text_attribute(object, "MATLAB_class");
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
    read_fields(object, name + '.', depth + 1);
  }
}

AEROMETRY_INLINE void mat73_reader::read_dataset(hid_t dataset, const std::string& name,
                                                 bool is_cell, int depth) {
  auto shape = file_.shape(dataset, name);
  const auto count = std::reduce(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
  std::ranges::reverse(shape);  // as MATLAB has them
  if (shape.size() > 2) {
    std::erase(shape, 1);
  }
  const auto type = H5Tget_class(*hdf5_handle(H5Dget_type(dataset)));
  const auto kind = type == H5T_FLOAT || type == H5T_INTEGER || type == H5T_COMPOUND
                        ? mat_class::real
                        : mat_class::opaque;
  if (type == H5T_REFERENCE) {
    read_references(dataset, name, is_cell, count, depth);
  } else if (const auto why = why_unusable(kind, type == H5T_COMPOUND, shape.size())) {
    chooser_.leave_out(name, *why);
  } else {
    shape.resize(2, 1);
    file_.offer(name, {shape[0], shape[1], element_of<double>},
                [&](std::size_t first) { return file_.numbers(dataset, name, first); });
  }
}

AEROMETRY_INLINE void mat73_reader::read_references(hid_t dataset, const std::string& name,
                                                    bool is_cell, std::size_t count, int depth) {
  if (!chooser_.enter(name, count, depth)) {
    return;
  }
  std::vector<hobj_ref_t> references(count);
  file_.check(
      H5Dread(dataset, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, references.data()) >= 0,
      name);
  const auto end = is_cell ? name.size() : std::min(name.rfind('.'), name.size());
  for (std::size_t i = 0; i < count; ++i) {
    read_object(*hdf5_handle(H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &references[i])),
                element_name(name.substr(0, end), is_cell, i, count) + name.substr(end), depth + 1);
  }
}

}  // namespace aerometry::lab::detail
