#pragma once
// A frequency response from a table of measured points.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/detail/unwrap.hpp>
#include <aerometry/signal/frequency_response.hpp>

#include <vector>

namespace aerometry {

/// The most points that may have uncertainties. Each adds two inputs to dense Jacobians, whose
/// memory so grows with the square of the count: 134 MB at this limit.
inline constexpr std::size_t max_uncertain_points = 2048;

/// H at one frequency, as a calibration gives it.
struct response_point {
  double frequency = 0;  ///< Hz
  double amplitude = 0;
  double phase = 0;                  ///< rad, negative for a lag; it may be wrapped
  double amplitude_uncertainty = 0;  ///< standard, independent from point to point
  double phase_uncertainty = 0;
};

namespace detail {

inline constexpr std::string_view exact_response_warning =
    "The measured response comes without uncertainties, so it adds none to the results.";

}  // namespace detail

/// The response through points of rising frequency, with its phase unwrapped if it is wrapped. Each
/// uncertainty becomes an independent random input; a table with none draws a warning.
[[nodiscard]] inline frequency_response response_from_points(
    const std::vector<response_point>& points) {
  const std::size_t count = points.size();
  const auto frequencies = tabulate(count, [&](std::size_t i) { return points[i].frequency; });
  auto [phases, warnings] = detail::unwrapped(
      frequencies, tabulate(count, [&](std::size_t i) { return points[i].phase; }));
  std::vector<detail::array_input> inputs;
  std::vector<std::size_t> places;  // of each input: twice its point, plus 1 for a phase
  for (std::size_t i = 0; i < count; ++i) {
    const auto& point = points[i];
    detail::require_frequency(point.frequency);
    detail::require(i == 0 || point.frequency > points[i - 1].frequency,
                    "the response's frequencies must rise, but ", point.frequency, " Hz follows ",
                    points[i > 0 ? i - 1 : 0].frequency, " Hz");
    detail::require_positive(point.amplitude, "the amplitude at ", point.frequency, " Hz");
    detail::require_finite(point.phase, "the phase at ", point.frequency, " Hz");
    for (const bool is_phase : {false, true}) {
      if (const double u = is_phase ? point.phase_uncertainty : point.amplitude_uncertainty;
          u != 0) {
        const auto label =
            detail::text(is_phase ? "phase at " : "amplitude at ", point.frequency, " Hz");
        inputs.push_back({detail::sole_term(measure(label, is_phase ? phases(i) : point.amplitude,
                                                    standard(u).as_random()))
                              .origin});
        places.push_back(2 * i + (is_phase ? 1 : 0));
      }
    }
  }
  detail::require(inputs.empty() || count <= max_uncertain_points, "the response has ", count,
                  " points with uncertainties; the limit is ", max_uncertain_points);
  std::array jacobians{detail::jacobian_rows::filled(inputs.size(), count, 0),
                       detail::jacobian_rows::filled(inputs.size(), count, 0)};
  for (std::size_t k = 0; k < places.size(); ++k) {
    jacobians[places[k] % 2][k][places[k] / 2] = 1;
  }
  auto response =
      detail::make_response(frequencies,
                            {tabulate(count, [&](std::size_t i) { return points[i].amplitude; }),
                             inputs, std::move(jacobians[0])},
                            {std::move(phases), inputs, std::move(jacobians[1])});
  response.warnings = std::move(warnings);
  if (inputs.empty()) {
    response.warnings.emplace_back(detail::exact_response_warning);
  }
  detail::attach_warnings(response);
  return response;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
