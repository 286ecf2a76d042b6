#pragma once
// A boundary layer of constant density, from its speeds at distances from the wall (Schlichting,
// Boundary-Layer Theory; Clauser 1954, J. Aero. Sci. 21; both second-hand).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/probes/traverse.hpp>

namespace aerometry {

/// Lengths in the unit of the places. With f = U / U_e:
struct layer_thicknesses {
  measured<double> delta99;       ///< where f first reaches 0.99
  measured<double> displacement;  ///< δ* = ∫ (1 − f) dy
  measured<double> momentum;      ///< θ = ∫ f (1 − f) dy
  diagnostic_list warnings{};     ///< the three carry them too

  /// H.
  [[nodiscard]] measured<double> shape_factor() const { return displacement / momentum; }
};

/// The gap at the wall is filled by a power law through the first two points off it. The errors of
/// that and of the spacing are included. A profile that has not levelled off is an input_error.
[[nodiscard]] layer_thicknesses thicknesses_of(const traverse& speeds,
                                               const measured<double>& edge_speed);

/// The constants of U / u_τ = ln(y u_τ / ν) / κ + B.
struct log_law {
  double kappa = 0.41;
  double intercept = 5.0;  ///< B
};

/// Clauser's u_τ, from the points above y⁺ = 50 and below 0.2 δ₉₉, of which there must be three. It
/// holds for a turbulent layer on a smooth wall. Its bias covers other published constants.
/// `viscosity` is ν [m²/s].
[[nodiscard]] measured<double> friction_velocity(const traverse& speeds, double delta99,
                                                 const measured<double>& viscosity,
                                                 const log_law& law = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/boundary_layer.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
