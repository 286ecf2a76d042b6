#pragma once
// What the standard library, xtensor and Eigen are told of dual and measured. It stands in the
// core, since each of them would otherwise compile with a default that gives wrong numbers.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/scalar.hpp>

#include <xtl/xtype_traits.hpp>

#include <limits>

namespace aerometry::detail {

/// The limits of the underlying type, as exact numbers.
template <differentiable D,
          class Plain = std::numeric_limits<decltype(value_of(std::declval<D>()))>>
struct limits_of_value : Plain {
  static constexpr bool is_iec559 = false;  // so that no library reads its bits

  // NOLINTBEGIN(readability-identifier-naming): the names are the standard's.
  static constexpr D min() { return Plain::min(); }
  static constexpr D max() { return Plain::max(); }
  static constexpr D lowest() { return Plain::lowest(); }
  static constexpr D epsilon() { return Plain::epsilon(); }
  static constexpr D round_error() { return Plain::round_error(); }
  static constexpr D infinity() { return Plain::infinity(); }
  static constexpr D quiet_NaN() { return Plain::quiet_NaN(); }
  static constexpr D signaling_NaN() { return Plain::signaling_NaN(); }
  static constexpr D denorm_min() { return Plain::denorm_min(); }
  // NOLINTEND(readability-identifier-naming)
};

/// uncertainty/eigen.hpp specialises it.
template <class D>
struct eigen_traits {
  static_assert(
      !differentiable<D>,
      "Include <aerometry/uncertainty/eigen.hpp> before a dual or a measured is put in a matrix "
      "of Eigen. Without it, Eigen skips an uncertain 0 and loses its error.");
};

}  // namespace aerometry::detail

/// @cond
template <aerometry::differentiable D>
  requires std::same_as<D, std::remove_cvref_t<D>>
struct std::numeric_limits<D> : aerometry::detail::limits_of_value<D> {};

/// For xtl::select, which is behind xtensor's where, amin and amax.
template <class A, class B>
  requires aerometry::detail::with_derivatives<A, B>
struct xtl::all_scalar<bool, A, B> : std::true_type {};

namespace xt {

/// xtensor's own casts to double. This has its parameters, so that the constraint makes it the
/// better.
template <class Places, class X, class Y, typename Beyond>
  requires(aerometry::differentiable<typename Places::value_type> ||
           aerometry::differentiable<typename X::value_type> ||
           aerometry::differentiable<typename Y::value_type>)
auto interp(const Places& places, const X& x, const Y& y, Beyond left, Beyond right) {
  auto found = eval(flatten(places) * ((x[0] + y[0]) * 0));
  for (std::size_t i = 0, next = 1; i < found.size(); ++i) {
    while (next + 1 < x.size() && places[i] >= x[next]) {
      ++next;
    }
    if (places[i] < x[0] || places[i] > x[x.size() - 1] || x.size() == 1) {
      found[i] = places[i] > x[0] ? right : left;
    } else {
      found[i] = y[next - 1] +
                 (y[next] - y[next - 1]) * (places[i] - x[next - 1]) / (x[next] - x[next - 1]);
    }
  }
  return found;
}

}  // namespace xt

// NOLINTBEGIN(readability-identifier-naming): the names are Eigen's.
namespace Eigen {
template <class T>
struct NumTraits;

template <aerometry::differentiable D>
  requires std::same_as<D, std::remove_cvref_t<D>>
struct NumTraits<D> : aerometry::detail::eigen_traits<D> {};
}  // namespace Eigen
// NOLINTEND(readability-identifier-naming)
/// @endcond

#include <aerometry/numeric/detail/restore_macros.hpp>
