#pragma once
// Elementary functions of packs, to a few units in the last place. Each reduces its argument to a
// short range, where a Taylor series is exact to rounding.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/numeric/detail/polynomial.hpp>

#include <array>
#include <numbers>
#include <utility>

namespace aerometry::detail {

// The functions below would hide those of other scalars from this namespace.
using aerometry::atan2, aerometry::exp, aerometry::expm1,
    aerometry::log;  // NOLINT(misc-unused-using-decls)

/// The coefficients sign^k / (first + step k)!
template <std::size_t Terms>
constexpr std::array<double, Terms> inverse_factorials(int first, int step, double sign) {
  std::array<double, Terms> c{};
  double factorial = 1;
  int n = 0;
  for (std::size_t k = 0; k < Terms; ++k, factorial *= sign) {
    while (n < first + step * static_cast<int>(k)) {
      factorial *= ++n;
    }
    c[k] = 1 / factorial;
  }
  return c;
}

/// atanh(x) / x as a series in x², which is atan(x) / x in -x².
inline constexpr auto odd_reciprocals = [] {
  std::array<double, 12> c{};
  for (std::size_t k = 0; k < c.size(); ++k) {
    c[k] = 1 / static_cast<double>(2 * k + 1);
  }
  return c;
}();

/// The whole number nearest to x, for |x| below 2⁵¹.
template <packed T>
struct nearest_whole {
  /// Doubles near it are 1 apart, so adding it rounds, and leaves the result in the low bits.
  static constexpr double shift = 0x1.8p52;

  explicit nearest_whole(const T& x)
      : low_bits(bits_of(x + shift)), value(T::from_bits(low_bits + 1U) - (shift + 1)) {}

  typename T::bits low_bits;
  T value;  ///< made from the bits, since -ffast-math would cancel the shift
};

/// exp(x) as 2^n (1 + rest). Below -708 it is 0, and above 709 infinite.
template <packed T>
struct exponential_parts {
  explicit exponential_parts(const T& x) {
    static constexpr auto series = inverse_factorials<12>(2, 1, 1);
    constexpr double ln2_high = 0x1.62e42feep-1;  // so short that its multiples are exact
    constexpr double ln2_low = 0x1.a39ef35793c76p-33;
    const T bounded = select(x < T(-709.0), T(-709.0), select(x > T(709.7), T(709.7), x));
    const nearest_whole<T> n(bounded * std::numbers::log2e);
    const T r = bounded - n.value * ln2_high - n.value * ln2_low;
    power = T::from_bits((n.low_bits + 1023U) << 52U);
    rest = r + r * r * polynomial(series, r);
  }

  T power;
  T rest;
};

template <packed T>
[[nodiscard]] T exp(const T& x) {
  const exponential_parts<T> parts(x);
  return parts.power * (parts.rest + 1.0);
}

/// For x up to 709.
template <packed T>
[[nodiscard]] T expm1(const T& x) {
  const exponential_parts<T> parts(x);
  return parts.power * parts.rest + (parts.power - 1.0);
}

/// For a normal, positive x; anything else gives NaN.
template <packed T>
[[nodiscard]] T log(const T& x) {
  // x = 2^n m, with m from √½ to √2.
  const auto exponent = bits_of(x * std::numbers::sqrt2) >> 52U;
  const T m = T::from_bits(bits_of(x) + -((exponent + -std::uint64_t{1023}) << 52U));
  const T n = T::from_bits(exponent | bits_of(T(0x1p52))) - (0x1p52 + 1023);
  const T s = (m - 1.0) / (m + 1.0);
  return select(x > T(0x1p-1022) && x < T(0x1p1023),
                n * std::numbers::ln2 + 2.0 * s * polynomial(odd_reciprocals, s * s), T(NAN));
}

/// Sine and cosine together; on packs they share their range reduction. Beyond 10⁸ rad the error is
/// that of rounding the angle.
template <real_scalar T>
[[nodiscard]] std::pair<T, T> sine_and_cosine(const T& angle) {
  if constexpr (packed<T>) {
    static constexpr auto of_sine = inverse_factorials<8>(3, 2, -1);
    static constexpr auto of_cosine = inverse_factorials<8>(2, 2, -1);
    constexpr std::array half_pi{0x1.921fb5p+0, 0x1.110b46p-26, 0x1.1a62633145c07p-54};
    const nearest_whole<T> quarters(angle * (2 / pi));
    const T& n = quarters.value;
    const T rest = angle - n * half_pi[0] - n * half_pi[1] - n * half_pi[2];
    const T r = select(abs(rest) > T(1.0), T(0.0), rest);  // an angle too large to have a phase
    const T squared = r * r;
    const T sine = r - r * squared * polynomial(of_sine, squared);
    const T cosine = 1.0 - squared * polynomial(of_cosine, squared);
    const auto swaps = -(quarters.low_bits & 1U);
    const auto turned = [](const T& x, const auto& turns) {
      return T::from_bits(bits_of(x) ^ ((turns & 2U) << 62U));
    };
    return {turned(select(swaps, cosine, sine), quarters.low_bits),
            turned(select(swaps, sine, cosine), quarters.low_bits + 1U)};
  } else {
    return {sin(angle), cos(angle)};
  }
}

/// For a point other than the origin. The angle of (-1, -0) is π.
template <packed T>
[[nodiscard]] T atan2(const T& y, const T& x) {
  const auto steep = abs(y) > abs(x);
  const T rise = select(steep, abs(x), abs(y));
  const T run = select(steep, abs(y), abs(x));
  // The rest is measured from the nearest of 0, π/8 and π/4.
  const auto high = rise > 0.668 * run;
  const auto low = rise < 0.199 * run;
  const T tangent = select(high, T(1.0), select(low, T(0.0), T(std::numbers::sqrt2 - 1)));
  const T t = (rise - tangent * run) / (run + tangent * rise);
  T angle = select(high, T(pi / 4), select(low, T(0.0), T(pi / 8))) +
            t * polynomial(odd_reciprocals, -t * t);
  angle = select(steep, pi / 2 - angle, angle);
  angle = select(x < T(0.0), pi - angle, angle);
  return select(y < T(0.0), -angle, angle);
}

}  // namespace aerometry::detail
