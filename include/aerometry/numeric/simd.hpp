#pragma once
// Makes xsimd's batches scalars of an equation, and moves arrays in and out of them.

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
using batch = xsimd::batch<double>;

namespace detail {

template <class T, class Architecture>
inline constexpr bool is_batch<xsimd::batch<T, Architecture>> = true;

/// The batch that starts at `first`. Lanes past the end repeat the last element.
[[nodiscard]] inline batch load_batch(std::span<const double> values, std::size_t first) {
  if (first + batch::size <= values.size()) [[likely]] {
    return batch::load_unaligned(values.data() + first);
  }
  std::array<double, batch::size> lanes{};
  for (std::size_t i = 0; i < batch::size; ++i) {
    lanes[i] = values[std::min(first + i, values.size() - 1)];
  }
  return batch::load_unaligned(lanes.data());
}

/// Stores the lanes that fit from `first` on.
inline void store_batch(const batch& x, std::span<double> values, std::size_t first) {
  if (first + batch::size <= values.size()) [[likely]] {
    x.store_unaligned(values.data() + first);
    return;
  }
  std::array<double, batch::size> lanes{};
  x.store_unaligned(lanes.data());
  for (std::size_t i = 0; i < batch::size && first + i < values.size(); ++i) {
    values[first + i] = lanes[i];
  }
}

[[nodiscard]] inline double lane_sum(double x) { return x; }
[[nodiscard]] inline double lane_sum(const batch& x) {
#if XSIMD_VERSION_MAJOR >= 9
  return xsimd::reduce_add(x);
#else
  return xsimd::hadd(x);
#endif
}

/// Sine and cosine together; a batch shares their range reduction.
template <real_scalar T>
[[nodiscard]] std::pair<T, T> sine_and_cosine(const T& angle) {
  if constexpr (is_batch<T>) {
    return xsimd::sincos(angle);
  } else {
    return {sin(angle), cos(angle)};
  }
}

}  // namespace detail
}  // namespace aerometry
