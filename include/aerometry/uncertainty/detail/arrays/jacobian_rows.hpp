#pragma once

#include <aerometry/numeric/detail/memory.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

namespace aerometry::detail {

/// A dense Jacobian, inputs × elements. Copies share their rows, which are not changed once a
/// measured_array holds them.
class jacobian_rows {
 public:
  jacobian_rows() = default;

  /// Unset rows. `spare` more are reserved and never touched.
  jacobian_rows(std::size_t rows, std::size_t length, std::size_t spare = 0) : length_(length) {
    const std::size_t stride = padded_stride(length);
    const auto block = allocate_doubles(rows > 0 ? (rows + spare) * stride : 0);
    rows_.reserve(rows);
    for (std::size_t k = 0; k < rows; ++k) {
      rows_.emplace_back(block, block.get() + k * stride);
    }
  }

  [[nodiscard]] static jacobian_rows filled(std::size_t rows, std::size_t length, double value) {
    jacobian_rows result(rows, length);
    for (const auto& row : result.rows_) {
      std::fill_n(row.get(), length, value);
    }
    return result;
  }

  [[nodiscard]] std::span<double> operator[](std::size_t k) { return {rows_[k].get(), length_}; }
  [[nodiscard]] std::span<const double> operator[](std::size_t k) const {
    return {rows_[k].get(), length_};
  }

  /// Removes and returns the rows from `first` on.
  [[nodiscard]] jacobian_rows split(std::size_t first) {
    jacobian_rows rest;
    rest.length_ = length_;
    rest.rows_.assign(rows_.begin() + static_cast<std::ptrdiff_t>(first), rows_.end());
    rows_.resize(first);
    return rest;
  }

  [[nodiscard]] jacobian_rows only(std::size_t k) const {
    jacobian_rows one;
    one.length_ = length_;
    one.rows_ = {rows_[k]};
    return one;
  }

  void append(const jacobian_rows& more) {
    length_ = more.length_;
    rows_.insert(rows_.end(), more.rows_.begin(), more.rows_.end());
  }

 private:
  std::size_t length_ = 0;
  std::vector<std::shared_ptr<double>> rows_;
};

}  // namespace aerometry::detail
