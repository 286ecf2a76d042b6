#pragma once
// Makes xsimd's batches scalars of an equation, and moves arrays in and out of them.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/scalar.hpp>

// GCC 12 warns of the undefined registers that its own AVX-512 header uses on purpose.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace aerometry {

/// As many doubles as the widest instruction set enabled at compile time holds.
#if XSIMD_WITH_AVX512BW && XSIMD_VERSION_MAJOR < 9
using batch = xsimd::batch<double, xsimd::avx512dq>;  // its AVX-512BW shifts do not compile at -O0
#else
using batch = xsimd::batch<double>;
#endif

namespace detail {

template <class T, class Architecture>
inline constexpr bool is_batch<xsimd::batch<T, Architecture>> = true;

[[nodiscard, gnu::noinline]] inline batch load_last_batch(std::span<const double> values,
                                                          std::size_t first) {
  std::array<double, batch::size> lanes{};
  for (std::size_t i = 0; i < batch::size; ++i) {
    lanes[i] = values[std::min(first + i, values.size() - 1)];
  }
  return batch::load_unaligned(lanes.data());
}

[[gnu::noinline]] inline void store_last_batch(batch x, std::span<double> values,
                                               std::size_t first) {
  std::array<double, batch::size> lanes{};
  x.store_unaligned(lanes.data());
  for (std::size_t i = 0; i < batch::size && first + i < values.size(); ++i) {
    values[first + i] = lanes[i];
  }
}

/// The batch that starts at `first`. Lanes past the end repeat the last element.
[[nodiscard]] inline batch load_batch(std::span<const double> values, std::size_t first) {
  if (first + batch::size <= values.size()) [[likely]] {
    return batch::load_unaligned(values.data() + first);
  }
  return load_last_batch(values, first);
}

/// Stores the lanes that fit from `first` on.
inline void store_batch(const batch& x, std::span<double> values, std::size_t first) {
  if (first + batch::size <= values.size()) [[likely]] {
    return x.store_unaligned(values.data() + first);
  }
  store_last_batch(x, values, first);
}

[[nodiscard]] inline double lane_sum(double x) { return x; }
[[nodiscard]] inline double lane_sum(const batch& x) {
#if XSIMD_VERSION_MAJOR >= 9
  return xsimd::reduce_add(x);
#else
  return xsimd::hadd(x);
#endif
}

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
