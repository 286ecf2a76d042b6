#pragma once

#include <aerometry/io/detail/record/growing_column.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/memory.hpp>
#include <aerometry/numeric/detail/sums.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE std::shared_ptr<double> block_pool::take() {
  constexpr std::size_t stride = padded_stride(block_size);
  constexpr std::size_t most_blocks = 4096;
  if (used_ == blocks_) {
    blocks_ = std::clamp<std::size_t>(4 * blocks_, 4, most_blocks);
    slab_ = allocate_doubles(blocks_ * stride);
    used_ = 0;
  }
  return {slab_, slab_.get() + stride * used_++};
}

AEROMETRY_INLINE void growing_column::push_back(double value, block_pool& pool) {
  if (size_ % block_size == 0) [[unlikely]] {
    next_ = blocks_.emplace_back(pool.take()).get();
  }
  *next_++ = value;
  ++size_;
}

AEROMETRY_INLINE void growing_column::append(std::span<const double> values, block_pool& pool) {
  while (!values.empty()) {
    push_back(values[0], pool);  // which starts a block if it must
    const auto rest =
        values.subspan(1, std::min(values.size() - 1, blocks_.size() * block_size - size_));
    next_ = std::ranges::copy(rest, next_).out;
    size_ += rest.size();
    values = values.subspan(1 + rest.size());
  }
}

AEROMETRY_INLINE bool growing_column::is_finite() const {
  for (std::size_t k = 0; k < blocks_.size(); ++k) {
    if (!all_finite({blocks_[k].get(), std::min(block_size, size_ - k * block_size)})) {
      return false;
    }
  }
  return true;
}

AEROMETRY_INLINE void growing_column::move_to(double* target) {
  for (auto& block : blocks_) {
    const std::size_t count = std::min(size_, block_size);
    target = std::copy_n(block.get(), count, target);
    size_ -= count;
    block.reset();
  }
  blocks_.clear();
}

}  // namespace aerometry::detail
