#pragma once
// Polynomials with plain coefficients, on any scalar.

#include <aerometry/numeric/scalar.hpp>

#include <array>
#include <cstddef>
#include <utility>

namespace aerometry::detail {

/// Σ c[2k] y^k and Σ c[2k + 1] y^k. The two chains of Horner's rule do not wait for each other.
template <std::size_t Terms, real_scalar T>
[[nodiscard]] std::pair<T, T> even_and_odd_parts(const std::array<double, Terms>& c, const T& y) {
  static_assert(Terms % 2 == 0);
  T even(c[Terms - 2]);
  T odd(c[Terms - 1]);
#if defined(__GNUC__)
#pragma GCC unroll 16
#endif
  for (std::size_t k = Terms - 2; k > 0; k -= 2) {
    even = even * y + c[k - 2];
    odd = odd * y + c[k - 1];
  }
  return {even, odd};
}

/// Σ c[k] x^k.
template <std::size_t Terms, real_scalar T>
[[nodiscard]] T polynomial(const std::array<double, Terms>& c, const T& x) {
  if constexpr (is_batch<T> && Terms % 2 == 0) {
    const auto [even, odd] = even_and_odd_parts(c, T(x * x));
    return even + odd * x;
  } else {
    T sum(c[Terms - 1]);
    for (std::size_t k = Terms - 1; k-- > 0;) {
      sum = std::move(sum) * x + c[k];
    }
    return sum;
  }
}

}  // namespace aerometry::detail
