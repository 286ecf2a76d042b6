#pragma once
// The <cmath> functions and comparisons of every differentiable number. Each function states its
// value and its slope once; the number's own `chain` applies the chain rule.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/foreign_traits.hpp>
#include <aerometry/numeric/scalar.hpp>

namespace aerometry {
namespace detail {

template <class T>
using inner_t = typename T::value_type;

/// The operands of a binary function: one is differentiable, the other the same or a constant.
template <class A, class B>
concept differentiable_pair = (differentiable<A> && (std::same_as<A, B> || plain_number<B>)) ||
                              (plain_number<A> && differentiable<B>);

template <class A, class B>
using pair_t = std::conditional_t<differentiable<A>, A, B>;

/// One operand's value as the inner type of the pair `D`.
template <class D, class X>
[[nodiscard]] constexpr inner_t<D> operand(const X& x) {
  if constexpr (differentiable<X>) {
    return x.value();
  } else {
    return static_cast<inner_t<D>>(static_cast<double>(x));
  }
}

/// The chain rule for a binary function, skipping a constant operand.
template <class A, class B, class V>
[[nodiscard]] constexpr auto chain_pair(const A& a, const B& b, const V& value, const V& by_a,
                                        const V& by_b) {
  if constexpr (!differentiable<B>) {
    return chain(a, value, by_a);
  } else if constexpr (!differentiable<A>) {
    return chain(b, value, by_b);
  } else {
    return chain(a, b, value, by_a, by_b);
  }
}

}  // namespace detail

// In `slope`, v is the argument's value and f the function's.
#define AEROMETRY_ELEMENTARY(name, slope)                 \
  /** The standard function, for a dual or a measured. */ \
  template <differentiable D>                             \
  [[nodiscard]] D name(const D& x) {                      \
    using V = detail::inner_t<D>;                         \
    const V& v = x.value();                               \
    const V f = name(v);                                  \
    return chain(x, f, V(slope));                         \
  }
AEROMETRY_ELEMENTARY(abs, select(v < V(0), V(-1), V(1)))
AEROMETRY_ELEMENTARY(sqrt, V(0.5) / f)
AEROMETRY_ELEMENTARY(cbrt, V(1) / (V(3) * f * f))
AEROMETRY_ELEMENTARY(exp, f)
AEROMETRY_ELEMENTARY(exp2, V(std::numbers::ln2) * f)
AEROMETRY_ELEMENTARY(expm1, exp(v))
AEROMETRY_ELEMENTARY(log, V(1) / v)
AEROMETRY_ELEMENTARY(log2, V(std::numbers::log2e) / v)
AEROMETRY_ELEMENTARY(log10, V(std::numbers::log10e) / v)
AEROMETRY_ELEMENTARY(log1p, V(1) / (V(1) + v))
AEROMETRY_ELEMENTARY(sin, cos(v))
AEROMETRY_ELEMENTARY(cos, -sin(v))
AEROMETRY_ELEMENTARY(tan, V(1) + f * f)
AEROMETRY_ELEMENTARY(asin, V(1) / sqrt((V(1) - v) * (V(1) + v)))
AEROMETRY_ELEMENTARY(acos, V(-1) / sqrt((V(1) - v) * (V(1) + v)))
AEROMETRY_ELEMENTARY(atan, V(1) / (V(1) + v * v))
AEROMETRY_ELEMENTARY(sinh, cosh(v))
AEROMETRY_ELEMENTARY(cosh, sinh(v))
AEROMETRY_ELEMENTARY(tanh, square(V(1) / cosh(v)))
AEROMETRY_ELEMENTARY(asinh, V(1) / hypot(v, V(1)))
AEROMETRY_ELEMENTARY(acosh, V(1) / (sqrt(v - V(1)) * sqrt(v + V(1))))
AEROMETRY_ELEMENTARY(atanh, V(1) / ((V(1) - v) * (V(1) + v)))
AEROMETRY_ELEMENTARY(erf, V(2 * std::numbers::inv_sqrtpi) * exp(-v * v))
AEROMETRY_ELEMENTARY(erfc, V(-2 * std::numbers::inv_sqrtpi) * exp(-v * v))
AEROMETRY_ELEMENTARY(floor, 0)
AEROMETRY_ELEMENTARY(ceil, 0)
AEROMETRY_ELEMENTARY(round, 0)
AEROMETRY_ELEMENTARY(trunc, 0)
#undef AEROMETRY_ELEMENTARY

/// Another name for abs. At 0, both have the slope of the positive side.
template <differentiable D>
[[nodiscard]] D fabs(const D& x) {
  return abs(x);
}

// In the slopes, u and v are the operands' values and f the function's.
#define AEROMETRY_BINARY(name, by_a, by_b)                          \
  /** The standard function; one operand may be a plain number. */  \
  template <class A, class B>                                       \
    requires detail::differentiable_pair<A, B>                      \
  [[nodiscard]] detail::pair_t<A, B> name(const A& a, const B& b) { \
    using V = detail::inner_t<detail::pair_t<A, B>>;                \
    const V u = detail::operand<detail::pair_t<A, B>>(a);           \
    const V v = detail::operand<detail::pair_t<A, B>>(b);           \
    const V f = name(u, v);                                         \
    return detail::chain_pair(a, b, f, V(by_a), V(by_b));           \
  }
AEROMETRY_BINARY(hypot, u / f, v / f)
AEROMETRY_BINARY(atan2, v / hypot(u, v) / hypot(u, v), -u / hypot(u, v) / hypot(u, v))
AEROMETRY_BINARY(fmin, select(f == u, V(1), V(0)), select(f == u, V(0), V(1)))
AEROMETRY_BINARY(fmax, select(f == u, V(1), V(0)), select(f == u, V(0), V(1)))
AEROMETRY_BINARY(fmod, 1, -trunc(u / v))
AEROMETRY_BINARY(copysign, select(f == u, V(1), V(-1)), 0)
#undef AEROMETRY_BINARY

/// base^exponent. The edge cases:
/// - x^0 is 1 with slope 0, also at x = 0.
/// - 0^y for y > 0 has slope 0 in y.
/// - A negative base has a slope in the base for a whole exponent, but none in the exponent: that
///   derivative is NaN, and only in the directions in which the exponent varies.
template <class A, class B>
  requires detail::differentiable_pair<A, B>
[[nodiscard]] detail::pair_t<A, B> pow(const A& base, const B& exponent) {
  using V = detail::inner_t<detail::pair_t<A, B>>;
  const V u = detail::operand<detail::pair_t<A, B>>(base);
  const V v = detail::operand<detail::pair_t<A, B>>(exponent);
  const V f = pow(u, v);
  V by_base(0);
  V by_exponent(0);
  if constexpr (differentiable<A>) {
    by_base = all(abs(f) > V(1e-30)) && all(u != V(0))
                  ? V(v * f / u)
                  : V(v * pow(select(v == V(0) && u == V(0), V(1), u), v - V(1)));
  }
  if constexpr (differentiable<B>) {
    by_exponent = f * log(select(f == V(0), V(1), u));
  }
  return detail::chain_pair(base, exponent, f, by_base, by_exponent);
}

// Tests and comparisons see the value alone. On a batch they give a mask.
#define AEROMETRY_TEST(name)                    \
  /** The standard test, of the value alone. */ \
  template <differentiable D>                   \
  [[nodiscard]] auto name(const D& x) {         \
    return name(value_of(x));                   \
  }
AEROMETRY_TEST(isfinite)
AEROMETRY_TEST(isnan)
AEROMETRY_TEST(isinf)
#undef AEROMETRY_TEST

#define AEROMETRY_COMPARISON(op)                                                                 \
  /** Compares the values alone. */                                                              \
  template <class A, class B>                                                                    \
    requires detail::differentiable_pair<A, B>                                                   \
  [[nodiscard]] constexpr auto operator op(const A& a, const B& b) {                             \
    return detail::operand<detail::pair_t<A, B>>(a) op detail::operand<detail::pair_t<A, B>>(b); \
  }
AEROMETRY_COMPARISON(==)
AEROMETRY_COMPARISON(!=)
AEROMETRY_COMPARISON(<)
AEROMETRY_COMPARISON(<=)
AEROMETRY_COMPARISON(>)
AEROMETRY_COMPARISON(>=)
#undef AEROMETRY_COMPARISON

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
