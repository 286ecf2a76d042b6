#pragma once
// std::complex of a dual or a measured has right arithmetic. But its functions branch on a part
// that is 0, and lose that part's error. These overloads have their parameters, so that the
// constraint makes them the better ones: they call those of aerometry::complex, or refuse.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <complex>

/// @cond
namespace aerometry::detail {

template <differentiable D>
[[nodiscard]] complex<D> as_ours(const std::complex<D>& z) {
  return {z.real(), z.imag()};
}

template <differentiable D>
[[nodiscard]] std::complex<D> as_standard(const complex<D>& z) {
  return {z.real(), z.imag()};
}

}  // namespace aerometry::detail

namespace std {  // NOLINT(cert-dcl58-cpp): only for the library's own types
// Older compilers leave constraints out of a symbol, so these would clash with the standard's.
inline namespace aerometry_overloads {

#define AEROMETRY_AS_OURS(name)                                                 \
  template <aerometry::differentiable D>                                        \
  complex<D> name(const complex<D>& z) {                                        \
    return aerometry::detail::as_standard(name(aerometry::detail::as_ours(z))); \
  }
AEROMETRY_AS_OURS(sqrt)
AEROMETRY_AS_OURS(exp)
AEROMETRY_AS_OURS(log)
AEROMETRY_AS_OURS(sinh)
AEROMETRY_AS_OURS(cosh)
#undef AEROMETRY_AS_OURS

template <aerometry::differentiable D>
D abs(const complex<D>& z) {
  return hypot(z.real(), z.imag());
}

template <aerometry::differentiable D>
complex<D> pow(const complex<D>& z, const D& power) {
  return std::exp(power * std::log(z));
}

template <aerometry::differentiable D>
complex<D> pow(const complex<D>& z, const complex<D>& power) {
  return std::exp(power * std::log(z));
}

template <aerometry::differentiable D>
complex<D> pow(const D& x, const complex<D>& power) {
  return std::exp(power * std::log(complex<D>(x)));
}

#define AEROMETRY_REFUSED(name)                                                    \
  template <aerometry::differentiable D>                                           \
  complex<D> name(const complex<D>& z) {                                           \
    static_assert(!aerometry::differentiable<D>,                                   \
                  "std::" #name                                                    \
                  " of a complex dual or measured would lose the error of a part " \
                  "that is 0. Write it with log and sqrt, which keep it.");        \
    return z;                                                                      \
  }
AEROMETRY_REFUSED(asin)
AEROMETRY_REFUSED(acos)
AEROMETRY_REFUSED(atan)
AEROMETRY_REFUSED(asinh)
AEROMETRY_REFUSED(acosh)
AEROMETRY_REFUSED(atanh)
#undef AEROMETRY_REFUSED

}  // namespace aerometry_overloads
}  // namespace std
/// @endcond
