#pragma once
// Tells the formats of records apart by their content, since names mislead: LabVIEW calls text
// .xls.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/input_file.hpp>

#include <filesystem>
#include <string>

namespace aerometry::lab::detail {

enum class file_kind { text, npy, mat, xlsx, npz, wav, hdf5, columns };

[[nodiscard]] inline std::string extension_of(const std::filesystem::path& path) {
  return folded(path.extension().string());
}

/// A format that cannot be read is `text`, whose reader names it.
[[nodiscard]] file_kind kind_of_file(const input_file& file);

/// An option that the format cannot follow must not be passed over.
void require_fitting_options(file_kind kind, const std::string& source,
                             const read_options& options);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/file_kind.inl>
#endif
