#pragma once
// The header of NumPy's .npy format. xtensor's reader takes one element type and trusts the
// header's size, so this one is used instead.

#include <aerometry/io/detail/record/stored_array.hpp>

#include <istream>
#include <string>
#include <string_view>

namespace aerometry::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

class npy_header {
 public:
  stored_array array{};
  std::size_t dimensions = 0;
  std::string problem{};  ///< why it is not a number, vector or matrix of real numbers, if so

  bool is_text = false;

  npy_header(std::istream& in, const std::string& source);

  /// The bytes that follow the header.
  [[nodiscard]] byte_source values(std::istream& in, const std::string& source) const;

 private:
  void set_shape(const std::string& extents);

  void set_type(const std::string& type);
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/npy_header.inl>
#endif
