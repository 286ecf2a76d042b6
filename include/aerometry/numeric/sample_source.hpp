#pragma once
// One channel's samples, which may be too many to hold in memory.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace aerometry {

/// Where samples come from. Copies share them, and may be read from several threads.
class sample_source {
 public:
  /// Fills the span with the samples from this one on.
  using reader = std::function<void(std::size_t, std::span<double>)>;

  /// So many stay in the processor's cache.
  static constexpr std::size_t usual_block = std::size_t{1} << 15U;

  /// A view, which the samples must outlive.
  explicit sample_source(std::span<const double> samples) : held_(samples), size_(samples.size()) {}
  explicit sample_source(std::size_t size, reader read) : read_(std::move(read)), size_(size) {}

  /// The number of samples.
  [[nodiscard]] std::size_t size() const { return size_; }

  /// At most `count` from `first` on. They last until `buffer` is used again.
  [[nodiscard]] std::span<const double> part(std::size_t first, std::size_t count,
                                             std::vector<double>& buffer) const {
    count = std::min(count, size_ - first);
    if (!read_) {
      return held_.subspan(first, count);
    }
    buffer.resize(count);
    read_(first, buffer);
    return buffer;
  }

  /// One sample, which is slow from a file.
  [[nodiscard]] double at(std::size_t i) const {
    std::vector<double> buffer;
    return part(i, 1, buffer)[0];
  }

  /// Calls visit(first, samples) for each block in turn.
  template <std::invocable<std::size_t, std::span<const double>> Visit>
  void for_each_block(const Visit& visit, std::size_t block = usual_block) const {
    std::vector<double> buffer;
    for (std::size_t first = 0; first < size_; first += block) {
      visit(first, part(first, block, buffer));
    }
  }

 private:
  std::span<const double> held_;
  reader read_;
  std::size_t size_;
};

/// Where samples go: into memory, or else to a function of the first one's place and the samples.
struct sample_target {
  std::span<double> memory{};
  std::function<void(std::size_t, std::span<const double>)> write{};

  /// Where to make samples, so that `put` need not copy them.
  [[nodiscard]] std::span<double> room(std::size_t first, std::size_t count,
                                       std::vector<double>& buffer) const {
    if (!write) {
      return memory.subspan(first, count);
    }
    buffer.resize(count);
    return buffer;
  }

  /// Stores the samples from `first` on.
  void put(std::size_t first, std::span<const double> samples) const {
    if (write) {
      write(first, samples);
    } else if (samples.data() != memory.data() + first) {
      std::ranges::copy(samples, memory.data() + first);
    }
  }
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
