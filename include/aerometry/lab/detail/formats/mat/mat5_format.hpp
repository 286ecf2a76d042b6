#pragma once
// The codes of version 5 MAT files (MathWorks, "MAT-File Format", tables 1-1 and 1-3), which MATLAB
// also writes for -v6 and -v7.

#include <aerometry/lab/detail/formats/array_chooser.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <cstdint>
#include <optional>
#include <string>

namespace aerometry::lab::detail {

inline constexpr std::size_t mat5_header_size = 128;

enum class mat5_type : std::uint32_t {
  int8 = 1,
  int32 = 5,
  uint32 = 6,
  real = 9,
  matrix = 14,
  compressed = 15
};

enum class mat_class : std::uint32_t {
  cell = 1,
  structure = 2,
  text = 4,
  sparse = 5,
  real = 6,
  last_numeric = 15,
  function = 16,
  opaque = 17
};

inline constexpr std::uint32_t mat5_complex_flag = 0x800;

/// Of a type's code.
[[nodiscard]] element_type mat_element(std::uint32_t code);

/// Why a variable that is no struct or cell cannot be a channel; null if it can.
[[nodiscard]] std::optional<unusable> why_unusable(mat_class kind, bool is_complex,
                                                   std::size_t dimensions);

/// The name of an element of a cell array, or of a struct array: c{2} or s(2). `index` is from 0.
[[nodiscard]] std::string element_name(const std::string& array, bool is_cell, std::size_t index,
                                       std::size_t count);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat5_format.inl>
#endif
