#pragma once
// Whether the first-order uncertainty of a line holds: the linearity check and Monte Carlo.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

#include <span>
#include <vector>

namespace aerometry {
namespace detail {

/// The equation from a line's parameters to |H|, or its logarithm, and the phase at each frequency,
/// side by side.
[[nodiscard]] inline auto response_equation(const measured_line& line,
                                            std::span<const double> frequencies, bool logarithm) {
  return [&line, frequencies, logarithm](const std::vector<double>& parameters) {
    const std::size_t count = frequencies.size();
    std::vector<double> apart(2 * count);
    sweep_results out{.phase = std::span(apart).last(count)};
    (logarithm ? out.log_amplitude : out.amplitude) = std::span(apart).first(count);
    sweep_frequencies(constants_of(with_parameters(line, parameters)), frequencies, out);
    std::vector<double> results(2 * count);
    for (std::size_t i = 0; i < count; ++i) {
      results[2 * i] = apart[i];
      results[2 * i + 1] = apart[count + i];
    }
    return results;
  };
}

/// The same for |H|, with the inputs of the model's error after the line's own parameters.
[[nodiscard]] inline auto with_model_error(const measured_line& line,
                                           std::span<const double> frequencies) {
  return [theory = response_equation(line, frequencies, false),
          error = line.unexplained.factor(frequencies)](const std::vector<double>& parameters) {
    auto results = theory(parameters);
    const auto& inputs = error.amplitude.inputs();
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      const double change =
          parameters[parameters.size() - inputs.size() + k] - inputs[k].common->value;
      for (std::size_t i = 0; i < error.size(); ++i) {
        results[2 * i] *= 1 + error.amplitude.jacobian()[k][i] * change;
        results[2 * i + 1] += error.phase.jacobian()[k][i] * change;
      }
    }
    return results;
  };
}

/// The arguments of that equation.
[[nodiscard]] measured_list drawn_parameters(const measured_line& line);

}  // namespace detail

/// The linearity check on ln H, so that amplitude and phase are judged together, at up to 256 of
/// the frequencies.
[[nodiscard]] linearity_check check_linearity(const measured_line& line,
                                              const numbers& frequencies);

/// The ends of probabilistically symmetric intervals.
struct band {
  array_1d low;
  array_1d high;
};

/// Monte Carlo coverage intervals of H, with one element for each frequency.
struct response_bands {
  band amplitude;
  band phase;  ///< rad
  std::size_t trials = 0;
  std::size_t rejected = 0;  ///< trials that drew a line that cannot exist
  diagnostic_list warnings{};
};

/// Monte Carlo bands of H. Every frequency sees the same draws, so the bands are smooth.
[[nodiscard]] response_bands monte_carlo(const measured_line& line, const numbers& frequencies,
                                         const monte_carlo_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/validity.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
