#pragma once
// The bodies of shock_tube/step_spectrum.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/numeric/detail/refusal.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/step_analysis.hpp>
#include <aerometry/shock_tube/step_spectrum.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
#include <aerometry/signal/detail/clipping.hpp>
#include <aerometry/signal/measured_response.hpp>
#include <aerometry/uncertainty/array_arithmetic.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <vector>

namespace aerometry::detail {

/// The samples from just before a step until it has settled: their later half is its plateau.
struct settled_step {
  std::span<const double> samples;
  measured<double> start;  ///< of the rise, in samples
  drifting_zero zero;
  diagnostic_list warnings{};
};

[[nodiscard]] inline std::vector<front>::const_iterator step_among(const std::vector<front>& fronts,
                                                                   double span) {
  const auto edge = first_reaching(fronts.begin(), fronts.end(), step_share, span, &front::height);
  require(edge != fronts.end(), coded("no_step"), "the record has no step");
  return edge;
}

/// In samples. The foot is up to half a width late if the gauge starts gently, and a quarter early
/// if it starts at once, so a second-order fit that holds is better.
[[nodiscard]] inline measured<double> start_of(std::span<const double> record, const front& edge) {
  std::optional<step_analysis> fit;
  if (!refusal_of([&] { fit = analyse_step(record, 1); }) && fit && fit->warnings.empty()) {
    return as_input("start of the step", fit->arrival_time + measure("shape of the start", 0.0,
                                                                     bias(0.02 * edge.width())));
  }
  return measure("start of the step", edge.foot() - 0.15 * edge.width(),
                 bias(0.45 * edge.width() + 0.5));
}

[[nodiscard]] inline settled_step settled_step_in(std::span<const double> record) {
  const double span = span_of_trace(record);
  const auto fronts = lasting_fronts(record, span);
  const auto edge = step_among(fronts, span);
  const std::size_t first = count_before_foot(
      record.first(static_cast<std::size_t>(std::max(edge->safely_before(), 0.0))));
  const auto end = edge + 1 != fronts.end() ? static_cast<std::size_t>((edge + 1)->safely_before())
                                            : record.size();
  require(first >= 8 && end >= first + 32, "the step needs 8 samples before it, and 32 after it");
  const auto rest = record.subspan(first, end - first);
  require_unclipped(record.first(end), edge->height, "the step");
  constexpr std::size_t longest = 4096;  // which makes a table of as many rows
  const std::size_t quiet =
      std::min({first, longest,
                edge == fronts.begin()
                    ? first
                    : (first - static_cast<std::size_t>((edge - 1)->three_quarters)) / 2});
  settled_step found{rest.first(std::min(rest.size(), longest)),
                     start_of(record, *edge) - static_cast<double>(first),
                     drifting_zero::with_any_drift(record.subspan(first - quiet, quiet), 0, 1,
                                                   recorder_step(record, 1e-4 * span))};
  const double noise = level_of(record.subspan(first - quiet, quiet)).rms;
  const auto unrest = [&](std::size_t count) {
    const auto plateau = rest.subspan(count / 2, count / 2);  // which may droop
    return (std::sqrt(
                std::max(square(level_of(plateau).rms) - square(rise_over(plateau)) / 12, 0.0)) -
            1.2 * noise) /
           std::abs(edge->height);
  };
  constexpr double settled = 0.001;  // of the first peak
  auto count =
      static_cast<std::size_t>(std::max(2 * found.start.value() + 16 * edge->width(), 32.0));
  while (count < found.samples.size() && unrest(count) > settled) {
    count += count / 4;
  }
  found.samples = found.samples.first(std::min(count, found.samples.size()));
  if (const double left = unrest(found.samples.size()); left > 10 * settled) {
    found.warnings.add(
        warning("not_settled", "The step still moves by ", percentage(left),
                " where its samples end, so the response is too low at its resonances."));
  }
  return found;
}

/// `averaged` samples of the record make one of these.
[[nodiscard]] inline frequency_response spectrum_of_step(std::span<const double> record,
                                                         double rate, double averaged) {
  const auto [samples, start, zero, warnings] = settled_step_in(record);
  const auto count = static_cast<double>(samples.size());
  const double foot = start.value();
  const double baseline = zero.level().value();
  // A droop is the coupling's or the tube's, and is taken out. All of it is in doubt, as it may be
  // a slow creep.
  const auto later = samples.last(samples.size() / 2);
  const double droop = drift_over(later, zero.noise() / std::sqrt(count / 2)) / (count / 2);
  const double drooped = droop * (0.75 * count - foot);
  const auto plateau = from_record("plateau", later).mean - zero.level() +
                       measure("droop", -drooped, bias(std::abs(drooped)));

  // Four rows to each independent one let straight lines follow a resonance.
  const std::size_t size = std::min(std::bit_ceil(4 * samples.size()), 4 * max_uncertain_points);
  spectrum_bins steps(size);
  double last = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double taper = square(std::sin(pi * std::max(static_cast<double>(i + 1) / count, 0.5)));
    const double level =
        1 +
        taper * ((samples[i] - baseline - droop * std::max(static_cast<double>(i) - foot, 0.0)) /
                     plateau.value() -
                 1);
    steps[i] = level - std::exchange(last, level);
  }
  const auto spectrum = fourier_transform(size, false)(steps);

