#pragma once
// The storage of a gradient. A few terms are held in place. More go into a block that copies share,
// so a copy costs the same at any length.
//
// A list is the first `size` terms of its block. One that ends where the block does may append to
// it even while it is shared, since the others do not see that far. That makes `total = total + x`
// as cheap as `total += x`. Any other change first takes a block of its own.

#include <aerometry/uncertainty/detail/propagation/input.hpp>

#include <array>
#include <atomic>
#include <new>
#include <span>

namespace aerometry::detail {

/// ∂result/∂input for one input.
struct term {
  input_ptr origin;
  double sensitivity = 0;
};

class term_list {
 public:
  term_list() noexcept {}  // NOLINT(modernize-use-equals-default): local_ starts with no terms
  term_list(const term_list& other) : size_(other.size_), block_(other.block_) {
    for (std::size_t i = 0; i < local_size(); ++i) {
      new (&local_[i]) term(other.local_[i]);
    }
  }
  term_list(term_list&& other) noexcept { take(other); }
  term_list& operator=(term_list other) noexcept {
    destroy_terms(local_.data(), 0, local_size());
    take(other);
    return *this;
  }
  ~term_list() { destroy_terms(local_.data(), 0, local_size()); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const term* begin() const { return block_ ? block_->terms() : local_.data(); }
  [[nodiscard]] const term* end() const { return begin() + size_; }
  [[nodiscard]] const term& operator[](std::size_t i) const { return begin()[i]; }
  [[nodiscard]] const term& back() const { return begin()[size_ - 1]; }

  /// Whether `edit` would copy the terms.
  [[nodiscard]] bool is_shared() const { return block_ && !block_->holders.is_one(); }

  [[nodiscard]] std::span<term> edit() {
    if (is_shared()) {
      move_to_block(size_ + size_ / 4);
    }
    return {data(), size_};
  }

  [[gnu::always_inline]] void push_back(input_ptr origin, double sensitivity) {
    if (block_ && has_own_room()) {
      block_->used.store(size_ + 1, std::memory_order_relaxed);
    } else if (block_ || size_ == in_place) {
      make_room();
    }
    new (data() + size_++) term{std::move(origin), sensitivity};
  }

 private:
  static constexpr std::size_t in_place = 4;

  /// The terms follow it in memory.
  struct block {
    holder_count holders;
    std::size_t capacity;
    std::atomic<std::size_t> used;

    [[nodiscard]] term* terms() { return reinterpret_cast<term*>(this + 1); }
    static void destroy(block* unused) {
      destroy_terms(unused->terms(), 0, unused->used);
      ::operator delete(unused);
    }
  };

  static void destroy_terms(term* terms, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      terms[i].~term();
    }
  }

  [[nodiscard]] term* data() { return block_ ? block_->terms() : local_.data(); }
  [[nodiscard]] std::size_t local_size() const { return block_ ? 0 : size_; }

  void take(term_list& other) {
    size_ = std::exchange(other.size_, 0);
    block_ = std::move(other.block_);
    for (std::size_t i = 0; i < local_size(); ++i) {
      new (&local_[i]) term(std::move(other.local_[i]));
    }
  }

  [[nodiscard]] bool has_own_room() const {
    return !is_shared() && size_ < block_->capacity &&
           block_->used.load(std::memory_order_relaxed) == size_;
  }

  /// Claims the place after the last term. Of two threads that extend copies of one list, one gets
  /// it and the other moves.
  [[gnu::noinline]] void make_room() {
    auto expected = size_;
    if (!block_ || size_ == block_->capacity ||
        !block_->used.compare_exchange_strong(expected, size_ + 1)) {
      move_to_block(2 * size_);
      block_->used.store(size_ + 1, std::memory_order_relaxed);
    }
  }

  [[gnu::noinline]] void move_to_block(std::size_t capacity) {
    void* const memory = ::operator new(sizeof(block) + capacity * sizeof(term));
    auto own = first_hold(new (memory) block{holder_count(), capacity, size_});
    const bool copies = is_shared();
    term* const terms = data();
    for (std::size_t i = 0; i < size_; ++i) {
      new (own->terms() + i) term(copies ? term(terms[i]) : std::move(terms[i]));
    }
    block_ = std::move(own);
  }

  std::size_t size_ = 0;
  boost::intrusive_ptr<block> block_;
  union {
    std::array<term, in_place> local_;  ///< the first size_ exist, unless there is a block
  };
};

}  // namespace aerometry::detail
