#pragma once
// The bodies of wind_tunnel/surface.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/surface.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE diagnostic_list check_surface(const tap_layout& taps, const numbers& cp,
                                               double cd_pressure, double limit) {
  diagnostic_list warnings;
  for (const std::size_t tap : taps.suspects(cp)) {
    warnings.add(detail::warning("suspect_tap", "Tap ", detail::naming(taps.name(tap)),
                                 " is suspect: its Cp of ", format_number(cp[tap], 3),
                                 " stands out from its neighbours'. If it is dead, leave it out."));
  }
  const std::size_t highest =
      *std::ranges::max_element(taps.live(), {}, [&](auto i) { return cp[i]; });
  if (cp[highest] > 1.1) {
    warnings.add(detail::warning("above_stagnation", "The highest Cp is ",
                                 format_number(cp[highest], 3),
                                 ", which stagnation reaches only above Mach 0.6; check the "
                                 "static and the dynamic pressure."));
  }
  // Less than this is within what good taps give at low lift.
  constexpr double clearly_negative = -0.003;
  if (cd_pressure < std::min(clearly_negative, -limit)) {
    warnings.add(detail::warning(
        "negative_drag", "The pressure drag is negative, ", format_number(cd_pressure, 2),
        ", which is impossible: the taps do not resolve the nose, or the angle of attack is off."));
  }
  return warnings;
}

AEROMETRY_INLINE surface_coefficients reduce_surface(const tap_layout& taps,
                                                     const measured_list& cp,
                                                     const measured<double>& angle_of_attack) {
  const auto values = values_of(cp);
  const auto [loads, cl, cd_pressure] = detail::section_coefficients<measured<double>>(
      taps, cp, 1.0, taps.spacing_error(values), angle_of_attack);
  surface_coefficients found{loads, cl, cd_pressure, taps.warnings()};
  found.warnings.merge(check_surface(taps, values, found.cd_pressure.value(),
                                     found.cd_pressure.expanded_uncertainty()));
  detail::attach_warnings(found.warnings, found.cn, found.ca, found.cm, found.cl,
                          found.cd_pressure);
  return found;
}

}  // namespace aerometry
