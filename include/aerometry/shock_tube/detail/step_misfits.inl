#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/step_misfits.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <array>
#include <cmath>
#include <complex>
#include <span>

namespace aerometry::detail {

/// The fit with `count` more terms, linear about its solution. `terms(i, columns)` gives their
/// values for sample i, in order. The parameters are the changes, and then the terms' weights.
template <class Terms>
[[nodiscard]] least_squares_solution with_terms(const least_squares_solution& fit,
                                                std::size_t count, Terms terms) {
  const auto& [misses, jacobian] = fit.residuals;
  const std::size_t own = jacobian.columns();
  matrix columns(misses.size(), own + count);
  qr_accumulator problem(own + count);
  std::vector<double> row(own + count + 1);
  for (std::size_t i = 0; i < misses.size(); ++i) {
    for (std::size_t j = 0; j < own; ++j) {
      row[j] = jacobian(i, j);
    }
    terms(i, std::span(row).subspan(own, count));
    std::copy_n(row.begin(), own + count, &columns(i, 0));
    row.back() = -misses[i];
    problem.add_row(row);
  }
  if (problem.first_undetermined() < own + count) {
    return {.parameters = std::vector<double>(own + count),
            .residuals = {misses, {}},
            .sum_of_squares = fit.sum_of_squares,
            .error_factor = fit.error_factor};
  }
  least_squares_solution wider{problem.solution(), {misses, {}}, 0, problem.inverse_factor()};
  for (std::size_t i = 0; i < misses.size(); ++i) {
    wider.residuals.values[i] +=
        std::inner_product(wider.parameters.begin(), wider.parameters.end(), &columns(i, 0), 0.0);
  }
  wider.sum_of_squares = sum_of_squares(wider.residuals.values);
  return wider;
}

[[nodiscard]] inline double dof_of(const least_squares_solution& fit) {
  return static_cast<double>(fit.residuals.values.size()) -
         static_cast<double>(fit.parameters.size());
}

/// The variance of independent noise that would move a fit as its misses do.
[[nodiscard]] inline double noise_variance(const least_squares_solution& fit) {
  return fit.sum_of_squares / dof_of(fit) * square(correlation_widening(fit.residuals.values));
}

/// Whether the further terms of `wider` explain more than noise lets them, but for `chance`.
[[nodiscard]] inline bool explains_more(const least_squares_solution& wider,
                                        const least_squares_solution& fit, double chance) {
  return dof_of(wider) > 0 &&
         is_misfit((fit.sum_of_squares - wider.sum_of_squares) / noise_variance(wider),
                   dof_of(fit) - dof_of(wider), chance);
}

AEROMETRY_INLINE parameter_shifts shifts_by_misfits(const least_squares_solution& fit,
                                                    std::span<const double> rise) {
  const auto count = static_cast<double>(fit.residuals.values.size());
  const auto with_degree = [&](std::size_t degree) {
    return with_terms(fit, 1 + degree, [&](std::size_t i, std::span<double> terms) {
      terms[0] = rise[i];
      const double x = 2 * static_cast<double>(i) / (count - 1) - 1;
      double last = 1;
      double next = x;
      for (double& each : terms.subspan(1)) {  // Chebyshev's polynomials
        each = std::exchange(next, 2 * x * next - last);
        last = each;
      }
    });
  };
  // Degree 2 holds hum too weak to be seen, and 16 about four periods. More of them average out.
  auto best = with_degree(2);
  for (const std::size_t degree : {4U, 8U, 16U}) {
    constexpr double chance = 0.05;  // for each degree
    if (auto wider = with_degree(degree); explains_more(wider, best, chance)) {
      best = std::move(wider);
    }
  }
  const auto variance = [](const matrix& factor, std::size_t j) {
    double sum = 0;
    for (std::size_t k = 0; k < factor.columns(); ++k) {
      sum += square(factor(j, k));
    }
    return sum;
  };
  parameter_shifts found;
  const double noise = dof_of(best) > 0 ? noise_variance(best) : 0.0;
  for (std::size_t j = 0; j < fit.parameters.size(); ++j) {
    const double growth = variance(best.error_factor, j) - variance(fit.error_factor, j);
    found.shifts.push_back(best.parameters[j]);
    found.errors.push_back(std::sqrt(std::max(growth, 0.0) * noise));
  }
  return found;
}

AEROMETRY_INLINE std::optional<further_mode> mode_in_misses(const least_squares_solution& decay,
                                                            double frequency) {
  // Light and moderate damping. Frequencies are tried half the width of a resonance apart.
  constexpr std::array dampings{0.025, 0.1};
  constexpr double highest = 0.4;  // cycles per sample
  const auto& misses = decay.residuals.values;
  // A ringing is z^i. The one that is most like the misses is then fitted.
  std::complex<double> best;
  double best_match = 0;
  double tries = 0;
  for (const double damping : dampings) {
    for (double cycles = frequency / 2; cycles < highest; cycles *= 1 + damping, ++tries) {
      const auto z = std::exp(2 * pi * cycles * std::complex(-damping, 1.0));
      const auto count = std::min(misses.size(), static_cast<std::size_t>(1 / (damping * cycles)));
      std::complex<double> sum;
      for (std::size_t i = count; i-- > 0;) {
        sum = sum * z + misses[i];
      }
      const double squares = (1 - std::pow(std::norm(z), count)) / (1 - std::norm(z));
      if (const double match = std::norm(sum) / squares; match > best_match) {
        best_match = match;
        best = z;
      }
    }
  }
  // The two further terms, i z^i, let its frequency and its damping settle.
  const auto wider = with_terms(
      decay, 4, [best, power = std::complex(1.0)](std::size_t i, std::span<double> terms) mutable {
        const auto age = static_cast<double>(i);
        std::ranges::copy(
            std::array{power.real(), power.imag(), age * power.real(), age * power.imag()},
            terms.begin());
        power *= best;
      });
  if (best_match == 0 || !explains_more(wider, decay, rare_chance / tries)) {
    return std::nullopt;
  }
  const auto weights = std::span(wider.parameters).last(4);
  return further_mode{std::arg(best) / (2 * pi), std::hypot(weights[0], weights[1])};
}

}  // namespace aerometry::detail
