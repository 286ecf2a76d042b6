#pragma once
// Lets Boost.Math's functions take duals and measured values. No other header includes this one.
//
// Its generic code would compile for some of them, but tables, special cases and bisection lose the
// slope on the way. So these overloads run it on plain numbers, and then add the slopes: by
// differences for a special function, and by the implicit-function theorem for a root or a minimum.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/cmath.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/uncertainty/detail/propagation/boost_shortcuts.hpp>
#include <aerometry/uncertainty/detail/propagation/implicit_slopes.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <boost/math/special_functions.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/roots.hpp>

#include <cstdint>
#include <utility>

/// @cond
namespace aerometry {

// Boost's interpolators find these by the argument's type.
#define AEROMETRY_TO_WHOLE(name)                              \
  template <differentiable D, class Policy>                   \
  [[nodiscard]] auto name(const D& x, const Policy& policy) { \
    return boost::math::name(value_of(x), policy);            \
  }
AEROMETRY_TO_WHOLE(itrunc)
AEROMETRY_TO_WHOLE(ltrunc)
AEROMETRY_TO_WHOLE(lltrunc)
AEROMETRY_TO_WHOLE(iround)
#undef AEROMETRY_TO_WHOLE

// Inside Boost, its own tests and ours would otherwise be equally good.
#define AEROMETRY_PREFERRED(name)                 \
  template <class T, std::size_t N>               \
  [[nodiscard]] bool name(const dual<T, N>& x) {  \
    return name(value_of(x));                     \
  }                                               \
  template <class T>                              \
  [[nodiscard]] bool name(const measured<T>& x) { \
    return name(x.value());                       \
  }
AEROMETRY_PREFERRED(isnan)
AEROMETRY_PREFERRED(isinf)
AEROMETRY_PREFERRED(isfinite)
#undef AEROMETRY_PREFERRED

}  // namespace aerometry

