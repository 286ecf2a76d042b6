#pragma once
// Boost.Math returns 0 for an integral between equal limits, and a table's last entry at its last
// place. Both are right in value, and lose the slope. These run Boost's own code, and add it.

#include <aerometry/numeric/scalar.hpp>

#include <boost/math/interpolators/cubic_hermite.hpp>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/trapezoidal.hpp>

#include <cstddef>
#include <utility>

/// @cond
namespace aerometry::detail {

/// The default policy under another name, which the specialisations below do not match.
using unspecialised_policy =
    boost::math::policies::policy<boost::math::policies::promote_float<true>>;

/// The same for a container.
template <class Container>
struct unspecialised : Container {
  using original = Container;
};

template <class Container>
concept container_with_slopes =
    differentiable<typename Container::value_type> && !requires { typename Container::original; };

/// Leibniz's rule, where the limits are equal in value.
template <class Integral, class Function, differentiable T>
[[nodiscard]] Integral with_equal_limits(Integral found, Function& f, const T& low, const T& high) {
  return low == high ? Integral(f(low) * (high - low)) : found;
}

}  // namespace aerometry::detail

namespace boost::math::quadrature {

// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a template.
#define AEROMETRY_RULE(rule)                                                                   \
  template <aerometry::differentiable T, unsigned N>                                           \
  class rule<T, N, policies::policy<>>                                                         \
      : public rule<T, N, aerometry::detail::unspecialised_policy> {                           \
    using own = rule<T, N, aerometry::detail::unspecialised_policy>;                           \
                                                                                               \
   public:                                                                                     \
    template <class F>                                                                         \
    static auto integrate(F f) {                                                               \
      return own::integrate(f);                                                                \
    }                                                                                          \
    template <class F>                                                                         \
    static auto integrate(F f, T* norm) {                                                      \
      return own::integrate(f, norm);                                                          \
    }                                                                                          \
    template <class F, class... Options>                                                       \
    static auto integrate(F f, T low, T high, Options... options) {                            \
      return aerometry::detail::with_equal_limits(own::integrate(f, low, high, options...), f, \
                                                  low, high);                                  \
    }                                                                                          \
  };
AEROMETRY_RULE(gauss)
AEROMETRY_RULE(gauss_kronrod)
#undef AEROMETRY_RULE
// NOLINTEND(bugprone-macro-parentheses)

// It has the parameters of Boost's own, so that its constraint makes it the better one.
template <class F, aerometry::differentiable T>
auto trapezoidal(F f, T low, T high, T tolerance = tools::root_epsilon<T>(),
                 std::size_t refinements = 12, T* error = nullptr, T* norm = nullptr) {
  return aerometry::detail::with_equal_limits(
      trapezoidal(f, low, high, tolerance, refinements, error, norm, policies::policy<>()), f, low,
      high);
}

}  // namespace boost::math::quadrature

namespace boost::math::interpolators::detail {

/// It is behind pchip, makima and cubic_hermite.
template <aerometry::detail::container_with_slopes Container>
class cubic_hermite_detail<Container>
    : public cubic_hermite_detail<aerometry::detail::unspecialised<Container>> {
  using own = cubic_hermite_detail<aerometry::detail::unspecialised<Container>>;

 public:
  cubic_hermite_detail(Container&& x, Container&& y, Container slopes)
      : own({std::move(x)}, {std::move(y)}, {std::move(slopes)}) {}

  auto operator()(const typename Container::value_type& x) const {
    const auto found = own::operator()(x);
    return x == this->x_.back() ? found + this->dydx_.back() * (x - this->x_.back()) : found;
  }
};

}  // namespace boost::math::interpolators::detail
/// @endcond
