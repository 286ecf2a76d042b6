#pragma once
// What the misses of a fitted step show: a finite rise, hum and a second mode. Each is
// tried as further columns of the fit's Jacobian, so none needs another iteration.

#include <aerometry/numeric/detail/least_squares.hpp>

#include <optional>
#include <span>
#include <vector>

namespace aerometry::detail {

/// How the parameters of a fit move when a term is added to its model.
struct parameter_shifts {
  std::vector<double> shifts;
  std::vector<double> errors;  ///< of the shifts, which are independent of the fit's own errors
};

/// For the term `rise`, and for a slow change that runs through the step, such as mains hum. That
/// is a polynomial over the window, of the lowest degree that leaves only noise.
[[nodiscard]] parameter_shifts shifts_by_misfits(const least_squares_solution& fit,
                                                 std::span<const double> rise);

/// Ringing that the misses of a free decay still hold.
struct further_mode {
  double frequency = 0;  ///< cycles per sample
  double amplitude = 0;  ///< at the start of the decay
};

/// The strongest from half the fitted `frequency` up, if it is beyond chance.
[[nodiscard]] std::optional<further_mode> mode_in_misses(const least_squares_solution& decay,
                                                         double frequency);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/step_misfits.inl>
#endif
