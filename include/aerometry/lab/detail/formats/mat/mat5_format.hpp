#pragma once
// The codes of version 5 MAT files (MathWorks, "MAT-File Format", tables 1-1 and 1-3), which MATLAB
// also writes for -v6 and -v7.

#include <aerometry/lab/detail/formats/array_chooser.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <array>
#include <cstdint>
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
[[nodiscard]] inline element_type mat_element(std::uint32_t code) {
  constexpr std::array<element_type, 14> types{element_type{},
                                               element_of<std::int8_t>,
                                               element_of<std::uint8_t>,
                                               element_of<std::int16_t>,
                                               element_of<std::uint16_t>,
                                               element_of<std::int32_t>,
                                               element_of<std::uint32_t>,
                                               element_of<float>,
                                               element_type{},
                                               element_of<double>,
                                               element_type{},
                                               element_type{},
                                               element_of<std::int64_t>,
                                               element_of<std::uint64_t>};
  return code < types.size() ? types[code] : element_type{};
}

/// Why a variable that is no struct or cell cannot be a channel; null if it can.
[[nodiscard]] inline std::optional<unusable> why_unusable(mat_class kind, bool is_complex,
                                                          std::size_t dimensions) {
  using enum mat_class;
  if (kind < real || kind > last_numeric) {
    return unusable{
        kind == text     ? "text"
        : kind == sparse ? "a sparse matrix"
        : kind == function
            ? "a function"
            : "an object, such as a string or a table (table2array makes a matrix of one)"};
  }
  if (is_complex || dimensions > 2) {
    return unusable{is_complex ? "complex" : "an array of over two dimensions", true};
  }
  return std::nullopt;
}

/// The name of an element of a cell array, or of a struct array: c{2} or s(2). `index` is from 0.
[[nodiscard]] inline std::string element_name(const std::string& array, bool is_cell,
                                              std::size_t index, std::size_t count) {
  return is_cell     ? text(array, '{', index + 1, '}')
         : count > 1 ? text(array, '(', index + 1, ')')
                     : array;
}

}  // namespace aerometry::lab::detail
