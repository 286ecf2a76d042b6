#pragma once
// Shared ownership with the count inside the object. Against std::shared_ptr it is half the size,
// can be moved as plain bytes, lets an object carry arrays behind it, and is quick to compile.

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

#include <atomic>
#include <cstdint>
#include <utility>

namespace aerometry::detail {

/// Whether the process is known to have one thread, so that counting needs no locked instruction.
[[nodiscard]] inline bool is_single_threaded() {
#if __has_include(<sys/single_threaded.h>)
  return __libc_single_threaded != 0;
#else
  return false;
#endif
}

/// How many pointers hold an object. It starts at one.
class holder_count {
 public:
  /// For a static object, which is not counted, so that threads do not contend for it.
  static constexpr std::uint32_t permanent = 0;

  explicit holder_count(std::uint32_t count = 1) : count_(count) {}

  [[nodiscard]] bool is_one() const { return count_.load(std::memory_order_acquire) == 1; }
  void add() const { change(1); }
  /// Returns whether that was the last holder.
  [[nodiscard]] bool remove() const { return is_one() || change(~std::uint32_t{0}) == 1; }

 private:
  /// Returns the count before.
  std::uint32_t change(std::uint32_t step) const {
    const std::uint32_t count = count_.load(std::memory_order_relaxed);
    if (count == permanent) {
      return count;
    }
    if (!is_single_threaded()) {
      return count_.fetch_add(step, std::memory_order_acq_rel);
    }
    count_.store(count + step, std::memory_order_relaxed);
    return count;
  }

  mutable std::atomic<std::uint32_t> count_;
};

/// T has a holder_count `holders`, and a static `destroy` that frees it.
template <class T>
class counted_ptr {
 public:
  counted_ptr() = default;
  counted_ptr(std::nullptr_t) {}
  /// Takes over the first hold on a new object.
  explicit counted_ptr(T* made) : held_(made) {}
  counted_ptr(const counted_ptr& other) : held_(other.held_) {
    if (held_) {
      held_->holders.add();
    }
  }
  counted_ptr(counted_ptr&& other) noexcept : held_(std::exchange(other.held_, nullptr)) {}
  counted_ptr& operator=(counted_ptr other) noexcept {
    std::swap(held_, other.held_);
    return *this;
  }
  ~counted_ptr() {
    if (held_) {
      release(held_);
    }
  }

  [[nodiscard]] T* get() const { return held_; }
  T* operator->() const { return held_; }
  T& operator*() const { return *held_; }
  explicit operator bool() const { return held_ != nullptr; }
  friend bool operator==(const counted_ptr&, const counted_ptr&) = default;

 private:
  /// Out of line, since every scope that holds a quantity would repeat it.
  [[gnu::noinline]] static void release(T* held) {
    if (held->holders.remove()) {
      T::destroy(held);
    }
  }

  T* held_ = nullptr;
};

/// Any class, with a count.
template <class T>
struct counted : T {
  holder_count holders{};

  static void destroy(const counted* object) { delete object; }
};

template <class T>
using shared_const = counted_ptr<const counted<T>>;

template <class T>
[[nodiscard]] shared_const<T> share(T value) {
  return shared_const<T>(new counted<T>{std::move(value)});
}

}  // namespace aerometry::detail
