#pragma once
// The jump across a normal shock in a perfect gas: the relations of Rankine and Hugoniot.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/scalar.hpp>

namespace aerometry {

/// The state behind a shock (2), over that before it (1).
template <real_scalar T>
struct shock_jump {
  T strength;       ///< (p₂ - p₁) / p₁
  T density_ratio;  ///< ρ₂ / ρ₁, which is also u₁ / u₂ as seen from the shock

  /// p₂ / p₁.
  [[nodiscard]] T pressure_ratio() const { return 1.0 + strength; }
  /// T₂ / T₁.
  [[nodiscard]] T temperature_ratio() const { return pressure_ratio() / density_ratio; }
};

/// The jump for the Mach number normal to the shock, which must be at least 1, and the heat
/// capacity ratio γ.
template <real_scalar T>
[[nodiscard]] shock_jump<T> normal_shock(const T& mach, const std::type_identity_t<T>& gamma) {
  return {2.0 * gamma / (gamma + 1.0) * (mach * mach - 1.0),
          (gamma + 1.0) / (gamma - 1.0 + 2.0 / (mach * mach))};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
