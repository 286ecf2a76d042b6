#pragma once
// The coefficients of propellers, turbines and hovering rotors, in SI.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/coefficients/aerodynamic.hpp>

#include <utility>

namespace aerometry {

/// A shaft's speed. It is made only in a named unit, so that revolutions and radians cannot be
/// mixed.
template <real_scalar T>
class rotation {
 public:
  /// From Ω [rad/s].
  [[nodiscard]] static rotation of_radians(T per_second) { return rotation(std::move(per_second)); }
  /// From n [rev/s].
  [[nodiscard]] static rotation of_revolutions(const T& per_second) {
    return rotation(2 * pi * per_second);
  }
  /// From revolutions per minute.
  [[nodiscard]] static rotation of_rpm(const T& per_minute) {
    return of_revolutions(per_minute / 60.0);
  }

  /// Ω [rad/s].
  [[nodiscard]] T radians() const { return radians_; }
  /// n [rev/s].
  [[nodiscard]] T revolutions() const { return radians_ / (2 * pi); }

 private:
  explicit rotation(T radians) : radians_(std::move(radians)) {}

  T radians_;
};

/// A rotor at one operating point.
template <real_scalar T>
struct rotor_readings {
  rotation<T> shaft;
  T thrust;
  T torque;
  T speed;  ///< of the stream
  T density;
  T diameter;
  T area = circle_area(diameter);  ///< swept; for a cross-flow turbine, diameter × height

  /// P = Q Ω, at the shaft.
  [[nodiscard]] T power() const { return torque * shaft.radians(); }
  /// Ω R.
  [[nodiscard]] T tip_speed() const { return shaft.radians() * diameter / 2.0; }
};

/// The three conventions share their symbols, but not their scales.
template <real_scalar T>
struct rotor_coefficients {
  T speed_ratio;
  T thrust;
  T power;
};

/// J = V / (n D), CT = T / (ρ n² D⁴) and CP = P / (ρ n³ D⁵).
template <real_scalar T>
[[nodiscard]] rotor_coefficients<T> propeller_coefficients(const rotor_readings<T>& at) {
  const T pace = at.shaft.revolutions() * at.diameter;
  detail::require_positive(pace, "the propeller's rotation times its diameter");
  const T force = at.density * square(pace * at.diameter);
  return {at.speed / pace, at.thrust / force, at.power() / (force * pace)};
}

/// η = J CT / CP, of those. It has no meaning once the thrust or the power is negative.
template <real_scalar T>
[[nodiscard]] T propeller_efficiency(const rotor_coefficients<T>& of) {
  return of.speed_ratio * of.thrust / of.power;
}

/// λ = Ω R / V, CT = T / (½ ρ A V²) and CP = P / (½ ρ A V³).
template <real_scalar T>
[[nodiscard]] rotor_coefficients<T> turbine_coefficients(const rotor_readings<T>& at) {
  detail::require_positive(at.speed, "the speed of a turbine's stream");
  const T force = dynamic_pressure(at.density, at.speed) * at.area;
  return {at.tip_speed() / at.speed, at.thrust / force, at.power() / (force * at.speed)};
}

/// V / (Ω R), CT = T / (ρ A (Ω R)²) and CP = P / (ρ A (Ω R)³).
template <real_scalar T>
[[nodiscard]] rotor_coefficients<T> hover_coefficients(const rotor_readings<T>& at) {
  detail::require_positive(at.tip_speed(), "the rotor's tip speed");
  const T force = at.density * at.area * square(at.tip_speed());
  return {at.speed / at.tip_speed(), at.thrust / force, at.power() / (force * at.tip_speed())};
}

/// CT^1.5 / (√2 CP), of those.
template <real_scalar T>
[[nodiscard]] T figure_of_merit(const rotor_coefficients<T>& of) {
  return of.thrust * sqrt(of.thrust / 2.0) / of.power;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
