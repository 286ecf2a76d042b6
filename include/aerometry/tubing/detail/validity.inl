#pragma once
// The bodies of tubing/validity.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/nearby_response.hpp>
#include <aerometry/tubing/validity.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::detail {

[[nodiscard]] inline std::vector<double> side_by_side(const std::vector<double>& first,
                                                      const std::vector<double>& second) {
  std::vector<double> both(2 * first.size());
  for (std::size_t i = 0; i < first.size(); ++i) {
    both[2 * i] = first[i];
    both[2 * i + 1] = second[i];
  }
  return both;
}

AEROMETRY_INLINE void drawn_response::fill(const std::vector<double>& parameters,
                                           std::span<double> amplitude,
                                           std::span<double> phase) const {
  sweep_frequencies(constants_of(with_parameters(*line_, parameters)), frequencies_,
                    {.amplitude = amplitude, .phase = phase});
  const auto& inputs = error_.amplitude.inputs();
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    const double change =
        parameters[parameters.size() - inputs.size() + k] - inputs[k].common->value;
    for (std::size_t i = 0; i < amplitude.size(); ++i) {
      amplitude[i] *= 1 + error_.amplitude.jacobian()[k][i] * change;
    }
    for (std::size_t i = 0; i < phase.size(); ++i) {
      phase[i] += error_.phase.jacobian()[k][i] * change;
    }
  }
}

AEROMETRY_INLINE std::vector<double> drawn_response::amplitudes(
    const std::vector<double>& parameters) const {
  std::vector<double> amplitude(frequencies_.size());
  fill(parameters, amplitude, {});
  return amplitude;
}

AEROMETRY_INLINE std::vector<double> drawn_response::operator()(
    const std::vector<double>& parameters) const {
  std::vector<double> amplitude(frequencies_.size());
  auto phase = amplitude;
  fill(parameters, amplitude, phase);
  return side_by_side(amplitude, phase);
}

AEROMETRY_INLINE measured_list drawn_parameters(const measured_line& line) {
  auto parameters = parameters_of(line);
  for (const auto error = line.unexplained.factor({0.0});
       const auto& input : error.amplitude.inputs()) {
    parameters.push_back(quantity_of(input.common));
  }
  return parameters;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE linearity_check check_linearity(const measured_line& line,
                                                 const numbers& frequencies) {
  std::vector<double> chosen;
  for (std::size_t i = 0; i < frequencies.size(); i += frequencies.size() / 257 + 1) {
    detail::require_frequency(frequencies[i]);
    if (frequencies[i] > 0) {
      chosen.push_back(frequencies[i]);
    }
  }
  const auto parameters = detail::parameters_of(line);
  const auto whole = [&](const std::vector<double>& point) {
    std::vector<double> log_amplitude(chosen.size());
    auto phase = log_amplitude;
    detail::sweep_frequencies(detail::constants_of(detail::with_parameters(line, point)), chosen,
                              {.log_amplitude = log_amplitude, .phase = phase});
    return detail::side_by_side(log_amplitude, phase);
  };
  const detail::nearby_response nearby(nominal(line), chosen);
  const auto equation = [&](const std::vector<double>& point) {
    auto results = nearby(point);
    return results ? std::move(*results) : whole(point);
  };
  return detail::plain_model{equation, parameters}.check_linearity(
      {.group_size = 2, .least_size = 1});
}

AEROMETRY_INLINE response_bands monte_carlo(const measured_line& line, const numbers& frequencies,
                                            const monte_carlo_options& options) {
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
        detail::plain_model{detail::drawn_response(line, some), parameters}.simulate(
            2 * some.size(), run);
    for (std::size_t i = 0; i < results.size(); ++i) {
      auto& target = i % 2 == 0 ? bands.amplitude : bands.phase;
      target.low(first + i / 2) = intervals[i].low;
      target.high(first + i / 2) = intervals[i].high;
    }
    bands.trials = std::max(bands.trials, results[0].trials);
    bands.rejected = std::max(bands.rejected, results[0].rejected);
    bands.warnings.merge(warnings);
  }
  return bands;
}

}  // namespace aerometry
