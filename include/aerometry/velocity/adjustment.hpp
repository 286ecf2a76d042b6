#pragma once
// Three pressures are measured where two would do, and must satisfy P - P₀ - ΔP = 0 (Babin et al.
// 2018, Eq. 4). Least squares shares the residual out among them.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/instrument.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <vector>

namespace aerometry {

/// The three differences between the atmospheric, the static and the total pressure.
template <class T>
struct redundant_pressures {
  T static_depression{};  ///< P, atmospheric minus static [Pa]
  T total_depression{};   ///< P₀, atmospheric minus total [Pa]
  T dynamic_pressure{};   ///< ΔP, total minus static [Pa]
};

/// The pressures with a third of the residual taken from each, so that they agree (Eq. 5).
template <real_scalar T>
[[nodiscard]] redundant_pressures<T> adjust(const redundant_pressures<T>& read) {
  const T third = (read.static_depression - read.total_depression - read.dynamic_pressure) / 3.0;
  return {read.static_depression - third, read.total_depression + third,
          read.dynamic_pressure + third};
}

/// The paper's pair of sensors (§2), as one instrument with three ranges that end at 100, 630 and
/// 2500 Pa. Their errors are 95 % limits with a factor of 1.96 (Eq. 8).
[[nodiscard]] instrument tsagi_pressure_sensor(const std::string& name);

/// The result of adjust_pressures, in Pa, with one element for each row.
struct adjusted_pressures {
  measured_array static_depression;
  measured_array dynamic_pressure;  ///< correlated with the other, which Eq. 8 omits
  array_1d residual;                ///< P - P₀ - ΔP as read
  std::vector<bool> inconsistent;   ///< whether a row's residual is over 3 standard uncertainties
  diagnostic_list warnings{};
};

/// Eqs. 5, 6 and 8, for single readings or a log. The residual's size is one more random error.
[[nodiscard]] adjusted_pressures adjust_pressures(const redundant_pressures<per_row>& read);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/velocity/detail/adjustment.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
