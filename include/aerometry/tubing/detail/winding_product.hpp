#pragma once
// A product of pressure ratios that keeps its phase continuous, and does not underflow.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/pack_math.hpp>

namespace aerometry::detail {

/// A product of factors that each turn by less than 180°, and the whole turns that it has made.
template <real_scalar T>
class winding_product {
 public:
  void multiply(const complex<T>& factor) {
    const auto was_below = product_.imag() < T(0.0);
    product_ *= factor;
    const auto is_below = product_.imag() < T(0.0);
    const auto passed_upwards = !was_below && is_below && factor.imag() > T(0.0);
    const auto passed_downwards = was_below && !is_below && factor.imag() < T(0.0);
    exponent_ += complex<T>(T(0.0), select(passed_upwards, T(2 * pi), T(0.0)) -
                                        select(passed_downwards, T(2 * pi), T(0.0)));
    if (const auto faint = norm(product_) < T(1e-100); any(faint)) [[unlikely]] {
      const T scale = select(faint, T(abs(product_.real()) + abs(product_.imag())), T(1.0));
      product_ /= scale;
      exponent_ += log(scale);
    }
  }
  /// Multiplies by exp(-θ).
  void delay(const complex<T>& theta) { exponent_ -= theta; }

  [[nodiscard]] T amplitude() const { return sqrt(norm(product_)) * exp(exponent_.real()); }
  [[nodiscard]] complex<T> value() const {
    const auto [sine, cosine] = sine_and_cosine(exponent_.imag());
    return product_ * complex<T>(cosine, sine) * exp(exponent_.real());
  }
  [[nodiscard]] T log_amplitude() const { return 0.5 * log(norm(product_)) + exponent_.real(); }
  [[nodiscard]] T phase() const { return arg(product_) + exponent_.imag(); }

 private:
  complex<T> product_{T(1.0)};
  complex<T> exponent_;
};

}  // namespace aerometry::detail
