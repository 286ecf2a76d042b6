#pragma once
// A dual number is a value with its derivatives in N directions. Arithmetic applies the chain
// rule, so running an equation on duals differentiates it exactly:
//
//   const auto x = dual<double, 2>::variable(3.0, 0);   // 3, derivatives (1, 0)
//   const auto y = dual<double, 2>::variable(4.0, 1);   // 4, derivatives (0, 1)
//   const auto r = sqrt(x * x + y * y);                 // 5, derivatives (0.6, 0.8)
//
// T may be a floating-point type, a SIMD batch or, for higher derivatives, another dual.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/cmath.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <ostream>
#include <utility>

namespace aerometry {

template <real_scalar T, std::size_t N>
class dual;

namespace detail {
template <class T, std::size_t N>
inline constexpr int derivative_order<dual<T, N>> = derivative_order<T> + 1;
}

/// A value with its derivatives in N directions. Comparisons see the value alone.
template <real_scalar T, std::size_t N>
class dual {
 public:
  /// The type of the value and of each derivative.
  using value_type = T;

  constexpr dual() : dual(T(0)) {}
  /// A constant.
  constexpr dual(const T& value) : dual(make(value, [](std::size_t) { return T(0); })) {}
  template <plain_number C>
    requires(!std::same_as<C, T>)
  constexpr dual(C value) : dual(T(static_cast<root>(value))) {}
  constexpr dual(const T& value, const std::array<T, N>& derivatives)
      : derivatives_(derivatives), value_(value) {}

  /// The independent variable of one direction.
  [[nodiscard]] static constexpr dual variable(const T& value, std::size_t direction) {
    return make(value, [direction](std::size_t i) { return i == direction ? T(1) : T(0); });
  }

  /// The value. For a dual of duals it is still a dual; value_of goes all the way down.
  [[nodiscard]] constexpr const T& value() const { return value_; }
  /// The derivative in direction i, which must be below N.
  [[nodiscard]] constexpr const T& derivative(std::size_t i) const { return derivatives_[i]; }
  /// The derivatives in all N directions.
  [[nodiscard]] constexpr const std::array<T, N>& derivatives() const { return derivatives_; }

  friend constexpr dual operator+(const dual& a) { return a; }
  friend constexpr dual operator-(const dual& a) {
    return make(-a.value_, [&](std::size_t i) { return -a.derivative(i); });
  }
  friend constexpr dual operator+(const dual& a, const dual& b) {
    return make(a.value_ + b.value_,
                [&](std::size_t i) { return a.derivative(i) + b.derivative(i); });
  }
  friend constexpr dual operator-(const dual& a, const dual& b) {
    return make(a.value_ - b.value_,
                [&](std::size_t i) { return a.derivative(i) - b.derivative(i); });
  }
  friend constexpr dual operator*(const dual& a, const dual& b) {
    return make(a.value_ * b.value_, [&](std::size_t i) {
      return a.derivative(i) * b.value_ + a.value_ * b.derivative(i);
    });
  }
  friend constexpr dual operator/(const dual& a, const dual& b) {
    const T inverse = T(1) / b.value_;
    const T quotient = a.value_ / b.value_;
    return make(quotient, [&](std::size_t i) {
      return (a.derivative(i) - quotient * b.derivative(i)) * inverse;
    });
  }

  // With a constant, which spares the arithmetic on its zero derivatives.
  template <class C>
  static constexpr bool is_constant = plain_number<C> || std::same_as<C, T>;

  template <class C>
    requires is_constant<C>
  friend constexpr dual operator+(const dual& a, const C& c) {
    return {a.value_ + lift(c), a.derivatives_};
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator+(const C& c, const dual& a) {
    return a + c;
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator-(const dual& a, const C& c) {
    return {a.value_ - lift(c), a.derivatives_};
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator-(const C& c, const dual& a) {
    return -a + c;
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator*(const dual& a, const C& c) {
    return a.scaled(a.value_ * lift(c), lift(c));
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator*(const C& c, const dual& a) {
    return a * c;
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator/(const dual& a, const C& c) {
    return a.scaled(a.value_ / lift(c), T(1) / lift(c));
  }
  template <class C>
    requires is_constant<C>
  friend constexpr dual operator/(const C& c, const dual& a) {
    const T quotient = lift(c) / a.value_;
    return a.scaled(quotient, -quotient / a.value_);
  }

  template <class X>
  constexpr dual& operator+=(const X& x) {
    return *this = *this + x;
  }
  template <class X>
  constexpr dual& operator-=(const X& x) {
    return *this = *this - x;
  }
  template <class X>
  constexpr dual& operator*=(const X& x) {
    return *this = *this * x;
  }
  template <class X>
  constexpr dual& operator/=(const X& x) {
    return *this = *this / x;
  }

  /// f(x) from its value and slope. Where the slope is not finite, a direction in which x does not
  /// vary still gets 0, so sqrt(x - x) is a constant.
  friend dual chain(const dual& x, const T& value, const T& slope) {
    if (all(isfinite(slope))) [[likely]] {
      return x.scaled(value, slope);
    }
    return make(value, [&](std::size_t i) {
      return select(x.derivative(i) == T(0), T(0), x.derivative(i) * slope);
    });
  }
  friend dual chain(const dual& x, const dual& y, const T& value, const T& by_x, const T& by_y) {
    return chain(x, value, by_x) + chain(y, T(0), by_y);
  }

  /// Picks lane by lane, for duals over batches.
  template <class Mask>
    requires(!std::same_as<Mask, bool>)
  friend dual select(const Mask& mask, const dual& a, const dual& b) {
    return make(select(mask, a.value_, b.value_),
                [&](std::size_t i) { return select(mask, a.derivative(i), b.derivative(i)); });
  }

  friend std::ostream& operator<<(std::ostream& out, const dual& x) {
    out << x.value_ << " [";
    for (std::size_t i = 0; i < N; ++i) {
      out << (i == 0 ? "" : ", ") << x.derivative(i);
    }
    return out << ']';
  }

 private:
  using root = std::conditional_t<std::floating_point<T>, T, double>;

  template <class C>
  static constexpr auto lift(const C& c) {
    if constexpr (plain_number<C>) {
      return static_cast<root>(c);
    } else {
      return c;
    }
  }

  /// Builds the derivatives as one expression, which keeps them in registers at any -O level.
  template <class Derivative>
  [[gnu::always_inline]] static constexpr dual make(const T& value, const Derivative& derivative) {
    return make(value, derivative, std::make_index_sequence<N>{});
  }
  template <class Derivative, std::size_t... I>
  [[gnu::always_inline]] static constexpr dual make(const T& value, const Derivative& derivative,
                                                    std::index_sequence<I...> /*directions*/) {
    return {value, {derivative(I)...}};
  }

  template <class Slope>
  [[nodiscard]] constexpr dual scaled(const T& value, const Slope& slope) const {
    return make(value, [&](std::size_t i) { return derivative(i) * slope; });
  }

  // First, so that compilers vectorise them without the value. A wider alignment would be faster
  // still, but GCC then prints a note on its ABI for every equation that takes a dual by value.
  alignas(std::max<std::size_t>(16, alignof(T))) std::array<T, N> derivatives_;
  T value_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
