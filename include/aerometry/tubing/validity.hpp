#pragma once
// Whether the first-order uncertainty of a line holds: the linearity check and Monte Carlo.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/detail/nearby_response.hpp>
#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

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
[[nodiscard]] inline measured_list drawn_parameters(const measured_line& line) {
  auto parameters = parameters_of(line);
  for (const auto error = line.unexplained.factor({0.0});
       const auto& input : error.amplitude.inputs()) {
    parameters.push_back(quantity_of(input.common));
  }
  return parameters;
}

}  // namespace detail

/// The linearity check on ln H, so that amplitude and phase are judged together, at up to 256 of
/// the frequencies.
[[nodiscard]] inline linearity_check check_linearity(const measured_line& line,
                                                     const numbers& frequencies) {
  std::vector<double> chosen;
  for (std::size_t i = 0; i < frequencies.size(); i += frequencies.size() / 257 + 1) {
    detail::require_frequency(frequencies[i]);
    if (frequencies[i] > 0) {
      chosen.push_back(frequencies[i]);
    }
  }
  const auto parameters = detail::parameters_of(line);
  const auto whole = detail::response_equation(line, chosen, true);
  const detail::nearby_response nearby(nominal(line), chosen);
  const auto equation = [&](const std::vector<double>& point) {
    auto results = nearby(point);
    return results ? std::move(*results) : whole(point);
  };
  return detail::plain_model{equation, parameters}.check_linearity(
      {.group_size = 2, .least_size = 1});
}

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
  warning_list warnings{};
};

/// Monte Carlo bands of H. Every frequency sees the same draws, so the bands are smooth.
[[nodiscard]] inline response_bands monte_carlo(const measured_line& line,
                                                const numbers& frequencies,
                                                const monte_carlo_options& options = {}) {
  line.validate();
  std::for_each(frequencies.begin(), frequencies.end(), detail::require_frequency);
  const std::size_t count = frequencies.size();
  const auto empty = detail::unset_array(count);
  response_bands bands{{empty, empty}, {empty, empty}};
  const auto parameters = detail::drawn_parameters(line);
  // Frequencies go in groups, to keep the samples near 250 MB.
  const std::size_t group =
      std::clamp<std::size_t>(16'000'000 / std::max<std::size_t>(options.trials, 1), 1, 256);
  for (std::size_t first = 0; first < count; first += group) {
    const auto some = frequencies.span().subspan(first, std::min(group, count - first));
    auto run = options;
    run.progress = detail::partial_progress(options.progress, first, some.size(), count);
    const auto [results, intervals, warnings] =
        detail::plain_model{detail::with_model_error(line, some), parameters}.simulate(
            2 * some.size(), run);
    for (std::size_t i = 0; i < results.size(); ++i) {
      auto& target = i % 2 == 0 ? bands.amplitude : bands.phase;
      target.low(first + i / 2) = intervals[i].low;
      target.high(first + i / 2) = intervals[i].high;
    }
    bands.trials = std::max(bands.trials, results[0].trials);
    bands.rejected = std::max(bands.rejected, results[0].rejected);
    merge_warnings(bands.warnings, warnings);
  }
  return bands;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
