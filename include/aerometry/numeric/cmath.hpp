#pragma once
// The rest of <cmath> for duals and measured values, beside the functions of elementary.hpp.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/differences.hpp>
#include <aerometry/numeric/detail/std_complex.hpp>
#include <aerometry/numeric/elementary.hpp>

#include <cmath>
#include <tuple>

namespace aerometry {

// NOLINTBEGIN(misc-unused-using-decls): these serve equations that are run on plain numbers.
using std::isgreater, std::isgreaterequal, std::isless, std::islessequal, std::islessgreater,
    std::isunordered;
using std::ldexp, std::scalbn, std::scalbln, std::frexp, std::modf, std::logb, std::ilogb;
using std::nearbyint, std::rint, std::lrint, std::llrint, std::lround, std::llround;
using std::nextafter, std::nexttoward, std::signbit, std::fpclassify, std::isnormal;
using std::tgamma, std::lgamma, std::fma, std::fdim, std::lerp, std::remainder, std::remquo;
// NOLINTEND(misc-unused-using-decls)

namespace detail {

/// Γ′/Γ, by reflection, recurrence and the asymptotic series (Abramowitz and
/// Stegun 6.3.7, 6.3.5, 6.3.18).
template <real_scalar T>
[[nodiscard]] T digamma(T x) {
  if (x < 0) {
    return digamma(T(1 - x)) - T(pi) / tan(T(pi) * x);
  }
  T sum(0);
  for (constexpr int large = 14; x < large; x += T(1)) {
    sum -= T(1) / x;
  }
  const T r = T(1) / (x * x);
  T series(0);
  for (const double coefficient : {1.0 / 132, -1.0 / 240, 1.0 / 252, -1.0 / 120, 1.0 / 12}) {
    series = (series + T(coefficient)) * r;
  }
  return sum + log(x) - T(0.5) / x - series;
}

/// A whole number as the type that a special function takes; any other as it is.
template <class Whole, class Number>
[[nodiscard]] auto whole_as(Number x) {
  return static_cast<std::conditional_t<std::integral<Number>, Whole, Number>>(x);
}

}  // namespace detail

/// Γ(x).
template <differentiable D>
[[nodiscard]] D tgamma(const D& x) {
  const detail::inner_t<D> gamma = tgamma(x.value());
  return chain(x, gamma, detail::inner_t<D>(gamma * detail::digamma(x.value())));
}

/// ln |Γ(x)|.
template <differentiable D>
[[nodiscard]] D lgamma(const D& x) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): it sets signgam, which nothing here reads.
  return chain(x, detail::inner_t<D>(lgamma(x.value())), detail::digamma(x.value()));
}

/// The length of (x, y, z).
template <class X, class Y, class Z>
  requires detail::with_derivatives<X, Y, Z>
[[nodiscard]] auto hypot(const X& x, const Y& y, const Z& z) {
  return hypot(hypot(x, y), z);
}

/// x y + z, rounded twice.
template <class X, class Y, class Z>
  requires detail::with_derivatives<X, Y, Z>
[[nodiscard]] auto fma(const X& x, const Y& y, const Z& z) {
  return x * y + z;
}

/// The point at a fraction t of the way from a to b.
template <class A, class B, class T>
  requires detail::with_derivatives<A, B, T>
[[nodiscard]] auto lerp(const A& a, const B& b, const T& t) {
  return (1 - t) * a + t * b;
}

/// a − b, or 0 if that is negative.
template <class A, class B>
  requires detail::differentiable_pair<A, B>
[[nodiscard]] auto fdim(const A& a, const B& b) {
  return fmax(a - b, 0);
}

/// What is left of a beyond the nearest multiple of b.
template <class A, class B>
  requires detail::differentiable_pair<A, B>
[[nodiscard]] auto remainder(const A& a, const B& b) {
  const auto rest = remainder(value_of(a), value_of(b));
  const auto moved = a - round((value_of(a) - rest) / value_of(b)) * b;
  return detail::variation(moved) + rest;
}

/// The same, with the last bits of that multiple.
template <class A, class B>
  requires detail::differentiable_pair<A, B>
[[nodiscard]] auto remquo(const A& a, const B& b, int* multiple) {
  std::ignore = remquo(value_of(a), value_of(b), multiple);
  return remainder(a, b);
}

/// x 2ⁿ.
template <differentiable D>
[[nodiscard]] D ldexp(const D& x, int n) {
  using inner = detail::inner_t<D>;
  return chain(x, inner(ldexp(x.value(), n)), inner(ldexp(inner(1), n)));
}

/// Another name for ldexp.
template <differentiable D>
[[nodiscard]] D scalbn(const D& x, int n) {
  return ldexp(x, n);
}

/// Another name for ldexp.
template <differentiable D>
[[nodiscard]] D scalbln(const D& x, long n) {
  return x * scalbln(1.0, n);
}

/// x over the power of 2 that brings it between ½ and 1.
template <differentiable D>
[[nodiscard]] D frexp(const D& x, int* exponent) {
  std::ignore = frexp(value_of(x), exponent);
  return ldexp(x, -*exponent);
}

