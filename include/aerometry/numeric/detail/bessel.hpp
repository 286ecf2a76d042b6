#pragma once
// The one ratio of Bessel functions behind oscillating flow in a tube. With the shear number s and
// y = i s², q = sqrt(y), it is
//
//   e(s²) = q I₃(q) / I₂(q) = y / (6 + y / (8 + y / (10 + ...)))
//
// and J₀(α)/J₂(α) at α = i^(3/2) s is -(y + 8 + 2e) / y. Unlike the Bessel functions themselves, e
// neither overflows nor cancels at any s. Its relative error is below 1e-13.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/polynomial.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <array>
#include <cstddef>

namespace aerometry::detail {

/// A convergent of the continued fraction, as e = y N(y) / D(y).
template <std::size_t Terms>
struct bessel_convergent {
  std::array<double, Terms> numerator{};
  std::array<double, Terms> denominator{};

  constexpr bessel_convergent() {
    // From the deepest level up: N/D becomes 1 / (b + y N/D) = D / (b D + y N).
    denominator[0] = 1;
    for (std::size_t level = 2 * Terms - 1; level-- > 0;) {
      const double b = 6 + 2 * static_cast<double>(level);
      const auto below = numerator;
      for (std::size_t k = 0; k < Terms; ++k) {
        numerator[k] = denominator[k] / b;
        denominator[k] += k > 0 ? below[k - 1] / b : 0.0;
      }
    }
  }
};

/// Coefficients of e = q Σ a_k q^-k for large q, from the Riccati equation below.
template <std::size_t Terms>
constexpr std::array<double, Terms> bessel_asymptotic_series() {
  std::array<double, Terms> a{1};
  for (std::size_t k = 1; k < Terms; ++k) {
    a[k] = (static_cast<double>(k) - 6) * a[k - 1] / 2;
    for (std::size_t j = 1; j < k; ++j) {
      a[k] -= a[j] * a[k - j] / 2;
    }
  }
  return a;
}

/// A real polynomial at the imaginary argument i x, as two real polynomials in -x².
template <std::size_t Terms, real_scalar T>
[[nodiscard]] complex<T> polynomial_at_imaginary(const std::array<double, Terms>& c, const T& x) {
  const auto [even, odd] = even_and_odd_parts(c, T(-x * x));
  return {even, odd * x};
}

template <std::size_t Terms, real_scalar T>
[[nodiscard]] complex<T> bessel_ratio_by_fraction(const T& shear_squared) {
  static constexpr bessel_convergent<Terms> fraction;
  const auto ratio = polynomial_at_imaginary(fraction.numerator, shear_squared) *
                     reciprocal(polynomial_at_imaginary(fraction.denominator, shear_squared));
  return {-shear_squared * ratio.imag(), shear_squared * ratio.real()};
}

template <real_scalar T>
[[nodiscard]] complex<T> bessel_ratio_by_asymptote(const T& shear_squared) {
  static constexpr auto series = bessel_asymptotic_series<18>();
  const T part = sqrt(0.5 * shear_squared);  // q = part (1 + i)
  const T inverse_part = 0.5 / part;
  const complex<T> inverse(inverse_part, -inverse_part);
  complex<T> sum(T(series.back()));
  for (std::size_t k = series.size() - 1; k-- > 0;) {
    sum = sum * inverse + series[k];
  }
  return complex<T>(part, part) * sum;
}

/// e(s²).
template <real_scalar T>
[[nodiscard]] complex<T> bessel_ratio(const T& shear_squared) {
  if (all(shear_squared < T(4.0 * 4.0))) {
    return bessel_ratio_by_fraction<6>(shear_squared);
  }
  if (all(shear_squared < T(11.0 * 11.0))) {
    return bessel_ratio_by_fraction<10>(shear_squared);
  }
  const T limit(24.0 * 24.0);
  const auto moderate = shear_squared < limit;
  if (!any(moderate)) {
    return bessel_ratio_by_asymptote(shear_squared);
  }
  auto by_fraction = bessel_ratio_by_fraction<16>(select(moderate, shear_squared, limit));
  if (all(moderate)) {
    return by_fraction;
  }
  return select_complex(moderate, by_fraction,
                        bessel_ratio_by_asymptote(select(moderate, limit, shear_squared)));
}

/// de/d(ln s²), from the Riccati equation that e obeys: 2 y e' = y - e (e + 4).
template <real_scalar T>
[[nodiscard]] complex<T> bessel_ratio_slope(const T& shear_squared, const complex<T>& ratio) {
  const auto product = ratio * (ratio + 4.0);
  return {-0.5 * product.real(), 0.5 * (shear_squared - product.imag())};
}

}  // namespace aerometry::detail
