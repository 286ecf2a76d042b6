#pragma once
// The drag of a sharp cone at zero incidence in the free stream (Mee 1993, §8).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/gas/normal_shock.hpp>
#include <aerometry/numeric/roots.hpp>
#include <aerometry/numeric/units.hpp>
#include <aerometry/shock_tunnel/shocks.hpp>

#include <array>

namespace aerometry {

/// The model in the stream. The default angle is that of Mee's cone; its length and wall
/// temperature are assumptions.
template <real_scalar T>
struct sharp_cone {
  T half_angle = T(5 * pi / 180);  ///< rad
  T length = T(0.571);             ///< m, along the axis
  T wall_temperature = T(300.0);   ///< K
};

/// The two parts of a cone's axial force.
template <real_scalar T>
struct cone_forces {
  T pressure;  ///< N, with no pressure on the base
  T friction;  ///< N, laminar

  /// Their sum [N].
  [[nodiscard]] T drag() const { return pressure + friction; }
};

namespace detail {

/// The radial and polar velocities at the cone's surface, over the greatest speed of the gas, for a
/// given shock angle: Taylor and Maccoll's equation by Runge and Kutta's method.
template <real_scalar T>
[[nodiscard]] std::array<T, 2> conical_flow(const T& shock_angle, const T& cone_angle,
                                            const T& mach, const T& gamma) {
  using velocity = std::array<T, 2>;
  const T speed = 1.0 / sqrt(1.0 + 2.0 / ((gamma - 1.0) * mach * mach));
  const T compression = normal_shock<T>(mach * sin(shock_angle), gamma).density_ratio;
  // Steps shrink towards the shock, where a weak one makes the equation nearly singular.
  const auto slope = [&](double s, const velocity& v) {
    const T angle = shock_angle + (cone_angle - shock_angle) * (s * s * s);
    const T sound_squared = 0.5 * (gamma - 1.0) * (1.0 - v[0] * v[0] - v[1] * v[1]);
    const T turning = (v[1] * v[1] * v[0] - sound_squared * (2.0 * v[0] + v[1] / tan(angle))) /
                      (sound_squared - v[1] * v[1]);
    const T stretch = (cone_angle - shock_angle) * (3 * s * s);
    return velocity{v[1] * stretch, turning * stretch};
  };
  constexpr int steps = 64;
  constexpr double h = 1.0 / steps;
  const auto ahead = [](const velocity& v, const velocity& k, double by) {
    return velocity{v[0] + by * k[0], v[1] + by * k[1]};
  };
  velocity v{speed * cos(shock_angle), -speed * sin(shock_angle) / compression};
  for (int i = 0; i < steps; ++i) {
    const auto k1 = slope(i * h, v);
    const auto k2 = slope((i + 0.5) * h, ahead(v, k1, h / 2));
    const auto k3 = slope((i + 0.5) * h, ahead(v, k2, h / 2));
    const auto k4 = slope((i + 1) * h, ahead(v, k3, h));
    v = ahead(ahead(ahead(ahead(v, k1, h / 6), k2, h / 3), k3, h / 3), k4, h / 6);
  }
  return v;
}

/// The angle of the weak attached shock, at which the flow at the surface runs along it.
template <real_scalar T>
[[nodiscard]] T conical_shock_angle(const T& cone_angle, const T& mach, const T& gamma) {
  const auto through_surface = [](const auto& shock, const auto& cone, const auto& m,
                                  const auto& g) { return conical_flow(shock, cone, m, g)[1]; };
  const auto plain = [&](double shock) {
    return through_surface(shock, value_of(cone_angle), value_of(mach), value_of(gamma));
  };
  const double least = std::max(std::asin(1 / value_of(mach)), value_of(cone_angle));
  // The shock lies outside both the Mach cone and the body. Stepping out from there in growing
  // steps brackets the weak solution before the strong one.
  for (double above = 1e-4; least + 1.5 * above < pi / 2; above *= 1.5) {
    if (plain(least + above) < 0 && plain(least + 1.5 * above) >= 0) {
      return find_root(through_surface, {least + above, least + 1.5 * above}, cone_angle, mach,
                       gamma);
    }
  }
  fail(coded("shock_detached"), "a cone of ", to_degrees(value_of(cone_angle)), "° at Mach ",
       value_of(mach), " has no attached shock of any strength");
}

}  // namespace detail

/// The gas is perfect, with the free stream's frozen γ. Friction is Blasius's at the reference
/// temperature T (0.5 + 0.039 M²) + 0.5 T_wall, with Mangler's factor √3 and the viscosity of air.
template <real_scalar T>
[[nodiscard]] cone_forces<T> cone_drag(const flow_state<T>& stream,
                                       const sharp_cone<T>& cone = {}) {
  detail::require_positive(cone.length, "the cone's length");
  detail::require_positive(cone.half_angle, "the cone's half-angle");
  detail::require_positive(cone.wall_temperature, "the cone's wall temperature");
  const T mach = stream.speed / stream.frozen_sound_speed();
  const T gamma = stream.frozen_gamma();
  detail::require(mach > 1.0, detail::coded("not_supersonic"),
                  "the cone needs a supersonic stream, not Mach ", value_of(mach));
  const T shock = detail::conical_shock_angle(cone.half_angle, mach, gamma);

  const auto jump = normal_shock<T>(mach * sin(shock), gamma);
  const T surface_squared = square(detail::conical_flow(shock, cone.half_angle, mach, gamma)[0]);
  const T heating =
      (1.0 + 0.5 * (gamma - 1.0) * mach * mach) * (1.0 - surface_squared);  // T_surface / T
  const T pressure = stream.pressure * jump.pressure_ratio() *
                     pow(T(heating / jump.temperature_ratio()), T(gamma / (gamma - 1.0)));
  const T mach_squared = 2.0 / (gamma - 1.0) * surface_squared / (1.0 - surface_squared);
  const T speed = stream.frozen_sound_speed() * sqrt(heating * mach_squared);

  const T reference =
      stream.temperature * heating * (0.5 + 0.039 * mach_squared) + 0.5 * cone.wall_temperature;
  const T density =
      stream.density * (pressure / stream.pressure) * (stream.temperature / reference);
  const T radius = cone.length * tan(cone.half_angle);
  const T slant = cone.length / cos(cone.half_angle);
  // Blasius's wall stress on a flat plate is 0.332 ρ u² / sqrt(Re); a cone's is √3 times that.
  const T stress_at_base =
      0.332 * std::sqrt(3.0) * speed * sqrt(density * air_viscosity(reference) * speed / slant);
  // The stress falls as 1/√s along a surface that widens as s, so its mean is 4/3 of the last.
  return {pressure * pi * radius * radius, 4.0 / 3 * stress_at_base * pi * radius * cone.length};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
