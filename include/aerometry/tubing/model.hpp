#pragma once
// Bergh and Tijdeman's model (McCarthy and Jones 2019, Eq. 2), written as a chain of two-ports.
//
// A tube has a series impedance z and a shunt admittance y, and with θ = sqrt(z y) = φL it links
// pressure and volume flow at its ends by
//
//   p_in = cosh θ p_out + z (sinh θ / θ) Q_out,   Q_in = y (sinh θ / θ) p_out + cosh θ Q_out.
//
// A volume adds the admittance iωV(σ + 1/k)/p. Every term is scaled by exp(-θ), so nothing
// overflows, and the Σθ taken out is most of the attenuation and of the lag.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/bessel.hpp>
#include <aerometry/numeric/detail/pack_math.hpp>
#include <aerometry/numeric/simd.hpp>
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

/// All that the model needs of a tube and its volume. None of it depends on frequency.
template <class T>
struct section_constants {
  T resistance;         ///< μ L / (π R⁴)
  T compliance;         ///< π R² L / p
  T viscous_time;       ///< R² ρ / μ; times ω, the squared shear number (Eq. 28)
  T thermal_time;       ///< Pr times that
  T volume_compliance;  ///< V (σ + 1/k) / p
};

template <class T>
struct line_constants {
  std::vector<section_constants<T>> sections;
  T thermal_factor;  ///< (γ - 1) / γ
  T filter_time_constant;
};

template <real_scalar T>
[[nodiscard]] line_constants<T> constants_of(const pressure_line<T>& line) {
  line.validate();
  const auto& ambient = line.ambient;
  const T viscosity = ambient.viscosity();
  const T inverse_diffusivity = ambient.density() / viscosity;
  const T prandtl = ambient.prandtl_number();
  require(prandtl > 0.0, "the gas property fits give a Prandtl number of ", value_of(prandtl),
          " at ", value_of(ambient.pressure), " Pa and ", value_of(ambient.temperature),
          " K; describe the gas as a custom_gas");
  line_constants<T> constants{
      {}, 1.0 - 1.0 / ambient.heat_capacity_ratio(), line.filter_time_constant};
  constants.sections.reserve(line.tubes.size());
  for (const auto& [length, radius, end] : line.tubes) {
    const T radius_squared = square(radius);
    const T viscous_time = radius_squared * inverse_diffusivity;
    constants.sections.push_back(
        {viscosity * length / (pi * square(radius_squared)),
         pi * radius_squared * length / ambient.pressure, viscous_time, viscous_time * prandtl,
         end.size * (end.diaphragm_factor + 1.0 / end.polytropic_index) / ambient.pressure});
  }
  return constants;
}

/// One section at one frequency; the backward sweep for the gradient reads it again.
template <real_scalar T>
struct section_state {
  complex<T> viscous_ratio;     ///< e at the shear number
  complex<T> thermal_ratio;     ///< e at the shear number times sqrt(Pr)
  complex<T> thermal_inverse;   ///< 1 / profile_factor there
  complex<T> stiffness;         ///< 1/n (Eq. 30)
  complex<T> impedance;         ///< z
  complex<T> admittance;        ///< y
  complex<T> propagation;       ///< θ
  complex<T> echo;              ///< exp(-2θ)
  complex<T> shape;             ///< exp(-θ) sinh θ / θ
  complex<T> load;              ///< Q/p at the far end, the volume included
  complex<T> transmission;      ///< exp(θ) p_out / p_in
  complex<T> input_admittance;  ///< Q/p at the near end
};

template <real_scalar T>
[[nodiscard]] complex<T> times_i(const complex<T>& z, const T& factor) {
  return {-z.imag() * factor, z.real() * factor};
}

/// -i s² J₀(α)/J₂(α). It is 8 for Poiseuille flow, and tends to i s² for a flat profile.
template <real_scalar T>
[[nodiscard]] complex<T> profile_factor(const T& shear_squared, const complex<T>& ratio) {
  return {8.0 + 2.0 * ratio.real(), shear_squared + 2.0 * ratio.imag()};
}

/// z and y (Eqs. 28-30).
template <real_scalar T, class C>
void set_line_parameters(section_state<T>& state, const section_constants<C>& section,
                         const C& thermal_factor, const T& omega) {
  const T viscous = omega * section.viscous_time;
  const T thermal = omega * section.thermal_time;
  state.viscous_ratio = bessel_ratio(viscous);
  state.thermal_ratio = bessel_ratio(thermal);
  state.thermal_inverse = reciprocal(profile_factor(thermal, state.thermal_ratio));
  state.stiffness = 1.0 - times_i(state.thermal_inverse, T(thermal * thermal_factor));
  state.impedance = profile_factor(viscous, state.viscous_ratio) * section.resistance;
  state.admittance = times_i(state.stiffness, T(omega * section.compliance));
}