/// The fraction of x; `whole` gets the rest.
template <differentiable D>
[[nodiscard]] D modf(const D& x, D* whole) {
  const D integral = trunc(x);
  const D fraction = x - integral;
  *whole = integral;
  return fraction;
}

// `slope` is the same everywhere but at the steps.
#define AEROMETRY_STEPPED(name, slope)                                                            \
  /** The standard function, for a dual or a measured. */                                         \
  template <differentiable D, class... More>                                                      \
  [[nodiscard]] D name(const D& x, const More&... more) {                                         \
    using inner = detail::inner_t<D>;                                                             \
    using plain = decltype(value_of(x));                                                          \
    return chain(x, inner(name(x.value(), static_cast<plain>(value_of(more))...)), inner(slope)); \
  }
AEROMETRY_STEPPED(nearbyint, 0)
AEROMETRY_STEPPED(rint, 0)
AEROMETRY_STEPPED(logb, 0)
AEROMETRY_STEPPED(nextafter, 1)
AEROMETRY_STEPPED(nexttoward, 1)
#undef AEROMETRY_STEPPED

#define AEROMETRY_OF_VALUES(name)                          \
  /** The standard function, of the values alone. */       \
  template <class... Arguments>                            \
    requires detail::with_derivatives<Arguments...>        \
  [[nodiscard]] auto name(const Arguments&... arguments) { \
    return name(value_of(arguments)...);                   \
  }
AEROMETRY_OF_VALUES(lrint)
AEROMETRY_OF_VALUES(llrint)
AEROMETRY_OF_VALUES(lround)
AEROMETRY_OF_VALUES(llround)
AEROMETRY_OF_VALUES(ilogb)
AEROMETRY_OF_VALUES(signbit)
AEROMETRY_OF_VALUES(fpclassify)
AEROMETRY_OF_VALUES(isnormal)
AEROMETRY_OF_VALUES(isgreater)
AEROMETRY_OF_VALUES(isgreaterequal)
AEROMETRY_OF_VALUES(isless)
AEROMETRY_OF_VALUES(islessequal)
AEROMETRY_OF_VALUES(islessgreater)
AEROMETRY_OF_VALUES(isunordered)
#undef AEROMETRY_OF_VALUES

#ifdef __cpp_lib_math_special_functions
#define AEROMETRY_SPECIAL(name, whole)                                                     \
  using std::name;                                                                         \
  /** The standard function, with slopes by differences. */                                \
  template <class... Arguments>                                                            \
    requires detail::with_derivatives<Arguments...>                                        \
  [[nodiscard]] auto name(const Arguments&... arguments) {                                 \
    return detail::through_differences(                                                    \
        [](auto... x) { return std::name(detail::whole_as<whole>(x)...); }, arguments...); \
  }
AEROMETRY_SPECIAL(assoc_laguerre, unsigned)
AEROMETRY_SPECIAL(assoc_legendre, unsigned)
AEROMETRY_SPECIAL(beta, double)
AEROMETRY_SPECIAL(comp_ellint_1, double)
AEROMETRY_SPECIAL(comp_ellint_2, double)
AEROMETRY_SPECIAL(comp_ellint_3, double)
AEROMETRY_SPECIAL(cyl_bessel_i, double)
AEROMETRY_SPECIAL(cyl_bessel_j, double)
AEROMETRY_SPECIAL(cyl_bessel_k, double)
AEROMETRY_SPECIAL(cyl_neumann, double)
AEROMETRY_SPECIAL(ellint_1, double)
AEROMETRY_SPECIAL(ellint_2, double)
AEROMETRY_SPECIAL(ellint_3, double)
AEROMETRY_SPECIAL(expint, double)
AEROMETRY_SPECIAL(hermite, unsigned)
AEROMETRY_SPECIAL(laguerre, unsigned)
AEROMETRY_SPECIAL(legendre, unsigned)
AEROMETRY_SPECIAL(riemann_zeta, double)
AEROMETRY_SPECIAL(sph_bessel, unsigned)
AEROMETRY_SPECIAL(sph_legendre, unsigned)
AEROMETRY_SPECIAL(sph_neumann, unsigned)
#undef AEROMETRY_SPECIAL
#endif

// xtensor's norms of an array call these on each element.
#define AEROMETRY_NORM(name, result)          \
  /** The norm of one number, for xtensor. */ \
  template <differentiable D>                 \
  [[nodiscard]] auto name(const D& x) {       \
    return result;                            \
  }
AEROMETRY_NORM(norm_l0, static_cast<std::size_t>(x != 0))
AEROMETRY_NORM(norm_l1, abs(x))
AEROMETRY_NORM(norm_l2, abs(x))
AEROMETRY_NORM(norm_linf, abs(x))
AEROMETRY_NORM(norm_sq, square(x))
#undef AEROMETRY_NORM

/// |x|ᵖ, for xtensor.
template <differentiable D>
[[nodiscard]] D norm_lp_to_p(const D& x, double p) {
  return pow(abs(x), p);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
