#pragma once

#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>

namespace aerometry::lab::detail {

AEROMETRY_INLINE element_type mat_element(std::uint32_t code) {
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

AEROMETRY_INLINE std::optional<unusable> why_unusable(mat_class kind, bool is_complex,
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

AEROMETRY_INLINE std::string element_name(const std::string& array, bool is_cell, std::size_t index,
                                          std::size_t count) {
  return is_cell     ? text(array, '{', index + 1, '}')
         : count > 1 ? text(array, '(', index + 1, ')')
                     : array;
}

}  // namespace aerometry::lab::detail
