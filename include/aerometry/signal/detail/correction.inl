#pragma once
// The bodies of signal/correction.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/signal/detail/lost_variance.hpp>
#include <aerometry/signal/sample_limits.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

inline void warn_of_range(channel_summary& summary, const filter_kernel& kernel, interval input,
                          interval output) {
  if (!kernel.options.transducer_range) {
    return;
  }
  const double range = *kernel.options.transducer_range;
  const auto largest = [](interval samples, double centre) {
    return std::max(samples.high - centre, centre - samples.low);
  };
  const bool removes = kernel.options.action == filter_action::remove;
  const double mean = summary.input.mean;
  const double possible =
      std::abs(mean) + kernel.peak_amplitude * largest(removes ? output : input, mean);
  if (largest(removes ? input : output, 0) >= range) {
    summary.warnings.add(warning("over_range",
                                 "The signal at the transducer reaches its range of ±", range,
                                 ", so it may be clipped."));
  } else if (possible > range) {
    summary.warnings.add(warning("possible_over_range", "The resonance at ",
                                 format_number(kernel.peak_frequency, 4),
                                 " Hz could raise this signal to ", format_number(possible, 4),
                                 " and over-range the transducer (±", range, ")."));
  }
}

inline void judge_lost_band(channel_summary& summary, const record_filter& filter,
                            const sample_source& input) {
  const auto& kernel = filter.kernel();
  if (input.size() < 64 || summary.input.rms == 0 ||
      (summary.cutoff >= kernel.rate / 2 && kernel.options.shape == roll_off::steep &&
       kernel.options.regularisation == 0)) {
    return;
  }
  const lost_variance_estimator estimator(kernel, input);
  const bool removes = kernel.options.action == filter_action::remove;
  const auto [removed, beyond] = estimator.found();
  const double scale = removes ? square(kernel.steady_gain) : 1.0;
  const double of_output = square(summary.rms.value());
  const double noise = estimator.floor() * kernel.rate / 2 * square(filter.noise_gain());
  const double whole = removes ? scale * removed + std::max(of_output - noise, of_output / 10)
                               : square(summary.input.rms);
  summary.variance_lost = whole > 0 ? std::min(scale * beyond / whole, 1.0) : 0.0;
  // A chosen limit: 1 % of the variance is 0.5 % of the RMS.
  if (summary.variance_lost > 0.01) {
    summary.warnings.add(
        warning("variance_removed", "About ", std::round(100 * summary.variance_lost),
                " % of the variance at the tap ",
                kernel.options.regularisation > 0
                    ? "is damped by the regularisation or lies above the cut-off of "
                    : "lies above the cut-off of ",
                summary.cutoff, " Hz and is removed; the RMS is that of the rest."));
  }
}

AEROMETRY_INLINE void peak_search::take(std::size_t first, std::span<const double> samples) {
  if (samples.empty()) {
    return;
  }
  const auto place_of = [&](double x) {
    return first + static_cast<std::size_t>(std::ranges::find(samples, x) - samples.begin());
  };
  const auto [low, high] = range_of(samples);
  of_highest = high > range.high ? place_of(high) : of_highest;
  of_lowest = low < range.low ? place_of(low) : of_lowest;
  range = {std::min(range.low, low), std::max(range.high, high)};
}

/// The extreme of the whole output, unless it lies in an edge and its error reaches back to that of
/// the middle: a signal that is cut off rings there.
[[nodiscard]] inline measured<double> surer_peak(const measured<double>& of_whole,
                                                 const measured<double>& of_middle, double sign) {
  const double added = of_whole.expanded_uncertainty() - of_middle.expanded_uncertainty();
  return sign * (of_whole.value() - of_middle.value()) > std::max(added, 0.0) ? of_whole
                                                                              : of_middle;
}

