#pragma once
// Air velocity from the dynamic pressure (Babin et al. 2018).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/moist_air.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>

namespace aerometry {

/// How the velocity allows for the compression of the air at the probe.
enum class compressibility {
  first_order,  ///< the paper's 1 - ε; low by 0.05 % at 110 m/s
  isentropic    ///< exact, below Mach 1
};

/// The choice of formulas for the velocity.
struct velocity_model {
  density_model density = density_model::cipm2007;
  compressibility correction = compressibility::first_order;
};

/// The inputs of air_velocity. The field factor is the dynamic pressure at the point of interest
/// over that at the tunnel's own taps.
template <real_scalar T>
struct flow_readings {
  T dynamic_pressure{};      ///< ΔP, total minus static [Pa]
  T atmospheric_pressure{};  ///< P_a [Pa]
  T temperature{};           ///< static [K]
  T relative_humidity{};     ///< from 0 to 1
  T field_factor = T(1.0);   ///< μ
  T static_depression{};     ///< P, atmospheric minus static [Pa]

  /// The air of the stream, at its static pressure.
  [[nodiscard]] moist_air<T> air() const {
    return {atmospheric_pressure - static_depression, temperature, relative_humidity};
  }
};

/// κ = cp / cv, taken as that of dry air at any humidity.
inline constexpr double air_heat_capacity_ratio = 1.4;

/// ε = ΔP / (2 κ P') (Eq. 3).
template <real_scalar T>
[[nodiscard]] T compressibility_correction(const T& dynamic_pressure, const T& static_pressure) {
  return dynamic_pressure / (2 * air_heat_capacity_ratio * static_pressure);
}

namespace detail {

/// V² ρ / 2 over ΔP: the field factor with the compressibility. It is regular at ΔP = 0.
template <real_scalar T>
[[nodiscard]] T head_factor(const flow_readings<T>& flow, compressibility correction) {
  require_positive(flow.field_factor, "the field factor");
  const T static_pressure = flow.atmospheric_pressure - flow.static_depression;
  const T ratio = flow.field_factor * flow.dynamic_pressure / static_pressure;
  // ΔP / p at Mach 1: ((κ + 1) / 2)^(κ / (κ - 1)) - 1.
  constexpr double sonic_ratio = 0.8929;
  require(ratio < sonic_ratio, "the dynamic pressure of ", value_of(flow.dynamic_pressure),
          " Pa means a supersonic flow at a static pressure of ", value_of(static_pressure), " Pa");
  // The isentropic form is 0 / 0 at no wind. Below 1e-7 the two differ by rounding only.
  if (correction == compressibility::first_order || ratio < 1e-7) {
    return flow.field_factor *
           (1.0 - compressibility_correction(flow.dynamic_pressure, static_pressure));
  }
  constexpr double exponent = (air_heat_capacity_ratio - 1) / air_heat_capacity_ratio;
  return flow.field_factor * expm1(exponent * log1p(ratio)) / (exponent * ratio);
}

/// The velocity [m/s], given sqrt(ΔP): the one factor with no slope at zero wind, which a log must
/// treat with care.
template <real_scalar T>
[[nodiscard]] T pneumometric_velocity(const flow_readings<T>& flow, const T& root_of_pressure,
                                      const T& density, compressibility correction) {
  return sqrt(2.0 * head_factor(flow, correction) / density) * root_of_pressure;
}

}  // namespace detail

/// V = sqrt(μ (2/ρ) ΔP (1 - ε)) [m/s] (Eqs. 1 and 7), or its isentropic form.
template <real_scalar T>
[[nodiscard]] T air_velocity(const flow_readings<T>& flow, const velocity_model& model = {}) {
  detail::require_non_negative(flow.dynamic_pressure, "the dynamic pressure");
  const T density = air_density(flow.air(), model.density);
  return detail::pneumometric_velocity<T>(flow, sqrt(flow.dynamic_pressure), density,
                                          model.correction);
}

/// μ = μ_ref ΔP_ref / ΔP (Eq. 9). With pressures from `from_readings`, Eq. 11 follows.
template <real_scalar Factor, real_scalar Reference, real_scalar Tunnel>
[[nodiscard]] auto field_factor(const Factor& reference_factor, const Reference& reference_pressure,
                                const Tunnel& tunnel_pressure) {
  detail::require_positive(reference_factor, "the reference tube's factor");
  detail::require_positive(reference_pressure, "the reference tube's dynamic pressure");
  detail::require_positive(tunnel_pressure, "the tunnel's dynamic pressure");
  return reference_factor * reference_pressure / tunnel_pressure;
}

/// K = V_p / V_TA (Eq. 10). Below 3 m/s the velocity is K times the anemometer's reading.
template <real_scalar Velocity, real_scalar Reading>
[[nodiscard]] auto anemometer_factor(const Velocity& pneumometric_velocity,
                                     const Reading& anemometer_reading) {
  detail::require_positive(pneumometric_velocity, "the pneumometric velocity");
  detail::require_positive(anemometer_reading, "the anemometer's reading");
  return pneumometric_velocity / anemometer_reading;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
