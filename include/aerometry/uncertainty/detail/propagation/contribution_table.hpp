#pragma once
// Sums contributions by their source in a hash table, which is several times as fast as sorting
// them. A small table is on the stack.

#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>

namespace aerometry::detail {

/// One source's whole contribution to a result, summed over the inputs that hold it. `traits`
/// points into those inputs, so it is valid only while the result lives.
struct contribution {
  const source_traits* traits;
  identity source;
  double size;
};

class contribution_table {
 public:
  /// With room for so many sources.
  explicit contribution_table(std::size_t most)
      : bits_(std::max(static_cast<unsigned>(std::bit_width(2 * most)), 4U)),
        places_(std::size_t{1} << bits_),
        entries_(most) {
    std::fill_n(places_.data, std::size_t{1} << bits_, 0);
  }

  void add(const source_traits* traits, identity source, double size) {
    // Fibonacci hashing spreads the runs of identities evenly.
    auto at = static_cast<std::size_t>(source * 0x9E3779B97F4A7C15U >> (64 - bits_));
    while (places_.data[at] != 0 && entries_.data[places_.data[at] - 1].source != source) {
      at = (at + 1) & ((std::size_t{1} << bits_) - 1);
    }
    if (places_.data[at] == 0) {
      entries_.data[count_] = {traits, source, size};
      places_.data[at] = static_cast<std::uint32_t>(++count_);
    } else {
      entries_.data[places_.data[at] - 1].size += size;
    }
  }

  /// In the order in which the sources first came.
  [[nodiscard]] std::span<const contribution> entries() const { return {entries_.data, count_}; }

 private:
  /// Unset room for `size` elements, in place if there are at most N.
  template <class T, std::size_t N>
  struct room {
    explicit room(std::size_t size) : data(size > N ? new T[size] : local.data()) {}
    room(const room&) = delete;
    room& operator=(const room&) = delete;
    ~room() { delete[] (data == local.data() ? nullptr : data); }

    std::array<T, N> local;
    T* data;
  };

  std::size_t bits_;
  room<std::uint32_t, 64> places_;  ///< in entries_, from 1
  room<contribution, 16> entries_;
  std::size_t count_ = 0;
};

}  // namespace aerometry::detail
