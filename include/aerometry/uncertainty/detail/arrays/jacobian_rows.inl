#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/memory.hpp>
#include <aerometry/uncertainty/detail/arrays/jacobian_rows.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE jacobian_rows::jacobian_rows(std::size_t rows, std::size_t length,
                                              std::size_t spare)
    : length_(length) {
  const std::size_t stride = padded_stride(length);
  const auto block = allocate_doubles(rows > 0 ? (rows + spare) * stride : 0);
  rows_.reserve(rows);
  for (std::size_t k = 0; k < rows; ++k) {
    rows_.emplace_back(block, block.get() + k * stride);
  }
}

AEROMETRY_INLINE jacobian_rows jacobian_rows::filled(std::size_t rows, std::size_t length,
                                                     double value) {
  jacobian_rows result(rows, length);
  for (const auto& row : result.rows_) {
    map_at_once({row.get(), length});
    std::fill_n(row.get(), length, value);
  }
  return result;
}

AEROMETRY_INLINE jacobian_rows jacobian_rows::split(std::size_t first) {
  jacobian_rows rest;
  rest.length_ = length_;
  rest.rows_.assign(rows_.begin() + static_cast<std::ptrdiff_t>(first), rows_.end());
  rows_.resize(first);
  return rest;
}

AEROMETRY_INLINE jacobian_rows jacobian_rows::only(std::size_t k) const {
  jacobian_rows one;
  one.length_ = length_;
  one.rows_ = {rows_[k]};
  return one;
}

}  // namespace aerometry::detail
