#pragma once
// Columns of unknown length, which grow in blocks so that a record is never held twice.

#include <aerometry/numeric/detail/memory.hpp>

#include <algorithm>
#include <memory>
#include <vector>

namespace aerometry::detail {

/// Cuts blocks from ever larger slabs, each of which is freed with its last block.
class block_pool {
 public:
  static constexpr std::size_t block_size = 512;

  [[nodiscard]] std::shared_ptr<double> take() {
    constexpr std::size_t stride = padded_stride(block_size);
    constexpr std::size_t most_blocks = 4096;
    if (used_ == blocks_) {
      blocks_ = std::clamp<std::size_t>(4 * blocks_, 4, most_blocks);
      slab_ = allocate_doubles(blocks_ * stride);
      used_ = 0;
    }
    return {slab_, slab_.get() + stride * used_++};
  }

 private:
  std::shared_ptr<double> slab_;
  std::size_t blocks_ = 0;
  std::size_t used_ = 0;
};

class growing_column {
 public:
  void push_back(double value, block_pool& pool) {
    if (size_ % block_size == 0) [[unlikely]] {
      next_ = blocks_.emplace_back(pool.take()).get();
    }
    *next_++ = value;
    ++size_;
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double operator[](std::size_t i) const {
    return blocks_[i / block_size].get()[i % block_size];
  }
  [[nodiscard]] double& operator[](std::size_t i) {
    return blocks_[i / block_size].get()[i % block_size];
  }

  /// Copies the column to `target`, and frees it on the way.
  void move_to(double* target) {
    for (auto& block : blocks_) {
      const std::size_t count = std::min(size_, block_size);
      target = std::copy_n(block.get(), count, target);
      size_ -= count;
      block.reset();
    }
    blocks_.clear();
  }

 private:
  static constexpr std::size_t block_size = block_pool::block_size;

  std::vector<std::shared_ptr<double>> blocks_;
  double* next_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace aerometry::detail
