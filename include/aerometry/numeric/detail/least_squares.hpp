#pragma once
// Non-linear least squares on plain numbers, by Levenberg and Marquardt's method with QR steps.

#include <aerometry/numeric/detail/jacobian.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/error.hpp>

#include <functional>
#include <limits>
#include <numeric>
#include <vector>

namespace aerometry::detail {

struct least_squares_solution {
  std::vector<double> parameters;
  linearisation residuals;  ///< and their Jacobian, at the solution
  double sum_of_squares = 0;
  matrix error_factor;  ///< F, with F Fᵀ the parameters' covariance for unit errors
};

[[nodiscard]] inline double sum_of_squares(const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

/// The QR factors of J step ≈ -r.
[[nodiscard]] inline qr_accumulator gauss_newton_system(const linearisation& residuals) {
  const std::size_t unknowns = residuals.jacobian.columns();
  qr_accumulator system(unknowns);
  std::vector<double> row(unknowns + 1);
  for (std::size_t i = 0; i < residuals.values.size(); ++i) {
    for (std::size_t j = 0; j < unknowns; ++j) {
      row[j] = residuals.jacobian(i, j);
    }
    row[unknowns] = -residuals.values[i];
    system.add_row(row);
  }
  return system;
}

/// The step that minimises |J step + r|² + damping |scales step|².
[[nodiscard]] inline std::vector<double> damped_step(qr_accumulator system,
                                                     const std::vector<double>& scales,
                                                     double damping) {
  for (std::size_t j = 0; j < scales.size(); ++j) {
    std::vector<double> row(scales.size() + 1, 0.0);
    row[j] = std::sqrt(damping) * (scales[j] > 0 ? scales[j] : 1.0);
    system.add_row(row);
  }
  return system.solution();
}

using residual_function = std::function<linearisation(const std::vector<double>&)>;

/// Minimises the sum of squared residuals from `guess`. A trial point at which `residuals` throws
/// input_error, or is not finite, counts as uphill.
[[nodiscard]] inline least_squares_solution minimise_squares(const residual_function& residuals,
                                                             const std::vector<double>& guess) {
  const std::size_t unknowns = guess.size();
  least_squares_solution best{guess, residuals(guess), 0, {}};
  best.sum_of_squares = sum_of_squares(best.residuals.values);
  if (!std::isfinite(best.sum_of_squares)) {
    fail<solve_error>("the model is not finite at the first guess");
  }
  // Moves to the step's point if the sum of squares is lower there.
  const auto try_step = [&](const std::vector<double>& step) {
    auto trial = best.parameters;
    std::transform(trial.begin(), trial.end(), step.begin(), trial.begin(), std::plus<>());
    try {
      auto next = residuals(trial);
      const double sum = sum_of_squares(next.values);
      if (sum < best.sum_of_squares) {
        best = {std::move(trial), std::move(next), sum, {}};
        return true;
      }
    } catch (const input_error&) {
      return false;
    }
    return false;
  };

  constexpr int max_iterations = 500;
  std::vector<double> scales(unknowns, 0.0);
  // Relative to the squared column norms, so the first step is nearly Gauss and Newton's. It moves
  // by Marquardt's factor of 10: down after a success, up after a failure.
  double damping = 1e-4;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const auto system = gauss_newton_system(best.residuals);
    double signal = 0;  // the size of the terms that the residuals are differences of
    for (std::size_t j = 0; j < unknowns; ++j) {
      scales[j] = std::max(scales[j], system.column_norm(j));
      signal += system.column_norm(j) * std::abs(best.parameters[j]);
    }
    // The part of the residual that a step could still remove.
    const double reducible = system.column_norm(unknowns);
    const double length = std::sqrt(best.sum_of_squares);
    bool moved = false;
    // Converged when a step could remove only 1e-9 of the residual, which would lower the sum of
    // squares by less than rounding; or, for data that the model fits exactly, when the residual is
    // the rounding of the signal. At a damping of 1e12 the step is too short to make progress. The
    // floor only keeps the damping from reaching 0, from where it could not grow.
    while (reducible > 1e-9 * length + 1e-15 * signal && !moved && damping < 1e12) {
      moved = try_step(damped_step(system, scales, damping));
      damping = moved ? std::max(damping / 10, 1e-30) : damping * 10;
    }
    if (moved) {
      continue;
    }
    if (const auto index = system.first_undetermined(); index < unknowns) {
      fail<solve_error>("the data do not determine parameter ", index + 1, " of ", unknowns,
                        ": it has no effect, or the same effect as the others");
    }
    // Rounding in the model can stop the descent early. That is accepted, by choice, if the step
    // left is 1e-3 of the residual: for n points, sqrt(n) / 1000 of the parameters' uncertainty.
    if (!(reducible <= 1e-3 * length + 1e-12 * signal)) {
      fail<solve_error>(
          "the fit stalled before a minimum; a parameter may be at the edge of its "
          "range, or the first guess too far off");
    }
    best.error_factor = system.inverse_factor();
    return best;
  }
  fail<solve_error>("the fit did not converge in ", max_iterations, " iterations");
}

}  // namespace aerometry::detail
