#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/detail/expansion.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE double exit_condition::roughly_remaining(const flow_state<double>& flow,
                                                          double throat_flux, double target) const {
  const double least = std::log(0.8 * flow.mass_flux() * flow.speed / target);
  return !by_area && !pitot_coefficient && least > 0 ? least : remaining(flow, throat_flux, target);
}

}  // namespace aerometry::detail
