#pragma once
// How a hot, dense gas departs from the ideal one at the same pressure and temperature:
//
//   v = v_ideal + b₀ - b₁/T,   h = h_ideal + p (b₀ - 2 b₁/T),   s = s_ideal - p b₁/T².
//
// The equilibrium composition is that of the ideal gas.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/scalar.hpp>

namespace aerometry {

/// A volume per unit mass that the molecules take up, less their attraction.
struct covolume {
  double constant = 0;    ///< b₀, m³/kg
  double attraction = 0;  ///< b₁, m³ K/kg

  /// Whether the gas is ideal.
  [[nodiscard]] bool is_zero() const { return constant == 0 && attraction == 0; }

  /// v - v_ideal [m³/kg] at a temperature [K].
  template <real_scalar T>
  [[nodiscard]] T volume(const T& temperature) const {
    return constant - attraction / temperature;
  }
  /// (h - h_ideal) / p [m³/kg].
  template <real_scalar T>
  [[nodiscard]] T enthalpy_per_pressure(const T& temperature) const {
    return constant - 2 * attraction / temperature;
  }
};

/// Fitted to Span et al., J. Phys. Chem. Ref. Data 29, 1361, over 10 to 100 MPa and 1000 to 6000 K.
inline constexpr covolume nitrogen_covolume{1.100e-3, 0.022};
/// The same for Lemmon et al., J. Phys. Chem. Ref. Data 29, 331.
inline constexpr covolume air_covolume{1.045e-3, 0.065};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
