#pragma once
// A frequency response from measurement: from a table, or from a reference and a line record.

#include <aerometry/signal/frequency_response.hpp>
#include <aerometry/signal/welch.hpp>

#include <vector>

namespace aerometry {

inline constexpr std::size_t max_uncertain_points =
    2048;  ///< each is two inputs of a dense Jacobian

struct response_point {
  double frequency = 0;  ///< Hz
  double amplitude = 0;
  double phase = 0;                  ///< rad, negative for a lag; it may be wrapped
  double amplitude_uncertainty = 0;  ///< standard, independent from point to point
  double phase_uncertainty = 0;
};

namespace detail {

/// Phases that pass ±180° without jumping back up are already continuous. Otherwise each takes the
/// turn nearest to the last point's mean delay carried on, and a first lead of over 90° is a lag.
[[nodiscard]] inline array_1d unwrapped_phases(const std::vector<response_point>& points) {
  auto phases = tabulate(points.size(), [&](std::size_t i) { return points[i].phase; });
  const bool jumps = std::adjacent_find(phases.begin(), phases.end(), [](double a, double b) {
                       return b - a > pi;
                     }) != phases.end();
  if (!jumps &&
      std::any_of(phases.begin(), phases.end(), [](double phase) { return phase < -1.001 * pi; })) {
    return phases;
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double growth = i > 0 && points[i].frequency < 3 * points[i - 1].frequency
                              ? points[i].frequency / points[i - 1].frequency
                              : 1.0;
    const double expected = i > 0 ? growth * phases(i - 1) : -pi / 2;
    phases(i) += 2 * pi * std::round((expected - phases(i)) / (2 * pi));
  }
  return phases;
}

}  // namespace detail

/// The response through points of rising frequency, with its phase unwrapped.
[[nodiscard]] inline frequency_response response_from_points(
    const std::vector<response_point>& points) {
  const std::size_t count = points.size();
  auto phases = detail::unwrapped_phases(points);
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
  auto response = detail::make_response(
      detail::tabulate(count, [&](std::size_t i) { return points[i].frequency; }),
      {detail::tabulate(count, [&](std::size_t i) { return points[i].amplitude; }), inputs,
       std::move(jacobians[0])},
      {std::move(phases), inputs, std::move(jacobians[1])});
  if (inputs.empty()) {
    response.warnings.emplace_back(
        "The measured response comes without uncertainties, so it adds none to the results.");
  }
  return response;
}

struct estimate_options {
  std::size_t segment = default_segment;  ///< should be many times the line's delay
  double min_coherence = 0.5;             ///< frequencies below it are left out
};

struct response_estimate {
  frequency_response response;
  array_1d coherence;  ///< γ², at the response's frequencies
};

/// H = G_xy / G_xx from simultaneous records at the tap and at the transducer. The random error of
/// both ln|H| and the phase is sqrt((1 - γ²) / (2 n γ²)) for n averages (Bendat and Piersol, Random
/// Data, §9.2). Every second bin is kept, since neighbours under a Hann window are not independent,
/// and none in the last 3 % below Nyquist, where aliases spoil the phase.
[[nodiscard]] inline response_estimate estimate_response(const numbers& reference,
                                                         const numbers& through_line, double rate,
                                                         const estimate_options& options = {}) {
  detail::require(reference.size() == through_line.size(), "the records have ", reference.size(),
                  " and ", through_line.size(), " samples; they must be equally long");
  const detail::welch_estimator welch(reference.size(), rate, options.segment);
  detail::require(welch.segments() >= 8, "the records give ", welch.segments(),
                  " segment(s); the coherence needs at least 8, so shorten the segment");
  const double averages =
      static_cast<double>(welch.segments()) * 18 / 19;  // overlapping ones correlate by 1/6
  const auto frequencies = welch.frequencies();
  const auto input = welch.density(reference.span());
  const auto output = welch.density(through_line.span());
  const auto cross = welch.cross(reference.span(), through_line.span());
  const double floor = 1e-16 * *std::max_element(input.begin(), input.end());
  std::vector<response_point> points;
  std::vector<double> coherences;
  std::size_t left_out = 0;
  for (std::size_t k = 2; frequencies(std::min(k, welch.bins() - 1)) < 0.97 * rate / 2; k += 2) {
    const double coherence =
        std::min(std::abs(cross[k]) / input(k) * (std::abs(cross[k]) / output(k)), 1.0);
    if (!(coherence >= options.min_coherence && coherence > 0 && input(k) > floor)) {
      ++left_out;
      continue;
    }
    const double amplitude = std::abs(cross[k]) / input(k);
    const double error = std::sqrt((1 - coherence) / (2 * averages * coherence));
    points.push_back({frequencies(k), amplitude, std::arg(cross[k]), amplitude * error, error});
    coherences.push_back(coherence);
  }
  detail::require(points.size() >= 2, "the records are not coherent: only ", points.size(),
                  " frequencies reach a coherence of ", options.min_coherence);
  response_estimate estimate{response_from_points(points), detail::to_array(coherences)};
  if (left_out > 0) {
    estimate.response.warnings.push_back(detail::text(
        left_out, " of ", left_out + points.size(), " frequencies have a coherence below ",
        options.min_coherence, " and are left out of the response."));
  }
  return estimate;
}

}  // namespace aerometry
