#pragma once
// The modified Friedlander wave, p = P (1 − t/t_d) exp(−b t/t_d), with t from the arrival.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_numbers.hpp>

namespace aerometry {

/// An ideal blast wave. Pressures are above the ambient one, and times in s.
template <real_scalar T>
struct friedlander {
  T peak{};      ///< P
  T duration{};  ///< t_d, of the positive phase
  T decay{};     ///< b

  /// At a time after the arrival.
  [[nodiscard]] T pressure(const T& time) const {
    return peak * (1.0 - time / duration) * exp(-decay * time / duration);
  }

  /// P t_d (b − 1 + e^(−b)) / b².
  [[nodiscard]] T positive_impulse() const {
    const T& b = decay;
    // Near 0 the closed form cancels, and the series errs by b⁴/720.
    return peak * duration *
           (abs(b) < 2e-3 ? T(0.5 - b * (1.0 / 6 - b * (1.0 / 24 - b / 120.0)))
                          : T((b + expm1(-b)) / (b * b)));
  }

  /// The lowest pressure of the continued wave, for b > 0. It is a poor guide to a real one.
  [[nodiscard]] T negative_peak() const { return -peak / decay * exp(-1.0 - decay); }
  /// Its impulse after the positive phase, likewise.
  [[nodiscard]] T negative_impulse() const {
    return -peak * duration * exp(-decay) / (decay * decay);
  }

  /// What is left of the wave from this time on, which is one of the same kind.
  [[nodiscard]] friedlander from(const T& time) const {
    return {pressure(time), duration - time, decay * (1.0 - time / duration)};
  }
};

/// Least squares, at times after a fixed arrival that end near the zero crossing. The parameters
/// are correlated, and hold the scatter and the pressures' own errors, but not the error of the
/// shape. A `duration` is held, and not fitted.
[[nodiscard]] friedlander<measured<double>> fit_friedlander(const numbers& times,
                                                            const measured_numbers& pressures,
                                                            std::optional<double> duration = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/friedlander.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
