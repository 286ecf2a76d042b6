#pragma once
// The functions in the model of a line, in forms that neither overflow nor cancel, have no branch,
// and hold at 0 Hz. θ is the φL of the paper. Its hyperbolic functions are scaled by exp(-θ).

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/bessel.hpp>
#include <aerometry/numeric/detail/pack_math.hpp>

namespace aerometry::detail {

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
  complex<T> wall_share;        ///< F of the volume, if its walls take heat
  complex<T> effect;            ///< ∂ln H/∂Y at the far end, which the backward sweep sets

  [[nodiscard]] complex<T> cosh() const { return 0.5 * (1.0 + echo); }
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

/// F = 3 (x coth x - 1) / x² at x² = i u: how far the gas in a sphere keeps the temperature of its
/// wall (Daniels, JASA 19, 569, 1947; second-hand). Then 1/k = (1 + (γ - 1) F) / γ.
template <real_scalar T>
[[nodiscard]] complex<T> wall_share(const T& u) {
  const auto is_slow = u < T(0.01);  // where the closed form cancels
  const T safe = select(is_slow, T(1.0), u);
  const T part = sqrt(0.5 * safe);  // the real and the imaginary one of x
  const auto [sine, cosine] = sine_and_cosine(T(2.0 * part));
  const complex<T> echo = complex<T>(cosine, -sine) * T(exp(-2.0 * part));
  const complex<T> x_coth_x =
      complex<T>(part, part) * (1.0 + echo) * reciprocal(complex<T>(1.0 - echo));
  const T u2 = u * u;
  return select_complex(
      is_slow,
      complex<T>(1.0 - u2 * (2.0 / 315 - u2 * (2.0 / 31185)), u * (u2 / 1575.0 - 1.0 / 15)),
      times_i(complex<T>(1.0 - x_coth_x), T(3.0 / safe)));
}

/// θ = sqrt(z y), with the root that decays along the tube.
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

}  // namespace aerometry::detail
