#pragma once
// Large buffers. Touching fresh memory page by page can cost more than the arithmetic done on it.

#include <cstddef>
#include <memory>
#include <span>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace aerometry::detail {

inline constexpr std::size_t cache_line_doubles = 8;

#if defined(MADV_HUGEPAGE)
/// Advises Linux about the whole pages of a buffer, if it has at least `least` bytes.
inline void advise(double* data, std::size_t count, std::size_t least, int advice) {
  constexpr std::size_t page = 4096;
  void* start = data;
  if (std::size_t bytes = count * sizeof(double);
      bytes >= least && std::align(page, page, start, bytes) != nullptr) {
    madvise(start, bytes, advice);
  }
}
#endif

/// Asks Linux to back a large, untouched buffer with huge pages, as NumPy does.
inline void prefer_huge_pages([[maybe_unused]] double* data, [[maybe_unused]] std::size_t count) {
#if defined(MADV_HUGEPAGE)
  advise(data, count, 4U << 20U, MADV_HUGEPAGE);
#endif
}

/// For a fresh buffer that is about to be filled: its pages come in one call, and not a fault each.
inline void map_at_once([[maybe_unused]] std::span<double> buffer) {
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
  advise(buffer.data(), buffer.size(), 256U << 10U, MADV_POPULATE_WRITE);
#endif
}

/// Unset doubles that start on a cache line.
[[nodiscard]] inline std::shared_ptr<double> allocate_doubles(std::size_t count) {
  constexpr std::size_t line = cache_line_doubles * sizeof(double);
  const std::shared_ptr<double> block(new double[count + cache_line_doubles],
                                      [](const double* data) { delete[] data; });
  void* start = block.get();
  std::size_t bytes = count * sizeof(double) + line;
  prefer_huge_pages(block.get(), count);
  return {block, static_cast<double*>(std::align(line, count * sizeof(double), start, bytes))};
}

/// The distance between rows of this length that keeps them from competing for the same cache sets.
[[nodiscard]] constexpr std::size_t padded_stride(std::size_t length) {
  return ((length + cache_line_doubles - 1) / cache_line_doubles | 1U) * cache_line_doubles;
}

}  // namespace aerometry::detail
