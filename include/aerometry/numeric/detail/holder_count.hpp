#pragma once
// The count behind boost::intrusive_ptr for the engine's inputs. They carry arrays behind them, so
// they free themselves, which neither std::make_shared nor Boost's own counter allows; and a term
// list must know when it is its block's only holder.

#include <boost/smart_ptr/intrusive_ptr.hpp>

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

/// It has a holder_count `holders`, and a static `destroy` that frees it.
template <class T>
concept counts_holders = requires(T* held) {
  held->holders.add();
  T::destroy(held);
};

template <counts_holders T>
void intrusive_ptr_add_ref(T* held) {
  held->holders.add();
}

/// Out of line, since every scope that holds a quantity would repeat it.
template <counts_holders T>
[[gnu::noinline]] void intrusive_ptr_release(T* held) {
  if (held->holders.remove()) {
    T::destroy(held);
  }
}

/// Takes over the first hold on a new object.
template <class T>
[[nodiscard]] boost::intrusive_ptr<T> first_hold(T* made) {
  return {made, false};
}

/// Any class, with a count.
template <class T>
struct counted : T {
  holder_count holders{};

  static void destroy(const counted* object) { delete object; }
};

template <class T>
using shared_const = boost::intrusive_ptr<const counted<T>>;

template <class T>
[[nodiscard]] shared_const<T> share(T value) {
  return first_hold(new counted<T>{std::move(value)});
}

}  // namespace aerometry::detail
