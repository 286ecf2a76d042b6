#pragma once
// Corrections for the closed walls of a test section, after Allen and Vincenti, NACA Report 782,
// and Barlow, Rae and Pope, Low-Speed Wind Tunnel Testing, 3rd ed. (BRP), ch. 9 and 10. The
// equation numbers are second-hand.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/coefficients/aerodynamic.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/units.hpp>

#include <optional>
#include <vector>

namespace aerometry {

/// One point of a polar. The moment is about the quarter chord.
template <real_scalar T>
struct polar_point {
  T angle_of_attack{};  ///< rad
  T lift{};
  T drag{};
  T moment{};
};

/// Where a section's drag comes from. A balance or taps also feel the wake's pressure gradient.
enum class drag_source { wake_rake, force };

/// A section that spans a closed test section.
template <real_scalar T>
struct section_in_tunnel {
  T chord{};         ///< m
  T height{};        ///< the test section's area over the span [m]
  T shape_factor{};  ///< Λ; 4 for a circle
  T mach{};
  /// t / c. If given, the solid blockage grows with the angle of attack.
  std::optional<T> thickness_ratio{};
  drag_source drag_from = drag_source::wake_rake;
  /// Maskell's wake blockage for separated flow (BRP 9.23), twice that of the images.
  bool separated = false;
};

/// A point as it would be in free air, and the ratios of the corrected to the uncorrected stream.
template <real_scalar T>
struct wall_correction {
  polar_point<T> corrected;
  T solid_blockage;
  T wake_blockage;
  T speed_ratio;
  T dynamic_pressure_ratio;
  T reynolds_ratio;
  T mach_ratio;
};

/// Blockage and streamline curvature in two dimensions, below Mach 1. Everything on the right-hand
/// sides is uncorrected.
template <real_scalar T>
[[nodiscard]] wall_correction<T> correct_for_walls(const polar_point<T>& read,
                                                   const section_in_tunnel<T>& tunnel) {
  detail::require_positive(tunnel.chord, "the chord");
  detail::require(tunnel.height > tunnel.chord / 2.0, "the tunnel's height is ",
                  value_of(tunnel.height), " m, too little for a chord of ",
                  value_of(tunnel.chord));
  detail::require_non_negative(tunnel.shape_factor, "the shape factor");
  detail::require(tunnel.mach >= 0.0 && tunnel.mach < 1.0, detail::coded("mach_out_of_range"),
                  "the Mach number is ", value_of(tunnel.mach),
                  "; wall corrections need one from 0 to below 1");
  const T m2 = tunnel.mach * tunnel.mach;
  const T b2 = 1.0 - m2;
  const T b = sqrt(b2);
  const T ratio = tunnel.chord / tunnel.height;
  const T sigma = pi * pi / 48 * ratio * ratio;
  T solid = tunnel.shape_factor * sigma / (b * b2);
  if (tunnel.thickness_ratio) {
    detail::require(*tunnel.thickness_ratio > 0.0 && *tunnel.thickness_ratio <= 1.0,
                    "the thickness over the chord is ", value_of(*tunnel.thickness_ratio),
                    "; it must lie between 0 and 1");
    solid *= 1.0 + 1.1 * b * square(read.angle_of_attack) / *tunnel.thickness_ratio;
  }
  const T wake = ratio / (tunnel.separated ? 2.0 : 4.0) * read.drag * (1.0 + 0.4 * m2) / b2;
  const T blockage = solid + wake;
  const T e = (2.0 - m2) * blockage;
  const T buoyancy = tunnel.drag_from == drag_source::force ? (1.0 + 0.4 * m2) * solid : T(0.0);
  return {{read.angle_of_attack + sigma * (read.lift + 4.0 * read.moment) / (2 * pi * b),
           read.lift * (1.0 - sigma / b2 - e), read.drag * (1.0 - e - buoyancy),
           read.moment * (1.0 - e) + sigma * read.lift / (4.0 * b2)},
          solid,
          wake,
          1.0 + blockage,
          1.0 + e,
          1.0 + (1.0 - 0.7 * m2) * blockage,
          1.0 + (1.0 + 0.2 * m2) * blockage};
}

/// A wing or a body, with the factors that BRP's charts give for it.
template <real_scalar T>
struct blocking_body {
  T shape_factor{};   ///< K
  T tunnel_factor{};  ///< τ₁
  T volume{};         ///< m³
};

/// The drag of attached flow, C_D0 + k C_L². What exceeds it counts as separated.
template <real_scalar T>
struct attached_polar {
  T zero_lift_drag{};
  T induced_drag_factor{};
};

/// A model without a tail in a closed test section, at low speed.
template <real_scalar T>
struct model_in_tunnel {
  T area{};           ///< S of the coefficients [m²]
  T cross_section{};  ///< C of the test section [m²]
  std::vector<blocking_body<T>> bodies{};
  /// For Maskell's wake blockage (BRP 10.9). Without it the flow is taken as attached (10.5).
  std::optional<attached_polar<T>> attached{};
  T upwash_factor{};  ///< δ
  /// τ₂, taken half a chord behind the lifting line. BRP's own, at a quarter, is half as large.
  T curvature_factor{};
  T lift_slope{};  ///< dC_L/dα, per radian
  /// dCp/dx of the empty tunnel [1/m]. If it is negative, it adds a drag that is taken off.
  T pressure_gradient{};
};

/// Blockage first, then upwash and streamline curvature (BRP ch. 10; AGARDograph 336).
template <real_scalar T>
[[nodiscard]] wall_correction<T> correct_for_walls(const polar_point<T>& read,
                                                   const model_in_tunnel<T>& tunnel) {
  detail::require_positive(tunnel.area, "the reference area");
  detail::require_positive(tunnel.cross_section, "the tunnel's cross-section");
  const T ratio = tunnel.area / tunnel.cross_section;
  T solid(0.0);
  T volume(0.0);
  for (const auto& body : tunnel.bodies) {
    detail::require_non_negative(body.volume, "the volume of a body");
    solid += body.shape_factor * body.tunnel_factor * body.volume / pow(tunnel.cross_section, 1.5);
    volume += body.volume;
  }
  T wake = ratio / 4.0 * read.drag;
  if (const auto& attached = tunnel.attached) {
    const T separated =
        read.drag - attached->zero_lift_drag - attached->induced_drag_factor * square(read.lift);
    wake = ratio / 4.0 * (attached->zero_lift_drag + 5.0 * fmax(separated, T(0.0)));
  }
  const T speed = 1.0 + solid + wake;
  const T pressure = speed * speed;
  const T lift = read.lift / pressure;
  const T upwash = tunnel.upwash_factor * ratio * lift;
  const T buoyancy = -volume * tunnel.pressure_gradient / tunnel.area;
  return {{read.angle_of_attack + upwash * (1.0 + tunnel.curvature_factor), lift,
           (read.drag - buoyancy) / pressure + upwash * lift,
           read.moment / pressure + tunnel.curvature_factor * upwash * tunnel.lift_slope / 8.0},
          solid,
          wake,
          speed,
          pressure,
          speed,
          speed};
}

namespace detail {

[[nodiscard]] inline diagnostic_list check_blockage(double blockage) {
  if (blockage <= 0.1) {
    return {};
  }
  return warning("blockage_too_large", "The blockage is ", format_number(100 * blockage, 2),
                 " % of the speed; the wall corrections hold only while it is small.");
}

}  // namespace detail

/// Warns beyond c/h = 0.36 and α = 20°, the range that TU Delft gives for these corrections, and of
/// a blockage above 10 %.
template <real_scalar T>
[[nodiscard]] diagnostic_list check_walls(const polar_point<T>& read,
                                          const section_in_tunnel<T>& tunnel) {
  auto warnings = detail::check_blockage(value_of(correct_for_walls(read, tunnel).speed_ratio) - 1);
  if (const double ratio = value_of(tunnel.chord) / value_of(tunnel.height); ratio > 0.36) {
    warnings.add(detail::warning("chord_too_large", "The chord is ", format_number(ratio, 2),
                                 " of the tunnel's ",
                                 "height; the wall corrections hold up to 0.36."));
  }
  if (std::abs(to_degrees(value_of(read.angle_of_attack))) > 20.001) {
    warnings.add(detail::warning("angle_too_large",
                                 "The wall corrections hold up to an angle of attack of 20°."));
  }
  return warnings;
}
/// Warns of a blockage above 10 %, and of a lift slope that looks as if it were per degree.
template <real_scalar T>
[[nodiscard]] diagnostic_list check_walls(const polar_point<T>& read,
                                          const model_in_tunnel<T>& tunnel) {
  auto warnings = detail::check_blockage(value_of(correct_for_walls(read, tunnel).speed_ratio) - 1);
  if (tunnel.lift_slope > 0.0 && tunnel.lift_slope < 0.2) {
    warnings.add(detail::warning("lift_slope_per_degree",
                                 "The lift slope of the wall corrections is ",
                                 value_of(tunnel.lift_slope), "; it must be per radian."));
  }
  return warnings;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
