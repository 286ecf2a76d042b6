#pragma once
// Names a binary file by its first bytes, and says how to get a readable one.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace aerometry::detail {

struct binary_format {
  std::string_view mark;
  std::size_t offset = 0;
  std::string_view name;
  std::string_view advice;
  bool read_by_lab = false;
};

/// The first that fits is taken. An offset of `anywhere` means within the first 128 bytes.
[[nodiscard]] std::optional<binary_format> binary_format_of(std::string_view head);

/// Whether HDF5's mark is at the start, or after a block such as the header of a MAT file.
[[nodiscard]] bool is_hdf5(std::string_view head);

/// Whether 8-bit text cannot be meant. Loggers leave a few control characters, and pad with zeros.
[[nodiscard]] bool is_binary(std::string_view head);

[[noreturn]] void refuse_format(const std::string& source, const binary_format& format);

inline constexpr binary_format unknown_binary{
    "", 0, "a binary file of no known format",
    "export it as CSV, MAT or .npy from the program that wrote it"};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/file_signature.inl>
#endif