  constexpr double taper_power = 11.0 / 16;
  const double noise =
      zero.noise() / std::abs(plateau.value()) * std::sqrt(taper_power * count / 2);
  const double of_plateau = plateau.standard_uncertainty() / std::abs(plateau.value());
  std::vector<response_point> points{{0, 1, 0}};
  std::size_t useful = 0;
  for (std::size_t k = 1; k < size / 4; ++k) {
    // A step between two samples is their mean slope, half a sample earlier.
    const double angle = 2 * pi * static_cast<double>(k) / static_cast<double>(size);
    const double of_average = std::sin(angle / 2) / (averaged * std::sin(angle / 2 / averaged));
    const auto h = spectrum[k] *
                   std::polar(angle / 2 / std::sin(angle / 2) / of_average, angle * (foot + 0.5));
    const double error = std::hypot(angle * noise, of_plateau * std::max(std::abs(h), 1.0));
    points.push_back({angle * rate / (2 * pi), std::abs(h), std::arg(h), error,
                      std::min(error / std::abs(h), 1.0)});
    useful = error < std::abs(h) / 10 ? points.size() : useful;
  }
  require(useful > 2,
          "the step is too noisy, or ends too soon after its front, to give a response");
  points.resize(useful);
  auto response = response_from_points(points);
  const measured_array turns(
      tabulate(useful, [&](std::size_t k) { return 2 * pi * points[k].frequency / rate; }));
  response =
      chained(response, make_response(response.frequencies, 1.0 + turns * (0.0 * variation(start)),
                                      turns * variation(start)));
  response.warnings.merge(warnings);
  attach_warnings(response);
  return response;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE frequency_response response_from_step(const numbers& record, double rate,
                                                       const step_options& options) {
  using namespace detail;
  const auto samples = within_window(record.span(), rate, options).samples;
  const double span = span_of_trace(samples);
  const auto fronts = lasting_fronts(samples, span);
  // A rise of many samples is averaged down, so that the table's rows reach through its ringing.
  constexpr double ample_width = 6;
  const auto averaged =
      static_cast<std::size_t>(std::max(step_among(fronts, span)->width() / ample_width, 1.0));
  const auto coarse = tabulate(samples.size() / averaged, [&](std::size_t i) {
    return level_of(samples.subspan(i * averaged, averaged)).mean;
  });
  return spectrum_of_step(numbers(coarse).span(), rate / static_cast<double>(averaged),
                          static_cast<double>(averaged));
}

}  // namespace aerometry
