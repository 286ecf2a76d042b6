#pragma once
// A gas with two temperatures. Translation and rotation are at T, with a constant heat capacity c.
// The rest of each species' fit, vibration and electronic levels, is at Tv:
//
//   H(T, Tv) = h(Tv) + c (T - Tv).
//
// N₂, O₂ and NO bring Tv towards T by the law of Landau and Teller.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/kinetics.hpp>

#include <vector>

namespace aerometry {

/// The relaxation times. A pair that a set lacks follows Millikan and White.
enum class relaxation_set {
  /// Park, J. Thermophysics and Heat Transfer 7(3), 385, for N₂ and O₂. His fast NO is left out,
  /// since with one Tv it would drain the N₂ too.
  park1993,
  park1993_with_no,  ///< his whole table
  millikan_white     ///< J. Chem. Phys. 39, 3209, for every pair
};

namespace detail {

/// c / R: the heat capacity of translation and rotation.
[[nodiscard]] double rigid_heat_capacity(const species& kind);

// clang-format on

class vibration_model {
 public:
  vibration_model(const gas_mixture& mixture, relaxation_set set);

  /// Each species' cp at fixed Tv, H and s, from its properties at Tv.
  template <real_scalar T>
  [[nodiscard]] per_species<species_properties<T>> properties(
      per_species<species_properties<T>> at_vibrational, const T& temperature,
      const T& vibrational) const {
    const T ratio = vibrational / temperature;
    const T log_ratio = log(ratio);
    for (std::size_t j = 0; j < rigid_.size(); ++j) {
      auto& each = at_vibrational[j];
      each = {T(rigid_[j]), rigid_[j] + (each.enthalpy - rigid_[j]) * ratio,
              each.entropy - rigid_[j] * log_ratio};
    }
    return at_vibrational;
  }

  /// Σ n (cp - c) / R [mol/kg].
  template <real_scalar T>
  [[nodiscard]] T heat_capacity(const per_species<species_properties<T>>& at_vibrational,
                                const per_species<T>& amounts) const {
    T sum(0.0);
    for (std::size_t j = 0; j < rigid_.size(); ++j) {
      sum += amounts[j] * (at_vibrational[j].heat_capacity - rigid_[j]);
    }
    return sum;
  }

  /// The power that goes into vibration, over R T [mol/(kg s)]. `relaxed` are the properties with
  /// all at T, and `actual` those from properties().
  template <real_scalar T>
  [[nodiscard]] T exchange(const per_species<species_properties<T>>& relaxed,
                           const per_species<species_properties<T>>& actual, const T& temperature,
                           const T& density, const per_species<T>& amounts) const {
    const T inverse_root = 1.0 / cbrt(temperature);
    T sum(0.0);
    for (const auto& [own, other, a, b] : collisions_) {
      // p τ = exp(a (T^(-1/3) - b) - 18.42) atm s, where p is the partner's partial pressure.
      sum += amounts[own] * (relaxed[own].enthalpy - actual[own].enthalpy) * amounts[other] *
             exp(18.42 - a * (inverse_root - b));
    }
    constexpr double atmosphere = 101325;
    return sum * density * temperature * (molar_gas_constant / atmosphere);
  }

 private:
  struct collision {
    std::size_t own;
    std::size_t other;
    double a;
    double b;
  };

  per_species<double> rigid_;
  std::vector<collision> collisions_;
};

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/vibration.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
