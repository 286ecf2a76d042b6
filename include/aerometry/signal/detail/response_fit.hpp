#pragma once
// Hands a measured frequency response to the fitting core.

#include <aerometry/signal/measured_response.hpp>
#include <aerometry/uncertainty/detail/fit/generalised_fit.hpp>

#include <vector>

namespace aerometry::detail {

/// The first `parts` numbers of form(amplitude, phase) at each frequency in turn. A table has an
/// input for each point, so only the slopes that are not 0 are kept.
template <class Form>
[[nodiscard]] measured_list response_points(const frequency_response& response, std::size_t parts,
                                            const Form& form) {
  require(response.amplitude.size() == response.size() && response.phase.size() == response.size(),
          "a response must have an amplitude and a phase at each frequency");
  const auto sparse = [](const measured_array& array) {
    std::vector<gradient> slopes(array.size());
    for (std::size_t k = 0; k < array.inputs().size(); ++k) {
      for (std::size_t i = 0; i < array.size(); ++i) {
        if (const double slope = array.jacobian()[k][i]; slope != 0) {
          const auto [origin, scale] = array.inputs()[k].at(i);
          // A fit would take a folded input for a real correlation between its points.
          slopes[i].add(
              origin->folded
                  ? sole_term(measure(origin->label, 0.0, standard(1.0).as_random())).origin
                  : origin,
              scale * slope);
        }
      }
    }
    // A fit finds the scatter of a table that states no errors.
    const doubts doubted(warnings_of(array).without(exact_response_code),
                         array.doubted().slopeless());
    measured_list elements;
    for (std::size_t i = 0; i < array.size(); ++i) {
      slopes[i].doubt(doubted);
      elements.emplace_back(array.values()(i), std::move(slopes[i]));
    }
    return elements;
  };
  const auto amplitudes = sparse(response.amplitude);
  const auto phases = sparse(response.phase);
  measured_list points;
  for (std::size_t i = 0; i < response.size(); ++i) {
    const auto both = form(amplitudes[i], phases[i]);
    points.insert(points.end(), both.begin(), both.begin() + static_cast<std::ptrdiff_t>(parts));
  }
  return points;
}

/// For a table that states the errors of its amplitudes alone: those, absolute or relative, as the
/// size of the scatter of all parts. Empty unless every amplitude has an error of its own.
[[nodiscard]] inline std::vector<double> amplitude_weights(const frequency_response& response,
                                                           std::size_t parts, bool relative) {
  const measured_numbers amplitudes(response_points(
      response, 1, [](const auto& amplitude, const auto&) { return std::array{amplitude}; }));
  const point_errors errors({&amplitudes});
  std::vector<double> sizes;
  for (std::size_t i = 0; i < response.size(); ++i) {
    sizes.insert(sizes.end(), parts,
                 errors.deviation(i, 0, 1) / (relative ? amplitudes.values()[i] : 1.0));
  }
  return std::find(sizes.begin(), sizes.end(), 0.0) == sizes.end() ? sizes : std::vector<double>();
}

/// No physical model is exact, so what it misses is added as an error. Each parameter is one input.
[[nodiscard]] inline fit_solution fit_response(const measured_numbers& points, std::size_t parts,
                                               fit_problem problem) {
  problem.y = &points;
  problem.widen = problem.serial = true;
  problem.stride = parts;
  auto found = generalised_fit(problem).run();
  for (std::size_t j = 0; j < found.parameters.size(); ++j) {
    found.parameters[j] = as_input(problem.labels[j], found.parameters[j]);
  }
  return found;
}

}  // namespace aerometry::detail
