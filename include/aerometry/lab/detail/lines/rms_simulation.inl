#pragma once

#include <aerometry/lab/detail/lines/rms_simulation.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/tubing/validity.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

namespace aerometry::lab::detail {

/// The parts of a record's variance in narrow bands, each at its centre of power.
struct variance_bands {
  std::vector<double> frequencies;
  std::vector<double> shares;
};

/// The segments have no window, so that every sample counts alike, wherever a pulse may lie.
[[nodiscard]] inline variance_bands bands_of(const sample_source& samples,
                                             const record_filter& filter) {
  constexpr std::size_t bands = 400;
  const double width = std::min(filter.rate() / 2, 2 * filter.cutoff()) / bands;
  const std::size_t length = std::bit_ceil(
      std::min({2 * samples.size(), static_cast<std::size_t>(8 * filter.rate() / width),
                std::size_t{1} << 22U}));
  const fourier_transform transform(length, false);
  const double mean = level_over(samples).mean;
  std::vector<double> power(bands + 1);
  std::vector<double> moment(bands + 1);
  std::vector<double> buffer;
  for (std::size_t first = 0; first < samples.size(); first += length) {
    spectrum_bins segment(length);
    std::ranges::transform(samples.part(first, length, buffer), segment.begin(),
                           [mean](double x) { return x - mean; });
    const auto bins = transform(segment);
    for (std::size_t k = 0; k < length; ++k) {
      const double frequency = filter.rate() * static_cast<double>(std::min(k, length - k)) /
                               static_cast<double>(length);
      const std::size_t band = std::min(static_cast<std::size_t>(frequency / width), bands);
      power[band] += std::norm(bins[k]);
      moment[band] += std::norm(bins[k]) * frequency;
    }
  }
  const double total = std::accumulate(power.begin(), power.end(), 0.0);
  variance_bands found;
  for (std::size_t band = 0; band <= bands; ++band) {
    if (power[band] > 1e-8 * total) {
      found.frequencies.push_back(moment[band] / power[band]);
      found.shares.push_back(power[band] / total);
    }
  }
  return found;
}

AEROMETRY_INLINE monte_carlo_result simulate_rms(const channel_plan& plan,
                                                 const sample_source& output,
                                                 const measured<double>& rms,
                                                 const measured<double>& gain,
                                                 const monte_carlo_options& options) {
  if (plan.theory == nullptr || plan.slow || rms == 0) {
    return plain_model{std::identity(), {rms}}.simulate(1, options).each[0];
  }
  const auto bands = bands_of(output, *plan.filter);
  auto arguments = drawn_parameters(*plan.theory);
  const std::size_t gain_place = parameters_of(*plan.theory).size();
  arguments.insert(arguments.begin() + static_cast<std::ptrdiff_t>(gain_place), gain);
  const drawn_response response(*plan.theory, bands.frequencies);
  const auto as_given = response.amplitudes(values_of(arguments));
  const auto equation = [&](const std::vector<double>& x) {
    const auto drawn = response.amplitudes(x);
    const auto& design = plan.filter->kernel().options;
    double variance = 0;
    for (std::size_t i = 0; i < bands.shares.size(); ++i) {
      variance += bands.shares[i] * square(filter_gain(design, drawn[i], 1.0) /
                                           filter_gain(design, as_given[i], 1.0));
    }
    return std::vector{rms.value() * x[gain_place] * std::sqrt(variance)};
  };
  return plain_model{equation, arguments}.simulate(1, options).each[0];
}

}  // namespace aerometry::lab::detail
