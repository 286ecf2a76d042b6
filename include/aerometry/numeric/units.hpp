#pragma once
// Literals that give SI values: 400_mm is 0.4 and 15_degC is 288.15.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/scalar.hpp>

namespace aerometry {

inline constexpr double celsius_zero = 273.15;           ///< 0 °C in K
inline constexpr double standard_atmosphere = 101325.0;  ///< Pa
/// One pound-force per square inch, from the defined pound, inch and standard gravity.
inline constexpr double pascals_per_psi = 6894.757293168361;

/// An angle in degrees, for display. The library itself works in radians.
template <real_scalar T>
[[nodiscard]] constexpr T to_degrees(const T& radians) {
  return radians * (180 / pi);
}

/// Unit suffixes. Bring them in with `using namespace aerometry::literals;`.
inline namespace literals {

#define AEROMETRY_LITERAL(suffix, factor, offset)              \
  /** A number in this unit, as its SI value. */               \
  constexpr double operator""_##suffix(long double x) {        \
    return static_cast<double>(x * (factor) + (offset));       \
  }                                                            \
  constexpr double operator""_##suffix(unsigned long long x) { \
    return operator""_##suffix(static_cast<long double>(x));   \
  }
AEROMETRY_LITERAL(m, 1, 0)
AEROMETRY_LITERAL(cm, 1e-2L, 0)
AEROMETRY_LITERAL(mm, 1e-3L, 0)
AEROMETRY_LITERAL(um, 1e-6L, 0)
AEROMETRY_LITERAL(in, 0.0254L, 0)
AEROMETRY_LITERAL(cm3, 1e-6L, 0)
AEROMETRY_LITERAL(mm3, 1e-9L, 0)
AEROMETRY_LITERAL(Pa, 1, 0)
AEROMETRY_LITERAL(hPa, 1e2L, 0)
AEROMETRY_LITERAL(kPa, 1e3L, 0)
AEROMETRY_LITERAL(MPa, 1e6L, 0)
AEROMETRY_LITERAL(bar, 1e5L, 0)
AEROMETRY_LITERAL(psi, pascals_per_psi, 0)
AEROMETRY_LITERAL(K, 1, 0)
AEROMETRY_LITERAL(Hz, 1, 0)
AEROMETRY_LITERAL(kHz, 1e3L, 0)
AEROMETRY_LITERAL(MHz, 1e6L, 0)
AEROMETRY_LITERAL(s, 1, 0)
AEROMETRY_LITERAL(ms, 1e-3L, 0)
AEROMETRY_LITERAL(us, 1e-6L, 0)
AEROMETRY_LITERAL(deg, std::numbers::pi_v<long double> / 180, 0)
#undef AEROMETRY_LITERAL

/// A temperature in °C. It converts to kelvin, and is its own type so that -10_degC is 263.15.
/// Give a temperature difference or uncertainty in _K.
class celsius {
 public:
  constexpr explicit celsius(double degrees) : degrees_(degrees) {}
  constexpr operator double() const { return degrees_ + celsius_zero; }
  constexpr celsius operator-() const { return celsius(-degrees_); }

 private:
  double degrees_;
};
/// A temperature in °C, which converts to kelvin.
constexpr celsius operator""_degC(long double x) { return celsius(static_cast<double>(x)); }
constexpr celsius operator""_degC(unsigned long long x) { return celsius(static_cast<double>(x)); }

}  // namespace literals
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