AEROMETRY_INLINE void finish_summary(channel_summary& summary, std::size_t length) {
  // The two edges together are over half of the record.
  if (4 * summary.edge_samples > length) {
    summary.warnings.add(warning("edges_affected", "The record is short: ", summary.edge_samples,
                                 " samples at each end of its ", length,
                                 " are affected by what it does not hold."));
  }
  attach_warnings(summary.warnings, summary.rms, summary.statistics.rms, summary.highest,
                  summary.lowest);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE channel_summary filter_channel(const record_filter& filter,
                                                const sample_source& input,
                                                const sample_target& output, std::string label) {
  block_filter stream(filter, std::move(label));
  stream.expect(input.size());
  detail::peak_search peaks;
  detail::peak_search of_middle;
  detail::peak_search of_input;
  const std::size_t edge = std::min(filter.edge_samples(), input.size() / 4);
  std::size_t written = 0;
  const auto put = [&](std::span<const double> samples) {
    output.put(written, samples);
    const std::size_t end = written + samples.size();
    const std::size_t from = std::clamp(edge, written, end);
    const std::size_t to = std::clamp(input.size() - edge, from, end);
    of_middle.take(from, samples.subspan(from - written, to - from));
    peaks.take(written, samples.first(from - written));
    peaks.take(to, samples.subspan(to - written));
    written = end;
  };
  // Blocks of whole chunks waste no part of a transform. The first is longer, since the output
  // trails.
  const std::size_t chunk = filter.convolver().best_chunk();
  const std::size_t block = chunk * (sample_source::usual_block / chunk + 1);
  std::array<std::vector<double>, 2> buffers;
  for (std::size_t first = 0; first < input.size();) {
    const auto samples = input.part(first, block + (first == 0 ? filter.latency() : 0), buffers[0]);
    const auto room = output.room(written, samples.size(), buffers[1]);
    put(room.first(stream.push_directly(samples, room)));
    if (filter.kernel().options.transducer_range) {
      of_input.take(first, samples);
    }
    first += samples.size();
  }
  put(stream.finish());

  const auto level = stream.input_level();
  channel_summary summary{
      level ? *level : level_over(input), stream.rms(), filter.cutoff(), filter.edge_samples(), {}};
  peaks.take(of_middle.of_highest, std::array{of_middle.range.high});
  peaks.take(of_middle.of_lowest, std::array{of_middle.range.low});
  const auto at = [&](std::size_t index) { return filtered_sample(filter, input, index); };
  summary.highest = detail::surer_peak(at(peaks.of_highest), at(of_middle.of_highest), 1);
  summary.lowest = detail::surer_peak(at(peaks.of_lowest), at(of_middle.of_lowest), -1);
  summary.end_shift = stream.end_shift();
  detail::warn_of_range(summary, filter.kernel(), of_input.range, peaks.range);
  detail::judge_lost_band(summary, filter, input);
  summary.statistics = stream.statistics();
  detail::finish_summary(summary, input.size());
  return summary;
}

AEROMETRY_INLINE std::vector<channel_summary> filter_channels(
    const std::vector<record_filter>& filters, std::size_t channels,
    std::span<const double> samples, std::span<double> out, const run_options& options) {
  detail::require(filters.size() == 1 || filters.size() == channels, "there are ", filters.size(),
                  " filters for ", channels,
                  " channels; give one, or one for each (the array is channels × samples)");
  const std::size_t length = samples.size() / std::max<std::size_t>(channels, 1);
  detail::require(samples.size() == channels * length && out.size() == samples.size(), "the ",
                  samples.size(), " samples must make ", channels,
                  " equal channels, and fit the buffer of ", out.size());
  const std::less_equal<> ends_by;
  detail::require(ends_by(samples.data() + samples.size(), out.data()) ||
                      ends_by(out.data() + out.size(), samples.data()),
                  "the output must not overlap the samples");
  std::vector<channel_summary> summaries(channels);
  const auto filter_one = [&](std::size_t k) {
    try {
      summaries[k] = filter_channel(
          filters[k % filters.size()], sample_source(samples.subspan(k * length, length)),
          {out.subspan(k * length, length)}, detail::text("channel ", k + 1));
    } catch (const input_error& error) {
      detail::fail("channel ", k + 1, ": ", error);
    }
  };
  detail::parallel_for(channels, options.threads, filter_one, options.progress);
  return summaries;
}

AEROMETRY_INLINE filtered_record filter_record(const std::vector<record_filter>& filters,
                                               const array_2d& samples,
                                               const run_options& options) {
  filtered_record result{detail::unset_array(samples.shape(0), samples.shape(1)), {}};
  result.channels = filter_channels(filters, samples.shape(0), {samples.data(), samples.size()},
                                    {result.samples.data(), samples.size()}, options);
  for (const auto& filter : filters) {
    result.warnings.merge(filter.warnings());
  }
  return result;
}

AEROMETRY_INLINE array_2d single_channel(const numbers& samples) {
  auto record = detail::unset_array(1, samples.size());
  std::copy(samples.begin(), samples.end(), record.data());
  return record;
}

AEROMETRY_INLINE rms_bounds mccarthy_jones_rms_bounds(const response_model& model,
                                                      const numbers& filtered, double rate,
                                                      filter_action action) {
  // Long segments, so that H changes little over the bins that a tone leaks into.
  const auto spectrum = welch_spectrum(filtered, rate, 4096);
  const auto response = model.evaluate(spectrum.frequencies);
  const auto bound = mccarthy_jones_uncertainty(response);
  const auto with = [&](double sign) {
    double total = 0;
    double changed = 0;
    for (std::size_t k = 0; k < response.size(); ++k) {
      const double ratio = std::norm(1.0 + sign * bound(k) / response.values(k));
      const double power = std::isnormal(ratio) ? spectrum.density.values()(k) : 0.0;
      total += power;
      changed += power > 0 ? power * (action == filter_action::apply ? ratio : 1 / ratio) : 0.0;
    }
    return total > 0 ? level_of(filtered).rms * std::sqrt(changed / total) : 0.0;
  };
  return {with(1), with(-1)};
}

}  // namespace aerometry
