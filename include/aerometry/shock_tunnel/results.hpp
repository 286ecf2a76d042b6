#pragma once
// A shot's conditions as named quantities, with the uncertainty of the codes if wanted.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tunnel/conditions.hpp>
#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/uncertainty/correlated.hpp>

#include <vector>

namespace aerometry {

/// A shot whose readings have uncertainties.
using measured_shot = shot<measured<double>>;
/// What test_conditions gives for a measured_shot. All its quantities are correlated.
using measured_conditions = tunnel_conditions<measured<double>>;

/// A factor of 1 for the error of the flow model in a quantity. Its label starts with "code: ".
[[nodiscard]] inline measured<double> code_error(const std::string& name, tolerance limit) {
  return measure("code: " + name, 1.0, bias(limit));
}

/// The estimate of Mee 1993, §8 for ρu², and so for a drag.
inline constexpr tolerance momentum_flux_code_limit = percent(7);

/// The conditions with Mee's estimates of the codes' own error (§8) as further inputs: 4 % on the
/// supply temperature, speed and Mach number, 8 % on static temperature and density, and 10 % on
/// static pressure. They are independent, but for density and speed, which correlate so as to give
/// his 7 % on ρu². Take a cone's drag from the plain conditions, times a code_error of that size.
[[nodiscard]] measured_conditions with_code_uncertainty(measured_conditions conditions);

/// The quantities of Mee's Table 2, then the other results of each stage that the shot has. The
/// codes' error is added here, so that it does not leak into γ, for which the report gives none.
[[nodiscard]] std::vector<named_quantity> named_results(const measured_conditions& plain,
                                                        bool code_uncertainty = false);

/// The states of a shock tube, with the mole fraction of each species that passes 1e-6. `mixture`
/// is the model's.
[[nodiscard]] std::vector<named_quantity> named_results(
    const shock_conditions<measured<double>>& states, const gas_mixture& mixture);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/results.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
