#pragma once
// Newton's iteration on plain numbers, for every solver of the library. A solver supplies its
// equations and says when it has converged; the steps, their damping and the failures are here.

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/dual.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>

namespace aerometry::detail {

/// N equations that were evaluated on duals of their N unknowns.
template <std::size_t N>
[[nodiscard]] linearised<std::array<double, N>> linearised_from(
    const std::array<dual<double, N>, N>& equations) {
  linearised<std::array<double, N>> result{{}, matrix(N, N)};
  for (std::size_t i = 0; i < N; ++i) {
    result.values[i] = equations[i].value();
    for (std::size_t j = 0; j < N; ++j) {
      result.jacobian(i, j) = equations[i].derivative(j);
    }
  }
  return result;
}

/// What a solver makes of the full Newton step.
struct step_verdict {
  bool converged = false;  ///< the step is the last one needed
  double fraction = 1;     ///< of the step to try first; 0 gives up
};

enum class newton_end { converged, singular, stalled, too_many_steps };

struct newton_result {
  newton_end end;
  int steps;
  lu_factors factors;  ///< of the last Jacobian, for the implicit-function theorem

  [[nodiscard]] bool converged() const { return end == newton_end::converged; }
};

/// The `is_progress` of a solver that takes every step as it comes.
struct undamped {};

/// Moves x to a root.
/// - equations(x) returns a `linearised`. It may restate x in other unknowns of the same number.
/// - judge(equations at x, step, iteration) returns a `step_verdict` on the move to x - step.
/// - is_progress(correction, step, halvings) tells whether to accept a trial point, from the step
///   that the old Jacobian would take there (Deuflhard's affine-invariant test). If not, the move
///   is halved.
template <class Vector, class Equations, class Judge, class Progress = undamped>
[[nodiscard]] newton_result newton_iterate(Vector& x, int max_steps, const Equations& equations,
                                           const Judge& judge, const Progress& is_progress = {}) {
  constexpr int max_halvings = 40;  // 1e-12 of the step, where only rounding is left
  auto current = equations(x);
  for (int iteration = 0; iteration < max_steps; ++iteration) {
    lu_factors factors(current.jacobian);
    const auto correction_for = [&factors](Vector values) {
      factors.solve(values);
      return values;
    };
    const Vector step = correction_for(current.values);
    if (factors.singular() ||
        !std::all_of(step.begin(), step.end(), [](double dx) { return std::isfinite(dx); })) {
      return {newton_end::singular, iteration, {}};
    }
    auto [converged, fraction] = judge(std::as_const(current), step, iteration);
    const Vector start = x;
    for (int halvings = 0;; ++halvings, fraction /= 2) {
      if (fraction == 0 || halvings > max_halvings) {
        x = start;
        return {newton_end::stalled, iteration, {}};
      }
      for (std::size_t i = 0; i < x.size(); ++i) {
        x[i] = start[i] - fraction * step[i];
      }
      if (converged) {
        return {newton_end::converged, iteration + 1, std::move(factors)};
      }
      current = equations(x);
      if constexpr (!std::same_as<Progress, undamped>) {
        if (!is_progress(correction_for(current.values), step, halvings)) {
          continue;
        }
      }
      break;
    }
  }
  return {newton_end::too_many_steps, max_steps, {}};
}

}  // namespace aerometry::detail
