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
  ++taken_;
  return {slab_, slab_.get() + stride * used_++};
}

AEROMETRY_INLINE void growing_column::move_to_disk(block_pool& pool) {
  if (!paged_) {
    paged_ = std::make_shared<paged_column>(pool.scratch());
    for (std::size_t k = 0; k < blocks_.size(); ++k) {
      std::copy_n(blocks_[k].get(), std::min(block_size, size_ - k * block_size),
                  paged_->room_at(k * block_size));
    }
    blocks_ = {};
  }
}

AEROMETRY_INLINE void growing_column::start_block(block_pool& pool) {
  static_assert(paged_column::page_size % block_size == 0);
  if (pool.is_full()) {
    move_to_disk(pool);
  }
  next_ = paged_ ? paged_->room_at(size_) : blocks_.emplace_back(pool.take()).get();
}

AEROMETRY_INLINE sample_source growing_column::streamed(block_pool& pool) {
  move_to_disk(pool);
  paged_->finish();
  return sample_source(size_, [column = paged_](std::size_t first, std::span<double> out) {
    column->read(first, out);
  });
}

AEROMETRY_INLINE void growing_column::push_back(double value, block_pool& pool) {
  if (size_ % block_size == 0) [[unlikely]] {
    start_block(pool);
  }
  *next_++ = value;
  ++size_;
}

AEROMETRY_INLINE void growing_column::append(std::span<const double> values, block_pool& pool) {
  while (!values.empty()) {
    push_back(values[0], pool);  // which starts a block if it must
    const auto rest = values.subspan(
        1, std::min(values.size() - 1, (block_size - size_ % block_size) % block_size));
    next_ = std::ranges::copy(rest, next_).out;
    size_ += rest.size();
    values = values.subspan(1 + rest.size());
  }
}

AEROMETRY_INLINE bool growing_column::is_finite() const {
  bool finite = true;
  for (std::size_t first = 0; finite && first < size_; first += block_size) {
    const double* const block =
        paged_ ? &paged_->at(first, false) : blocks_[first / block_size].get();
    finite = all_finite({block, std::min(block_size, size_ - first)});
  }
  if (paged_) {
    paged_->finish();  // which frees its pages
  }
  return finite;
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