// Each overload has the parameters of Boost's own, so that its constraint makes it the better one.
namespace boost::math {

#define AEROMETRY_AS_OURS(name)          \
  template <aerometry::differentiable D> \
  D name(D x) {                          \
    return aerometry::name(x);           \
  }
AEROMETRY_AS_OURS(tgamma)
AEROMETRY_AS_OURS(lgamma)
AEROMETRY_AS_OURS(erf)
AEROMETRY_AS_OURS(erfc)
AEROMETRY_AS_OURS(log1p)
AEROMETRY_AS_OURS(expm1)
AEROMETRY_AS_OURS(cbrt)
AEROMETRY_AS_OURS(asinh)
AEROMETRY_AS_OURS(acosh)
AEROMETRY_AS_OURS(atanh)
#undef AEROMETRY_AS_OURS

#define AEROMETRY_BY_DIFFERENCES(name, ...)                                      \
  {                                                                              \
    return aerometry::detail::through_differences(                               \
        [](auto... plain) { return boost::math::name(plain...); }, __VA_ARGS__); \
  }

#define AEROMETRY_OF_ONE(name)           \
  template <aerometry::differentiable D> \
  D name(D x) AEROMETRY_BY_DIFFERENCES(name, x)
AEROMETRY_OF_ONE(digamma)
AEROMETRY_OF_ONE(trigamma)
AEROMETRY_OF_ONE(erf_inv)
AEROMETRY_OF_ONE(erfc_inv)
AEROMETRY_OF_ONE(tgamma1pm1)
AEROMETRY_OF_ONE(sqrt1pm1)
AEROMETRY_OF_ONE(zeta)
AEROMETRY_OF_ONE(expint)
AEROMETRY_OF_ONE(airy_ai)
AEROMETRY_OF_ONE(airy_bi)
AEROMETRY_OF_ONE(airy_ai_prime)
AEROMETRY_OF_ONE(airy_bi_prime)
AEROMETRY_OF_ONE(ellint_1)
AEROMETRY_OF_ONE(ellint_2)
AEROMETRY_OF_ONE(ellint_d)
AEROMETRY_OF_ONE(sinc_pi)
AEROMETRY_OF_ONE(sinhc_pi)
AEROMETRY_OF_ONE(sin_pi)
AEROMETRY_OF_ONE(cos_pi)
AEROMETRY_OF_ONE(lambert_w0)
AEROMETRY_OF_ONE(lambert_wm1)
#undef AEROMETRY_OF_ONE

#define AEROMETRY_OF_TWO(name)                         \
  template <class X, class Y>                          \
    requires aerometry::detail::with_derivatives<X, Y> \
  auto name(X x, Y y) AEROMETRY_BY_DIFFERENCES(name, x, y)
AEROMETRY_OF_TWO(tgamma)
AEROMETRY_OF_TWO(tgamma_lower)
AEROMETRY_OF_TWO(tgamma_ratio)
AEROMETRY_OF_TWO(tgamma_delta_ratio)
AEROMETRY_OF_TWO(gamma_p)
AEROMETRY_OF_TWO(gamma_q)
AEROMETRY_OF_TWO(gamma_p_inv)
AEROMETRY_OF_TWO(gamma_q_inv)
AEROMETRY_OF_TWO(beta)
AEROMETRY_OF_TWO(powm1)
AEROMETRY_OF_TWO(owens_t)
AEROMETRY_OF_TWO(cyl_bessel_j)
AEROMETRY_OF_TWO(cyl_bessel_i)
AEROMETRY_OF_TWO(cyl_bessel_k)
AEROMETRY_OF_TWO(cyl_neumann)
AEROMETRY_OF_TWO(cyl_bessel_j_prime)
AEROMETRY_OF_TWO(cyl_bessel_i_prime)
AEROMETRY_OF_TWO(cyl_bessel_k_prime)
AEROMETRY_OF_TWO(cyl_neumann_prime)
AEROMETRY_OF_TWO(ellint_1)
AEROMETRY_OF_TWO(ellint_2)
AEROMETRY_OF_TWO(ellint_3)
AEROMETRY_OF_TWO(ellint_rc)
AEROMETRY_OF_TWO(jacobi_sn)
AEROMETRY_OF_TWO(jacobi_cn)
AEROMETRY_OF_TWO(jacobi_dn)
#undef AEROMETRY_OF_TWO

#define AEROMETRY_OF_THREE(name)                          \
  template <class X, class Y, class Z>                    \
    requires aerometry::detail::with_derivatives<X, Y, Z> \
  auto name(X x, Y y, Z z) AEROMETRY_BY_DIFFERENCES(name, x, y, z)
AEROMETRY_OF_THREE(ibeta)
AEROMETRY_OF_THREE(ibetac)
AEROMETRY_OF_THREE(ibeta_inv)
AEROMETRY_OF_THREE(ibetac_inv)
AEROMETRY_OF_THREE(ellint_3)
AEROMETRY_OF_THREE(ellint_rd)
AEROMETRY_OF_THREE(ellint_rf)
AEROMETRY_OF_THREE(ellint_rg)
#undef AEROMETRY_OF_THREE

#define AEROMETRY_OF_ORDER(whole, name)  \
  template <aerometry::differentiable D> \
  D name(whole order, D x) AEROMETRY_BY_DIFFERENCES(name, order, x)
AEROMETRY_OF_ORDER(int, legendre_p)
AEROMETRY_OF_ORDER(int, legendre_p_prime)
AEROMETRY_OF_ORDER(unsigned, legendre_q)
AEROMETRY_OF_ORDER(unsigned, hermite)
AEROMETRY_OF_ORDER(unsigned, laguerre)
AEROMETRY_OF_ORDER(unsigned, sph_bessel)
AEROMETRY_OF_ORDER(unsigned, sph_neumann)
AEROMETRY_OF_ORDER(int, polygamma)
#undef AEROMETRY_OF_ORDER
#undef AEROMETRY_BY_DIFFERENCES

namespace tools {

template <class F, aerometry::differentiable T, class Tolerance, class Policy>
std::pair<T, T> bisect(F f, T low, T high, Tolerance close, std::uintmax_t& steps,
                       const Policy& policy) {
  const aerometry::detail::on_values<T, F> plain{f};
  return plain.with_slopes(
      bisect(plain, value_of(low), value_of(high), plain.test(close), steps, policy));
}

template <class F, aerometry::differentiable T, class Tolerance>
std::pair<T, T> bisect(F f, T low, T high, Tolerance close, std::uintmax_t& steps) {
  return bisect(f, low, high, close, steps, policies::policy<>());
}

template <class F, aerometry::differentiable T, class Tolerance>
std::pair<T, T> bisect(F f, T low, T high, Tolerance close) {
  std::uintmax_t steps = UINTMAX_MAX;
  return bisect(f, low, high, close, steps);
}

template <class F, aerometry::differentiable T, class Tolerance>
std::pair<T, T> toms748_solve(F f, const T& low, const T& high, Tolerance close,
                              std::uintmax_t& steps) {
  const aerometry::detail::on_values<T, F> plain{f};
  return plain.with_slopes(
      toms748_solve(plain, value_of(low), value_of(high), plain.test(close), steps));
}

template <class F, aerometry::differentiable T, class Tolerance>
std::pair<T, T> toms748_solve(F f, const T& low, const T& high, const T& /*at_low*/,
                              const T& /*at_high*/, Tolerance close, std::uintmax_t& steps) {
  return toms748_solve(f, low, high, close, steps);
}

template <class F, aerometry::differentiable T, class Tolerance>
std::pair<T, T> bracket_and_solve_root(F f, const T& guess, const T& factor, bool rising,
                                       Tolerance close, std::uintmax_t& steps) {
  const aerometry::detail::on_values<T, F> plain{f};
  return plain.with_slopes(bracket_and_solve_root(plain, value_of(guess), value_of(factor), rising,
                                                  plain.test(close), steps));
}

#define AEROMETRY_ITERATION(name)                                                    \
  template <class F, aerometry::differentiable T>                                    \
  T name(F f, T guess, T low, T high, int digits, std::uintmax_t& steps) {           \
    const aerometry::detail::on_values<T, F> plain{f};                               \
    return plain.with_slopes(                                                        \
        name(plain, value_of(guess), value_of(low), value_of(high), digits, steps)); \
  }                                                                                  \
  template <class F, aerometry::differentiable T>                                    \
  T name(F f, T guess, T low, T high, int digits) {                                  \
    std::uintmax_t steps = UINTMAX_MAX;                                              \
    return name(f, guess, low, high, digits, steps);                                 \
  }
AEROMETRY_ITERATION(newton_raphson_iterate)
AEROMETRY_ITERATION(halley_iterate)
AEROMETRY_ITERATION(schroder_iterate)
#undef AEROMETRY_ITERATION

template <class F, aerometry::differentiable T>
std::pair<T, T> brent_find_minima(F f, T low, T high, int digits, std::uintmax_t& steps) {
  const aerometry::detail::on_values<T, F> plain{f};
  const T place = plain.minimum_with_slopes(
      brent_find_minima(plain, value_of(low), value_of(high), digits, steps).first, low, high,
      digits);
  return {place, f(place)};
}

template <class F, aerometry::differentiable T>
std::pair<T, T> brent_find_minima(F f, T low, T high, int digits) {
  std::uintmax_t steps = UINTMAX_MAX;
  return brent_find_minima(f, low, high, digits, steps);
}

}  // namespace tools
}  // namespace boost::math
/// @endcond

#include <aerometry/numeric/detail/restore_macros.hpp>
