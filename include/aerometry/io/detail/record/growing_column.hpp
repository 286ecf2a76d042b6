#pragma once
// Columns of unknown length, which grow in blocks so that a record is never held twice.

#include <aerometry/io/detail/record/paged_column.hpp>
#include <aerometry/numeric/sample_source.hpp>

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace aerometry::detail {

/// Cuts blocks from ever larger slabs, each of which is freed with its last block.
class block_pool {
 public:
  static constexpr std::size_t block_size = 512;

  block_pool() = default;
  /// After so many values, its columns move to a scratch file.
  explicit block_pool(std::optional<std::size_t> most_values) : most_values_(most_values) {}

  [[nodiscard]] std::shared_ptr<double> take();

  [[nodiscard]] bool is_full() const { return most_values_ && taken_ * block_size > *most_values_; }
  [[nodiscard]] const std::shared_ptr<disk_file>& scratch() {
    return scratch_ ? scratch_ : scratch_ = std::make_shared<disk_file>();
  }

 private:
  std::optional<std::size_t> most_values_;
  std::shared_ptr<disk_file> scratch_;
  std::size_t taken_ = 0;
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
    return paged_ ? paged_->at(i, false) : blocks_[i / block_size].get()[i % block_size];
  }
  [[nodiscard]] double& operator[](std::size_t i) {
    return paged_ ? paged_->at(i, true) : blocks_[i / block_size].get()[i % block_size];
  }

  /// Copies the column to `target`, and frees it on the way.
  void move_to(double* target);

  /// The finished column, from the pool's scratch file.
  [[nodiscard]] sample_source streamed(block_pool& pool);

 private:
  void start_block(block_pool& pool);
  void move_to_disk(block_pool& pool);

  std::shared_ptr<paged_column> paged_;  ///< in place of the blocks
  static constexpr std::size_t block_size = block_pool::block_size;

  std::vector<std::shared_ptr<double>> blocks_;
  double* next_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/growing_column.inl>
#endif
