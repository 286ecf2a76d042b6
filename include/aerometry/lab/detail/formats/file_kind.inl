#pragma once

#include <aerometry/io/detail/record/file_signature.hpp>
#include <aerometry/lab/detail/formats/file_kind.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_reader.hpp>
#include <aerometry/lab/detail/formats/zip_archive.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab::detail {

[[nodiscard]] inline file_kind kind_of_archive(const input_file& file) {
  const zip_archive archive(file);
  const auto& names = archive.names();
  if (archive.has("xl/workbook.bin")) {
    refuse_format(file.name(),
                  {"", 0, "a binary Excel workbook (.xlsb)", "save it as .xlsx or CSV"});
  }
  if (archive.has("_rels/.rels") || archive.has("xl/workbook.xml")) {
    return file_kind::xlsx;
  }
  if (archive.has("content.xml") && archive.has("META-INF/manifest.xml")) {
    refuse_format(file.name(), {"", 0, "an OpenDocument file (.ods)", "save it as .xlsx or CSV"});
  }
  if (std::none_of(names.begin(), names.end(),
                   [](const std::string& name) { return name.ends_with(".npy"); })) {
    refuse_format(file.name(), {"", 0, "a zip archive", "unpack it first"});
  }
  return file_kind::npz;
}

AEROMETRY_INLINE file_kind kind_of_file(const input_file& file) {
  if (file.columns() != nullptr) {
    return file_kind::columns;
  }
  const auto head = file.head();
  const auto extension = extension_of(file.path());
  if (head.starts_with("PK\x03\x04") &&
      !contains(head.substr(0, 100), "vnd.oasis.opendocument.spreadsheet")) {
    return kind_of_archive(file);
  }
  if (head.starts_with("\x93NUMPY") || (extension == ".npy" && !binary_format_of(head))) {
    return file_kind::npy;
  }
  if (head.size() > 12 && is_one_of(head.substr(0, 4), {"RIFF", "RIFX", "RF64"}) &&
      head.substr(8, 4) == "WAVE") {
    return file_kind::wav;
  }
  if (is_hdf5(head)) {
    return head.starts_with("MATLAB") || (extension == ".mat" && !head.starts_with('\x89'))
               ? file_kind::mat
               : file_kind::hdf5;
  }
  // Version 4 has no signature.
  const bool nameless = extension == ".mat" && !binary_format_of(head) &&
                        (head.empty() || contains(head.substr(0, 20), {"\0", 1}));
  return (is_mat5(head) && (extension == ".mat" || !binary_format_of(head))) ||
                 head.starts_with("MATLAB 5.0 MAT") || head.starts_with("MATLAB 7.3 MAT") ||
                 nameless
             ? file_kind::mat
             : file_kind::text;
}

AEROMETRY_INLINE void require_fitting_options(file_kind kind, const std::string& source,
                                              const read_options& options) {
  if (kind != file_kind::xlsx && !(options.sheet.empty() && options.range.empty())) {
    fail<file_error>(file_place(source), ": it is no workbook, so ",
                     option_named("read_options::sheet"), " and ",
                     option_named("read_options::range"), " do not apply");
  }
  if (kind != file_kind::mat && kind != file_kind::npz && kind != file_kind::hdf5 &&
      !options.variables.empty()) {
    fail<file_error>(file_place(source), ": it is no MAT, HDF5 or npz file, so ",
                     option_named("read_options::variables"), " does not apply");
  }
}

}  // namespace aerometry::lab::detail
