#pragma once
// The bodies of tubing/validity.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/nearby_response.hpp>
#include <aerometry/tubing/validity.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::detail {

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
  const auto whole = detail::response_equation(line, chosen, true);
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
        detail::plain_model{detail::with_model_error(line, some), parameters}.simulate(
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
