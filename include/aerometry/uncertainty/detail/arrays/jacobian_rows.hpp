#pragma once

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
  jacobian_rows(std::size_t rows, std::size_t length, std::size_t spare = 0);

  [[nodiscard]] static jacobian_rows filled(std::size_t rows, std::size_t length, double value);

  [[nodiscard]] std::span<double> operator[](std::size_t k) { return {rows_[k].get(), length_}; }
  [[nodiscard]] std::span<const double> operator[](std::size_t k) const {
    return {rows_[k].get(), length_};
  }

  /// Removes and returns the rows from `first` on.
  [[nodiscard]] jacobian_rows split(std::size_t first);

  [[nodiscard]] jacobian_rows only(std::size_t k) const;

  void append(const jacobian_rows& more) {
    length_ = more.length_;
    rows_.insert(rows_.end(), more.rows_.begin(), more.rows_.end());
  }

 private:
  std::size_t length_ = 0;
  std::vector<std::shared_ptr<double>> rows_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/jacobian_rows.inl>
#endif
