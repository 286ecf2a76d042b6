#pragma once
// Bergh and Tijdeman's model of a pressure line (McCarthy and Jones 2019, Eq. 2). Across tube j,
// which ends in volume j and leads to tube j+1, the pressure changes by
//
//   p_j / p_(j-1) = [ cosh φL + (Vv / Vt) (σ + 1/k) n φL sinh φL + (term of tube j+1) ]⁻¹
//
// with, by their Eqs. 28 to 30,
//
//   α = i^(3/2) R sqrt(ρω / μ)
//   φ = (ω / a) sqrt(J₀(α) / J₂(α)) sqrt(γ / n)
//   n = [ 1 + (γ - 1) / γ · J₂(α √Pr) / J₀(α √Pr) ]⁻¹.
//
// With the tube's impedance z = -iωρL J₀(α) / (πR² J₂(α)) and admittance y = iωVt / (n p),
// (φL)² = z y. The last two terms are then z sinh φL / φL, times the flow that a unit pressure
// drives into the volume and into the next tube. That flow is the tube's load. The flows into any
// side branches add to it, and so does φL / z at a matched end. A manifold of n tubes is one tube
// with z / n and n y. detail/tube_waves.hpp evaluates the functions.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/simd.hpp>
#include <aerometry/tubing/detail/line_constants.hpp>
#include <aerometry/tubing/detail/tube_waves.hpp>
#include <aerometry/tubing/detail/winding_product.hpp>
#include <aerometry/tubing/line.hpp>

#include <span>
#include <vector>

namespace aerometry {

/// H = p_transducer / p_tap in polar form. A lag is a negative phase.
template <real_scalar T>
struct amplitude_and_phase {
  T amplitude;
  T phase;  ///< rad, continuous from 0 Hz
};

namespace detail {

/// n, z and y of a tube (Eqs. 28 and 30).
template <real_scalar T, class C>
void set_line_parameters(section_state<T>& tube, const section_constants<C>& section,
                         const C& thermal_factor, const T& omega) {
  const T viscous = omega * section.viscous_time;  // |α|²
  const T thermal = omega * section.thermal_time;  // |α √Pr|²
  tube.viscous_ratio = bessel_ratio(viscous);
  tube.thermal_ratio = bessel_ratio(thermal);
  tube.thermal_inverse = reciprocal(profile_factor(thermal, tube.thermal_ratio));
  const complex<T> thermal_j2_over_j0 = times_i(tube.thermal_inverse, T(-thermal));
  tube.stiffness = 1.0 + thermal_j2_over_j0 * thermal_factor;  // 1/n
  tube.impedance = profile_factor(viscous, tube.viscous_ratio) * section.resistance;
  tube.admittance = times_i(tube.stiffness, T(omega * section.compliance));
}

/// The flow for a unit pressure into a tube that never ends.
template <real_scalar T>
[[nodiscard]] complex<T> matched_load(const section_state<T>& tube) {
  return tube.propagation * reciprocal(tube.impedance);
}

/// Starts the load with the flow into the volume, and into a matched end.
template <real_scalar T, class C>
void set_own_load(section_state<T>& tube, const section_constants<C>& section, const T& omega) {
  tube.load = {T(0.0), omega * section.volume_compliance};
  if (section.wall_time > 0.0) {
    tube.wall_share = wall_share(T(omega * section.wall_time));
    tube.load += times_i(tube.wall_share, T(omega * section.wall_compliance));
  }
  if (section.is_matched) {
    tube.load += matched_load(tube);
  }
}

/// p_j / p_(j-1) by Eq. 2, times exp(φL).
template <real_scalar T>
[[nodiscard]] complex<T> pressure_ratio(const section_state<T>& tube) {
  return reciprocal(tube.cosh() + tube.impedance * tube.shape * tube.load);
}

template <real_scalar T, class C>
[[nodiscard]] complex<T> filter_response(const C& time_constant, const T& omega) {
  return reciprocal(complex<T>(T(1.0), omega * time_constant));
}

/// H at the angular frequency ω: the product of the pressure ratios on the way to the transducer,
/// found from each far end back to the tap (Eqs. 16 to 19). `states` has one element for each
/// section, and `end_load` is the admittance of what follows the last. Short loops over the
/// sections let the processor overlap them.
template <real_scalar T, class C>
[[nodiscard]] winding_product<T> sweep(const line_constants<C>& line, const T& omega,
                                       std::span<section_state<T>> states,
                                       const complex<T>& end_load = {}) {
  for (std::size_t j = 0; j < states.size(); ++j) {
    set_line_parameters(states[j], line.sections[j], line.thermal_factor, omega);
  }
  for (auto& state : states) {
    set_propagation(state);
  }
  for (std::size_t j = 0; j < states.size(); ++j) {
    set_echo(states[j]);
    set_own_load(states[j], line.sections[j], omega);
  }
  states.back().load += end_load;
  winding_product<T> response;
  if (line.filter_time_constant > 0.0) {
    response.multiply(filter_response(line.filter_time_constant, omega));
  }
  for (std::size_t j = states.size(); j-- > 0;) {
    auto& tube = states[j];
    tube.transmission = pressure_ratio(tube);
    if (j < line.on_path) {
      response.multiply(tube.transmission);
      response.delay(tube.propagation);
    }
    // The flow into this tube makes the third term of the tube that feeds it.
    tube.input_admittance =
        (tube.admittance * tube.shape + tube.cosh() * tube.load) * tube.transmission;
    if (j > 0) {
      states[line.sections[j].feeder].load += tube.input_admittance;
    }
  }
  return response;
}

}  // namespace detail

/// H at one frequency [Hz], as an ordinary reduction equation for use in your own.
template <real_scalar T>
[[nodiscard]] amplitude_and_phase<T> line_response(const pressure_line<T>& line,
                                                   const std::type_identity_t<T>& frequency) {
  detail::require_non_negative(frequency, "the frequency");
  const auto constants = detail::constants_of(line);
  detail::small_vector<detail::section_state<T>, detail::usual_sections<T>> states(
      constants.sections.size());
  const auto response =
      detail::sweep(constants, T(2 * pi * frequency), std::span(states.data(), states.size()));
  return {response.amplitude(), response.phase()};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
