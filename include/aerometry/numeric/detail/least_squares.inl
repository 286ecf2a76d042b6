#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/least_squares.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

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

AEROMETRY_INLINE least_squares_solution minimise_squares(const residual_function& residuals,
                                                         const std::vector<double>& guess,
                                                         const descent& manner) {
  const std::size_t unknowns = guess.size();
  least_squares_solution best{guess, residuals(guess), 0, {}};
  best.sum_of_squares = sum_of_squares(best.residuals.values);
  if (!std::isfinite(best.sum_of_squares) || !best.residuals.jacobian.is_finite()) {
    fail<solve_error>("the model is not finite at the first guess, or has no slope there");
  }
  // Moves to the step's point if the sum of squares is lower there.
  const auto try_step = [&](const std::vector<double>& step) {
    auto trial = best.parameters;
    std::transform(trial.begin(), trial.end(), step.begin(), trial.begin(), std::plus<>());
    linearisation next;
    if (!stays_in_domain([&] { next = residuals(trial); }) ||
        !(sum_of_squares(next.values) < best.sum_of_squares) || !next.jacobian.is_finite()) {
      return false;
    }
    const double sum = sum_of_squares(next.values);
    best = {std::move(trial), std::move(next), sum, {}};
    return true;
  };

  std::vector<double> scales(unknowns, 0.0);
  double damping = manner.damping;
  for (int iteration = 0; iteration < manner.max_iterations; ++iteration) {
    const auto system = gauss_newton_system(best.residuals);
    double signal = 0;  // the size of the terms that the residuals are differences of
    for (std::size_t j = 0; j < unknowns; ++j) {
      scales[j] = std::max(scales[j], system.column_norm(j));
      signal += system.column_norm(j) * std::abs(best.parameters[j]);
    }
    for (std::size_t j = 0; j < unknowns && manner.relative; ++j) {
      const double size = std::max(std::abs(best.parameters[j]), 0.1 * std::abs(guess[j]));
      scales[j] = size > 0 ? std::sqrt(best.sum_of_squares) / size : scales[j];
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
      damping = moved ? std::max(damping / 3, 1e-30) : damping * 4;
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
  fail<solve_error>("the fit did not converge in ", manner.max_iterations, " iterations");
}

AEROMETRY_INLINE least_squares_solution minimise_squares_persistently(
    const residual_function& residuals, const std::vector<double>& guess) {
  try {
    return minimise_squares(residuals, guess);
  } catch (const solve_error&) {
    // A long curved valley takes thousands of steps, which only a small problem can afford.
    const auto size = static_cast<double>(residuals(guess).values.size());
    return minimise_squares(residuals, guess,
                            {1, true, static_cast<int>(std::clamp(2e6 / size, 50.0, 2e4))});
  }
}

AEROMETRY_INLINE least_squares_solution solve_linear(const residual_function& residuals,
                                                     std::vector<double> parameters) {
  least_squares_solution best{{}, residuals(parameters), 0, {}};
  for (int step = 0; step < 2; ++step) {
    const auto system = gauss_newton_system(best.residuals);
    require(system.first_undetermined() == parameters.size(), "the values of x do not determine ",
            parameters.size(),
            " parameters: too few differ, or one predictor follows from the others");
    const auto change = system.solution();
    std::transform(parameters.begin(), parameters.end(), change.begin(), parameters.begin(),
                   std::plus<>());
    best.residuals = residuals(parameters);
    best.error_factor = system.inverse_factor();
  }
  best.parameters = std::move(parameters);
  best.sum_of_squares = sum_of_squares(best.residuals.values);
  return best;
}

}  // namespace aerometry::detail