/// θ (Eq. 29), with the root that decays along the tube.
template <real_scalar T>
void set_propagation(section_state<T>& state) {
  const complex<T> squared = state.impedance * state.admittance;
  const auto still = norm(squared) < T(1e-280);  // 0 Hz, where the limits below are taken
  const T size = select(still, T(1.0), norm(squared));
  const T inverse_modulus = one_over_root(size);
  // θ² has a positive imaginary part and is never near the positive real axis, so nothing cancels.
  const T lag_squared = 0.5 * (size * inverse_modulus - squared.real());
  const T inverse_lag = select(still, T(0.0), one_over_root(lag_squared));
  state.propagation = {0.5 * squared.imag() * inverse_lag, lag_squared * inverse_lag};
  state.shape = conj(state.propagation) * (0.5 * inverse_modulus);
}

/// exp(-2θ) and the shape, without cancellation for a small θ.
template <real_scalar T>
void set_echo(section_state<T>& state) {
  const T decay_less_one = expm1(-2.0 * state.propagation.real());
  const T twice_decay = 2.0 * (decay_less_one + 1.0);
  const auto [sine, cosine] = sine_and_cosine(state.propagation.imag());
  const complex<T> loss(twice_decay * sine * sine - decay_less_one, twice_decay * sine * cosine);
  state.echo = 1.0 - loss;
  state.shape =
      select_complex(state.propagation.real() == T(0.0), complex<T>(T(1.0)), state.shape * loss);
}

/// A product of factors that each turn by less than 180°, and the whole turns that it has made.
template <real_scalar T>
class winding_product {
 public:
  void multiply(const complex<T>& factor) {
    const auto was_below = product_.imag() < T(0.0);
    product_ *= factor;
    const auto is_below = product_.imag() < T(0.0);
    const auto passed_upwards = !was_below && is_below && factor.imag() > T(0.0);
    const auto passed_downwards = was_below && !is_below && factor.imag() < T(0.0);
    exponent_ += complex<T>(T(0.0), select(passed_upwards, T(2 * pi), T(0.0)) -
                                        select(passed_downwards, T(2 * pi), T(0.0)));
    if (const auto faint = norm(product_) < T(1e-100); any(faint)) [[unlikely]] {
      const T scale = select(faint, T(abs(product_.real()) + abs(product_.imag())), T(1.0));
      product_ /= scale;
      exponent_ += log(scale);
    }
  }
  /// Multiplies by exp(-θ).
  void delay(const complex<T>& theta) { exponent_ -= theta; }

  [[nodiscard]] T amplitude() const { return sqrt(norm(product_)) * exp(exponent_.real()); }
  [[nodiscard]] complex<T> value() const {
    const auto [sine, cosine] = sine_and_cosine(exponent_.imag());
    return product_ * complex<T>(cosine, sine) * exp(exponent_.real());
  }
  [[nodiscard]] T log_amplitude() const { return 0.5 * log(norm(product_)) + exponent_.real(); }
  [[nodiscard]] T phase() const { return arg(product_) + exponent_.imag(); }

 private:
  complex<T> product_{T(1.0)};
  complex<T> exponent_;
};

template <real_scalar T, class C>
[[nodiscard]] complex<T> filter_response(const C& time_constant, const T& omega) {
  return reciprocal(complex<T>(T(1.0), omega * time_constant));
}

/// H at the angular frequency ω, from the transducer back to the tap. `states` has one element for
/// each section, and `end_load` is the admittance of what follows the last. Short loops over the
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
  for (auto& state : states) {
    set_echo(state);
  }
  winding_product<T> response;
  if (line.filter_time_constant > 0.0) {
    response.multiply(filter_response(line.filter_time_constant, omega));
  }
  complex<T> beyond = end_load;
  for (std::size_t j = states.size(); j-- > 0;) {
    auto& state = states[j];
    const complex<T> mean = 0.5 * (1.0 + state.echo);  // exp(-θ) cosh θ
    state.load = {beyond.real(), beyond.imag() + omega * line.sections[j].volume_compliance};
    state.transmission = reciprocal(mean + state.impedance * state.shape * state.load);
    beyond = (state.admittance * state.shape + mean * state.load) * state.transmission;
    state.input_admittance = beyond;
    response.multiply(state.transmission);
    response.delay(state.propagation);
  }
  return response;
}

}  // namespace detail

/// H at one frequency [Hz], as an ordinary reduction equation for use in your own.
template <real_scalar T>
[[nodiscard]] amplitude_and_phase<T> line_response(const pressure_line<T>& line,
                                                   const std::type_identity_t<T>& frequency) {
  detail::require_non_negative(frequency, "the frequency");
  std::vector<detail::section_state<T>> states(line.tubes.size());
  const auto response =
      detail::sweep(detail::constants_of(line), T(2 * pi * frequency), std::span(states));
  return {response.amplitude(), response.phase()};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
