#pragma once
// The gradient of ln H by the line's constants, in one sweep from the tap to the transducer. Its
// cost is linear in the number of tubes, where forward duals would be quadratic.
//
// The sweep carries λ = ∂ln H/∂Y, the effect of the admittance Y at a station on all that lies
// upstream. A tube has two simple variations, which span those of z and y:
// - a longer tube (z and y grow alike) changes ln p_in by z Y and Y by y - z Y²;
// - a higher wave impedance (z grows as y shrinks) is the same as a higher load and a lower Y.

#include <aerometry/tubing/model.hpp>

#include <span>

namespace aerometry::detail {

/// Where each constant's derivative goes. The first four of a section are by its logarithm.
struct constant_index {
  static constexpr std::size_t thermal_factor = 0;
  static constexpr std::size_t filter_time_constant = 1;
  static constexpr std::size_t per_section = 5;
  [[nodiscard]] static constexpr std::size_t section(std::size_t j) { return 2 + per_section * j; }
};

/// Calls visit(constant, by_logarithm) in that order.
template <real_scalar T, std::invocable<const T&, bool> Visit>
void for_each_constant(const line_constants<T>& line, const Visit& visit) {
  visit(line.thermal_factor, false);
  visit(line.filter_time_constant, false);
  for (const auto& section : line.sections) {
    visit(section.resistance, true);
    visit(section.compliance, true);
    visit(section.viscous_time, true);
    visit(section.thermal_time, true);
    visit(section.volume_compliance, false);
  }
}

/// λ at the far end of a tube, from that at its near end.
template <real_scalar T>
[[nodiscard]] complex<T> effect_at_far_end(const section_state<T>& state,
                                           const complex<T>& upstream) {
  const auto& t = state.transmission;
  return (upstream * state.echo * t - state.impedance * state.shape) * t;
}

template <real_scalar T>
void log_gradient(const line_constants<double>& line, const T& omega,
                  std::span<const section_state<T>> states, std::span<complex<T>> slopes) {
  complex<T> by_thermal_factor;
  complex<T> upstream;  // λ at the near end
  for (std::size_t j = 0; j < states.size(); ++j) {
    const auto& state = states[j];
    const auto& section = line.sections[j];
    const complex<T> downstream = effect_at_far_end(state, upstream);
    const complex<T> drop = state.impedance * state.input_admittance;
    const complex<T> weighted = upstream * state.input_admittance;
    const complex<T> by_length = upstream * state.admittance - drop * (1.0 + weighted);
    const complex<T> by_wave_impedance = downstream * state.load - weighted;
    const complex<T> by_z = 0.5 * (by_length + by_wave_impedance);
    const complex<T> by_y = 0.5 * (by_length - by_wave_impedance);

    // d(profile_factor)/d(ln s²)
    const auto profile_slope = [](const T& shear_squared, const complex<T>& ratio) {
      return 2.0 * bessel_ratio_slope(shear_squared, ratio) + complex<T>(T(0.0), shear_squared);
    };
    const T viscous = omega * section.viscous_time;
    const T thermal = omega * section.thermal_time;
    const complex<T> by_heat_exchange =
        -by_y * reciprocal(state.stiffness) * times_i(state.thermal_inverse, thermal);
    complex<T>* const out = &slopes[constant_index::section(j)];
    out[0] = by_z;
    out[1] = by_y;
    out[2] = by_z * profile_slope(viscous, state.viscous_ratio) *
             reciprocal(profile_factor(viscous, state.viscous_ratio));
    out[3] = by_heat_exchange * line.thermal_factor *
             (1.0 - profile_slope(thermal, state.thermal_ratio) * state.thermal_inverse);
    out[4] = times_i(downstream, omega);
    by_thermal_factor += by_heat_exchange;
    upstream = downstream;
  }
  slopes[constant_index::thermal_factor] = by_thermal_factor;
  slopes[constant_index::filter_time_constant] =
      times_i(filter_response(line.filter_time_constant, omega), T(-omega));
}

}  // namespace aerometry::detail
