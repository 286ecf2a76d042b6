#pragma once
// The bodies of shock_tube/step_spectrum.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/step_spectrum.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
#include <aerometry/signal/detail/clipping.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <vector>

namespace aerometry::detail {

/// The samples from just before a step until it has settled: their later half is its plateau.
struct settled_step {
  std::span<const double> samples;
  double foot = 0;
  drifting_zero zero;
  diagnostic_list warnings{};
};

[[nodiscard]] inline settled_step settled_step_in(std::span<const double> record) {
  const double span = span_of_trace(record);
  const auto fronts = lasting_fronts(record, span);
  const auto edge = first_reaching(fronts.begin(), fronts.end(), step_share, span, &front::height);
  require(edge != fronts.end(), coded("no_step"), "the record has no step");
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
                     edge->foot() - static_cast<double>(first),
                     drifting_zero::with_any_drift(record.subspan(first - quiet, quiet), 0, 1,
                                                   recorder_step(record, 1e-4 * span))};
  const double noise = level_of(record.subspan(first - quiet, quiet)).rms;
  const auto unrest = [&](std::size_t count) {
    return (level_of(rest.subspan(count / 2, count / 2)).rms - 1.2 * noise) /
           std::abs(edge->height);
  };
  constexpr double settled = 0.001;  // of the first peak
  auto count = static_cast<std::size_t>(std::max(2 * found.foot + 16 * edge->width(), 32.0));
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

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE frequency_response response_from_step(const numbers& record, double rate,
                                                       const step_options& options) {
  using namespace detail;
  const auto [samples, foot, zero, warnings] =
      settled_step_in(within_window(record.span(), rate, options).samples);
  const auto count = static_cast<double>(samples.size());
  const double baseline = zero.level().value();
  const auto plateau = from_record("plateau", samples.last(samples.size() / 2)).mean - zero.level();

  // Four rows to each independent one let straight lines follow a resonance.
  const std::size_t size = std::min(std::bit_ceil(4 * samples.size()), 4 * max_uncertain_points);
  spectrum_bins steps(size);
  double last = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double taper = square(std::sin(pi * std::max(static_cast<double>(i + 1) / count, 0.5)));
    const double level = 1 + taper * ((samples[i] - baseline) / plateau.value() - 1);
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
    const auto h = spectrum[k] * std::polar(angle / 2 / std::sin(angle / 2), angle * (foot + 0.5));
    const double error = std::hypot(angle * noise, of_plateau * std::max(std::abs(h), 1.0));
    points.push_back({angle * rate / (2 * pi), std::abs(h), std::arg(h), error,
                      std::min(error / std::abs(h), 1.0)});
    useful = error < std::abs(h) / 10 ? points.size() : useful;
  }
  require(useful > 2, "the step is too noisy to give a response");
  points.resize(useful);
  auto response = response_from_points(points);
  response.warnings.merge(warnings);
  attach_warnings(response);
  return response;
}

}  // namespace aerometry
