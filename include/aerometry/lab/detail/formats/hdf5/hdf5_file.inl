#pragma once
// The bodies of lab/hdf5_file.hpp.

#include <aerometry/io/detail/record/timing_names.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/hdf5/hdf5_input.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/lab/hdf5_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <cmath>
#include <memory>
#include <utility>

namespace aerometry::lab {

namespace detail {

/// Names are paths with dots, as those of structs are: run.p.
class hdf5_reader {
 public:
  hdf5_reader(const input_file& source, array_chooser& chooser)
      : file_(source, chooser), chooser_(chooser) {}

  void read() { read_group(file_.root(), "", 0); }

 private:
  void read_group(hid_t group, const std::string& owner, int depth) {
    offer_attributes(group, owner);
    for (const auto& member : file_.members(group, owner)) {
      const auto name = owner + as_utf8(member);
      const hdf5_handle object(H5Oopen(group, member.c_str(), H5P_DEFAULT));
      file_.check(*object >= 0, name);
      if (const auto kind = H5Iget_type(*object); kind == H5I_DATASET) {
        read_dataset(*object, name);
      } else if (kind == H5I_GROUP && chooser_.enter(name, 1, depth)) {
        read_group(*object, name + '.', depth + 1);
      }
    }
  }

  /// Any of them may be the rate: fs = 2000, "2 kHz", or 2 beside fs_units = "kHz".
  void offer_attributes(hid_t object, const std::string& owner) {
    std::vector<std::string> names;
    const auto add = [](hid_t /*object*/, const char* name, const H5A_info_t* /*about*/,
                        void* list) -> herr_t {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
    for (const auto& name : names) {
      written_quantity given;
      if (const auto number = number_attribute(object, name.c_str())) {
        chooser_.offer_setting(owner + as_utf8(name), *number, unit_in(object, name + '_'));
      } else if (stays_in_domain(
                     [&] { given = split_quantity(text_attribute(object, name.c_str())); })) {
        chooser_.offer_setting(owner + as_utf8(name), given.number, given.unit_text);
      }
    }
  }

  static std::string unit_in(hid_t object, const std::string& prefix = "") {
    for (const auto* key : {"units", "unit", "Units", "Unit", "UNITS", "unit_string"}) {
      if (const auto unit = text_attribute(object, (prefix + key).c_str()); !unit.empty()) {
        return std::string(trimmed(unit.substr(0, unit.find(" since "))));  // of netCDF's times
      }
    }
    // A list of them, such as one for each column, is not followed. It must not pass for no unit.
    const hdf5_handle list(H5Aopen(object, "units", H5P_DEFAULT));
    return prefix.empty() && H5Sget_simple_extent_npoints(*hdf5_handle(H5Aget_space(*list))) > 1
               ? "several units"
               : "";
  }

  void read_dataset(hid_t dataset, const std::string& name) {
    if (text_attribute(dataset, "NAME").starts_with("This is a netCDF dimension but not")) {
      return;
    }
    auto shape = file_.shape(dataset, name);
    if (shape.size() > 2) {
      std::erase(shape, 1);
    }
    const hdf5_handle type(H5Dget_type(dataset));
    const bool is_table = H5Tget_class(*type) == H5T_COMPOUND;
    // h5py writes a complex number as a table of r and i.
    const bool is_complex = is_table && H5Tget_nmembers(*type) == 2 &&
                            H5Tget_member_index(*type, "r") == 0 &&
                            H5Tget_member_index(*type, "i") == 1;
    if (const auto why = why_unusable(mat_class::real, is_complex, shape.size())) {
      return chooser_.leave_out(name, *why);
    }
    shape.resize(2, 1);
    const stored_array array{shape[0], shape[1], element_of<double>, false};
    offer_attributes(dataset, name + '.');
    if (!is_table && holds_numbers(name, H5Tget_class(*type))) {
      file_.offer(
          name, array,
          [&](std::size_t first) { return unpacked(dataset, file_.numbers(dataset, name, first)); },
          unit_in(dataset));
    }
    for (unsigned k = 0; is_table && std::cmp_less(k, H5Tget_nmembers(*type)); ++k) {
      const std::unique_ptr<char, decltype(&H5free_memory)> field(H5Tget_member_name(*type, k),
                                                                  H5free_memory);
      file_.check(field != nullptr, name);
      const auto path = text(name, '.', as_utf8(field.get()));
      const hdf5_handle one_field(H5Tcreate(H5T_COMPOUND, sizeof(double)));
      H5Tinsert(*one_field, field.get(), 0, H5T_NATIVE_DOUBLE);
      if (holds_numbers(path, H5Tget_member_class(*type, k))) {
        file_.offer(
            path, array,
            [&](std::size_t first) { return file_.numbers(dataset, path, first, *one_field); },
            unit_in(dataset, text(field.get(), '_')));
      }
    }
  }

  /// What does not is left out.
  bool holds_numbers(const std::string& name, H5T_class_t kind) {
    if (kind != H5T_FLOAT && kind != H5T_INTEGER) {
      chooser_.leave_out(name, kind == H5T_STRING ? "text" : "no array of numbers");
    }
    return kind == H5T_FLOAT || kind == H5T_INTEGER;
  }

  /// By the CF conventions, sections 2.5.1 and 8.1.
  static std::vector<double> unpacked(hid_t dataset, std::vector<double> values) {
    // netCDF's default mark for what was never written is only in the dataset's own fill value.
    double unwritten = 0;
    H5Pget_fill_value(*hdf5_handle(H5Dget_create_plist(dataset)), H5T_NATIVE_DOUBLE, &unwritten);
    auto marks = numbers_attribute(dataset, "missing_value");
    marks.push_back(
        number_attribute(dataset, "_FillValue").value_or(unwritten != 0 ? unwritten : no_value));
    const hdf5_handle type(H5Dget_type(dataset));
    const auto bytes = static_cast<int>(H5Tget_size(*type));
    if (H5Tget_class(*type) == H5T_FLOAT && bytes == sizeof(float)) {
      std::ranges::for_each(marks, [](double& mark) { mark = static_cast<float>(mark); });
    }
    const double wrap =
        text_attribute(dataset, "_Unsigned") == "true" ? std::ldexp(1.0, 8 * bytes) : 0;
    const auto stored = [wrap](double value) {
      return value < 0 && std::isfinite(value) ? value + wrap : value;
    };
    auto valid = numbers_attribute(dataset, "valid_range");
    if (valid.size() != 2) {
      valid = {number_attribute(dataset, "valid_min").value_or(-HUGE_VAL),
               number_attribute(dataset, "valid_max").value_or(HUGE_VAL)};
    }
    const double scale = number_attribute(dataset, "scale_factor").value_or(1);
    const double offset = number_attribute(dataset, "add_offset").value_or(0);
    for (double& value : values) {
      const bool missing = std::ranges::find(marks, value) != marks.end() ||
                           stored(value) < stored(valid[0]) || stored(value) > stored(valid[1]);
      value = missing ? no_value : scale * stored(value) + offset;
    }
    return values;
  }

  hdf5_input file_;
  array_chooser& chooser_;
};

}  // namespace detail

AEROMETRY_INLINE record read_hdf5(const input_file& file, const read_options& options) {
  auto dotted = options;
  for (auto& path : dotted.variables) {
    path = detail::replaced(path.substr(path.starts_with('/') ? 1 : 0), "/", ".");
  }
  detail::array_chooser chooser(file.name(), dotted);
  detail::hdf5_reader(file, chooser).read();
  return chooser.finish();
}

}  // namespace aerometry::lab
