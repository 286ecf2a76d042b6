#pragma once
// What an equation may assume of its scalar: arithmetic, comparisons and unqualified calls of the
// <cmath> functions. double, dual, measured and SIMD batches all qualify.

#include <aerometry/numeric/detail/hide_macros.hpp>

// Unlike <cmath>, this puts abs(double) in the global namespace. Without it, an equation's
// unqualified abs(x) would truncate to int when it runs on plain numbers.
#include <math.h>  // NOLINT(modernize-deprecated-headers)

#include <cmath>
#include <concepts>
#include <numbers>
#include <type_traits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST)
#error \
    "aerometry cannot be compiled with -ffast-math, -Ofast, -ffinite-math-only or -fassociative-math: they remove its checks for NaN, and reorder its sums. Add -fno-fast-math for the files that include it."
#endif

namespace aerometry {

// NOLINTBEGIN(misc-unused-using-decls): these serve equations that are run on plain numbers.
using std::abs, std::fabs, std::sqrt, std::cbrt, std::pow, std::hypot;
using std::erf, std::erfc, std::floor, std::ceil, std::round, std::trunc;
using std::exp, std::exp2, std::expm1, std::log, std::log2, std::log10, std::log1p;
using std::fmin, std::fmax, std::fmod, std::copysign, std::isfinite, std::isnan, std::isinf;
using std::sin, std::cos, std::tan, std::asin, std::acos, std::atan, std::atan2;
using std::sinh, std::cosh, std::tanh, std::asinh, std::acosh, std::atanh;
// NOLINTEND(misc-unused-using-decls)

/// π, as a plain number that mixes with any scalar.
inline constexpr double pi = std::numbers::pi;

namespace detail {
/// How many orders of derivative a type carries: 0 for a plain number, 2 for a dual of duals.
template <class T>
inline constexpr int derivative_order = 0;
template <class T>
inline constexpr bool is_batch = false;
}  // namespace detail

/// A built-in number, which an equation treats as a constant.
template <class T>
concept plain_number = std::is_arithmetic_v<std::remove_cvref_t<T>>;

/// A number that carries derivatives: a dual or a measured.
template <class T>
concept differentiable = (detail::derivative_order<std::remove_cvref_t<T>> > 0);

/// Any type that a reduction equation can run on.
template <class T>
concept real_scalar = std::floating_point<std::remove_cvref_t<T>> || differentiable<T> ||
                      detail::is_batch<std::remove_cvref_t<T>>;

/// An argument that may also be a whole number.
template <class T>
concept scalar_or_constant = real_scalar<T> || plain_number<T>;

/// The value without its derivatives, however deeply they are nested.
template <class T>
[[nodiscard]] constexpr auto value_of(const T& x) {
  if constexpr (differentiable<T>) {
    return value_of(x.value());
  } else {
    return x;
  }
}

namespace detail {
/// Some carry derivatives, and the rest are plain numbers.
template <class... Arguments>
concept with_derivatives = (differentiable<Arguments> || ...) &&
                           ((differentiable<Arguments> || plain_number<Arguments>)&&...);

/// The derivatives of x, around a value of zero.
template <real_scalar T>
[[nodiscard]] T variation(const T& x) {
  return x - value_of(x);
}
}  // namespace detail

/// x², which is cheaper than pow(x, 2).
template <class T>
[[nodiscard]] constexpr T square(const T& x) {
  return x * x;
}

/// The scalar form of xsimd's select, so that one equation can branch on numbers and on batches.
template <real_scalar T>
[[nodiscard]] constexpr T select(bool condition, const T& if_true, const T& if_false) {
  return condition ? if_true : if_false;
}
/// The scalar form of xsimd's any: whether a comparison holds in some lane.
[[nodiscard]] constexpr bool any(bool condition) { return condition; }
/// The scalar form of xsimd's all: whether a comparison holds in every lane.
[[nodiscard]] constexpr bool all(bool condition) { return condition; }

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
