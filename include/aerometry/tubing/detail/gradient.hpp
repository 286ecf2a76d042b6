#pragma once
// The gradient of ln H by the line's constants, in one sweep from the tap to the transducer. Its
// cost is linear in the number of tubes, where forward duals would be quadratic.
//
// The sweep carries λ = ∂ln H/∂Y, the effect of the admittance Y at a station on all that lies
// upstream. A tube has two simple variations, which span those of z and y:
// - a longer tube (z and y grow alike) changes ln p_in by z Y and Y by y - z Y²;
// - a higher wave impedance (z grows as y shrinks) is the same as a higher load and a lower Y.
// A tube in a branch reaches H through its Y alone, since its own pressure ratio is no factor.

#include <aerometry/tubing/model.hpp>

#include <span>

namespace aerometry::detail {

/// Where each constant's derivative goes. Those of a section's tube, and its wall time, are by
/// their logarithms.
struct constant_index {
  static constexpr std::size_t thermal_factor = 0;
  static constexpr std::size_t filter_time_constant = 1;
  static constexpr std::size_t per_section = 7;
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
    visit(section.wall_compliance, false);
    visit(section.wall_time, true);
  }
}

/// λ at the far end of a tube, from that at its near end.
template <real_scalar T>
[[nodiscard]] complex<T> effect_at_far_end(const section_state<T>& state,
                                           const complex<T>& upstream, double on_path = 1) {
  const auto& t = state.transmission;
  return (upstream * state.echo * t - on_path * state.impedance * state.shape) * t;
}

template <real_scalar T>
void log_gradient(const line_constants<double>& line, const T& omega,
                  std::span<section_state<T>> states, std::span<complex<T>> slopes) {
  complex<T> by_thermal_factor;
  for (std::size_t j = 0; j < states.size(); ++j) {
    auto& state = states[j];
    const auto& section = line.sections[j];
    const double on_path = j < line.on_path ? 1 : 0;
    const complex<T> upstream = j > 0 ? states[section.feeder].effect : complex<T>();
    const complex<T> downstream = state.effect = effect_at_far_end(state, upstream, on_path);
    const complex<T> drop = state.impedance * state.input_admittance;
    const complex<T> weighted = upstream * state.input_admittance;
    const complex<T> by_length = upstream * state.admittance - drop * (on_path + weighted);
    // A matched end's load falls with the wave impedance by itself.
    const complex<T> by_wave_impedance =
        downstream * (section.is_matched ? state.load - matched_load(state) : state.load) -
        weighted;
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
    if (section.wall_time > 0.0) {
      // dF/d(ln x²) = (3 - F x coth x) / 2 - F
      const auto& f = state.wall_share;
      const complex<T> x_coth_x = 1.0 + times_i(f, T(omega * (section.wall_time / 3)));
      out[5] = out[4] * f;
      out[6] = out[4] * section.wall_compliance * (0.5 * (3.0 - f * x_coth_x) - f);
    }
    by_thermal_factor += by_heat_exchange;
  }
  slopes[constant_index::thermal_factor] = by_thermal_factor;
  slopes[constant_index::filter_time_constant] =
      times_i(filter_response(line.filter_time_constant, omega), T(-omega));
}

}  // namespace aerometry::detail
