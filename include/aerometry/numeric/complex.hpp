#pragma once
// A complex number over any real_scalar; std::complex is unspecified for anything but the built-in
// floating-point types. arg, sqrt and log take their principal values, cut along the negative
// real axis.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <ostream>

namespace aerometry {

/// A complex number whose parts may carry derivatives or uncertainties. Arithmetic also takes a T
/// or a plain number on either side.
template <real_scalar T>
class complex {
 public:
  /// The type of each part.
  using value_type = T;

  constexpr complex() : real_(0.0), imag_(0.0) {}
  constexpr complex(const T& real) : real_(real), imag_(0.0) {}
  constexpr complex(const T& real, const T& imag) : real_(real), imag_(imag) {}

  /// Re z.
  [[nodiscard]] constexpr const T& real() const { return real_; }
  /// Im z.
  [[nodiscard]] constexpr const T& imag() const { return imag_; }

  friend constexpr complex operator-(const complex& z) { return {-z.real_, -z.imag_}; }
  friend constexpr complex operator+(const complex& a, const complex& b) {
    return {a.real_ + b.real_, a.imag_ + b.imag_};
  }
  friend constexpr complex operator-(const complex& a, const complex& b) {
    return {a.real_ - b.real_, a.imag_ - b.imag_};
  }
  friend constexpr complex operator*(const complex& a, const complex& b) {
    return {a.real_ * b.real_ - a.imag_ * b.imag_, a.real_ * b.imag_ + a.imag_ * b.real_};
  }
  /// Scaled, so that it holds over the whole range of T.
  friend constexpr complex operator/(const complex& a, const complex& b) {
    const T scale = abs(b.real_) + abs(b.imag_);
    const complex unit = b / scale;
    return (a / scale) * conj(unit) / norm(unit);
  }

  template <class C>
  static constexpr bool is_real = plain_number<C> || std::same_as<C, T>;

  template <class C>
    requires is_real<C>
  friend constexpr complex operator+(const complex& z, const C& x) {
    return {z.real_ + x, z.imag_};
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator+(const C& x, const complex& z) {
    return z + x;
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator-(const complex& z, const C& x) {
    return {z.real_ - x, z.imag_};
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator-(const C& x, const complex& z) {
    return {x - z.real_, -z.imag_};
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator*(const complex& z, const C& x) {
    return {z.real_ * x, z.imag_ * x};
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator*(const C& x, const complex& z) {
    return z * x;
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator/(const complex& z, const C& x) {
    return {z.real_ / x, z.imag_ / x};
  }
  template <class C>
    requires is_real<C>
  friend constexpr complex operator/(const C& x, const complex& z) {
    return complex(T(x)) / z;
  }

  template <class X>
  constexpr complex& operator+=(const X& x) {
    return *this = *this + x;
  }
  template <class X>
  constexpr complex& operator-=(const X& x) {
    return *this = *this - x;
  }
  template <class X>
  constexpr complex& operator*=(const X& x) {
    return *this = *this * x;
  }
  template <class X>
  constexpr complex& operator/=(const X& x) {
    return *this = *this / x;
  }

  /// The complex conjugate.
  friend constexpr complex conj(const complex& z) { return {z.real_, -z.imag_}; }
  /// The squared modulus, as in the standard library.
  friend constexpr T norm(const complex& z) { return z.real_ * z.real_ + z.imag_ * z.imag_; }

  friend std::ostream& operator<<(std::ostream& out, const complex& z) {
    return out << '(' << z.real_ << ", " << z.imag_ << ')';
  }

 private:
  T real_;
  T imag_;
};

/// |z|, without overflow in the squares.
template <real_scalar T>
[[nodiscard]] T abs(const complex<T>& z) {
  return hypot(z.real(), z.imag());
}

/// The angle [rad], from -π to π.
template <real_scalar T>
[[nodiscard]] T arg(const complex<T>& z) {
  return atan2(z.imag(), z.real());
}

/// modulus × exp(i angle), with the angle in radians.
template <real_scalar T>
[[nodiscard]] complex<T> polar(const T& modulus, const T& angle) {
  return {modulus * cos(angle), modulus * sin(angle)};
}

/// The exponential.
template <real_scalar T>
[[nodiscard]] complex<T> exp(const complex<T>& z) {
  return polar(exp(z.real()), z.imag());
}

/// The natural logarithm, with an imaginary part from -π to π.
template <real_scalar T>
[[nodiscard]] complex<T> log(const complex<T>& z) {
  return {log(abs(z)), arg(z)};
}

/// The principal value of z to a real power.
template <real_scalar T>
[[nodiscard]] complex<T> pow(const complex<T>& z, double exponent) {
  return polar(T(pow(abs(z), T(exponent))), arg(z) * exponent);
}

/// The hyperbolic sine.
template <real_scalar T>
[[nodiscard]] complex<T> sinh(const complex<T>& z) {
  return {sinh(z.real()) * cos(z.imag()), cosh(z.real()) * sin(z.imag())};
}

/// The hyperbolic cosine.
template <real_scalar T>
[[nodiscard]] complex<T> cosh(const complex<T>& z) {
  return {cosh(z.real()) * cos(z.imag()), sinh(z.real()) * sin(z.imag())};
}

namespace detail {

/// sqrt(z), arranged so that neither part suffers cancellation.
template <real_scalar T>
[[nodiscard]] complex<T> principal_root(const complex<T>& z) {
  const T larger = sqrt(0.5 * (abs(z) + abs(z.real())));
  const T smaller = 0.5 * z.imag() / select(larger == T(0.0), T(1.0), larger);
  const auto left = z.real() < T(0.0);
  const T sign = select(z.imag() < T(0.0), T(-1.0), T(1.0));
  return {select(left, sign * smaller, larger), select(left, sign * larger, smaller)};
}

/// 1/x and 1/√x for a normal x. A pack has quicker ones of its own.
template <real_scalar T>
[[nodiscard]] T one_over(const T& x) {
  return T(1.0) / x;
}
template <real_scalar T>
[[nodiscard]] T one_over_root(const T& x) {
  return T(1.0) / sqrt(x);
}

/// 1/z in one division, for a modulus known to lie between 1e-150 and 1e150.
template <real_scalar T>
[[nodiscard]] complex<T> reciprocal(const complex<T>& z) {
  return conj(z) * one_over(norm(z));
}

template <class Mask, real_scalar T>
[[nodiscard]] complex<T> select_complex(const Mask& mask, const complex<T>& a,
                                        const complex<T>& b) {
  return {select(mask, a.real(), b.real()), select(mask, a.imag(), b.imag())};
}

}  // namespace detail

/// The root whose real part is not negative.
template <real_scalar T>
[[nodiscard]] complex<T> sqrt(const complex<T>& z) {
  return detail::principal_root(z);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
