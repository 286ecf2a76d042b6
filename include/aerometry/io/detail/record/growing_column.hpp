#pragma once
// Columns of unknown length, which grow in blocks so that a record is never held twice.

#include <memory>
#include <span>
#include <vector>

namespace aerometry::detail {

/// Cuts blocks from ever larger slabs, each of which is freed with its last block.
class block_pool {
 public:
  static constexpr std::size_t block_size = 512;

  [[nodiscard]] std::shared_ptr<double> take();

 private:
  std::shared_ptr<double> slab_;
  std::size_t blocks_ = 0;
  std::size_t used_ = 0;
};

class growing_column {
 public:
  void push_back(double value, block_pool& pool);
  void append(std::span<const double> values, block_pool& pool);
  [[nodiscard]] bool is_finite() const;
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double operator[](std::size_t i) const {
    return blocks_[i / block_size].get()[i % block_size];
  }
  [[nodiscard]] double& operator[](std::size_t i) {
    return blocks_[i / block_size].get()[i % block_size];
  }

  /// Copies the column to `target`, and frees it on the way.
  void move_to(double* target);

 private:
  static constexpr std::size_t block_size = block_pool::block_size;

  std::vector<std::shared_ptr<double>> blocks_;
  double* next_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/growing_column.inl>
#endif
