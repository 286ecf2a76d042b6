#pragma once
// Filters whole records of many channels.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/parallel.hpp>
#include <aerometry/signal/block_filter.hpp>

#include <vector>

namespace aerometry {

/// The levels of one channel before and after filtering, in the record's unit.
struct channel_summary {
  signal_level input;
  measured<double> rms;          ///< of the output, about its mean
  double cutoff = 0;             ///< Hz
  std::size_t edge_samples = 0;  ///< at each end; they depend on what the record does not hold
  warning_list warnings;
};

/// The result of filter_record, with a summary for each channel.
struct filtered_record {
  array_2d samples;  ///< channels × samples
  std::vector<channel_summary> channels;
  warning_list warnings{};  ///< of the filters
};

/// How filter_record shares out its channels. The result does not depend on it.
struct run_options {
  std::size_t threads = 0;  ///< 0: one per core
  progress_callback progress{};
};

namespace detail {

inline void warn_of_range(channel_summary& summary, const filter_kernel& kernel,
                          std::span<const double> input, std::span<const double> output) {
  if (!kernel.options.transducer_range) {
    return;
  }
  const double range = *kernel.options.transducer_range;
  const auto largest = [](std::span<const double> samples, double centre) {
    const auto [low, high] = std::minmax_element(samples.begin(), samples.end());
    return std::max(*high - centre, centre - *low);
  };
  const bool removes = kernel.options.action == filter_action::remove;
  const double mean = summary.input.mean;
  const double possible =
      std::abs(mean) + kernel.peak_amplitude * largest(removes ? output : input, mean);
  if (largest(removes ? input : output, 0) >= range) {
    summary.warnings.push_back(text("The signal at the transducer reaches its range of ±", range,
                                    ", so it may be clipped."));
  } else if (possible > range) {
    summary.warnings.push_back(text("The resonance at ", format_number(kernel.peak_frequency, 4),
                                    " Hz could raise this signal to ", format_number(possible, 4),
                                    " and over-range the transducer (±", range, ")."));
  }
}

/// Warns if much of the record's variance lies above the cut-off, judged on up to 64 segments
/// spread over it.
inline void warn_of_lost_band(channel_summary& summary, double rate,
                              std::span<const double> input) {
  if (summary.cutoff >= rate / 2 || input.size() < 64) {
    return;
  }
  // A segment of 16 periods of the cut-off puts two bins in each half of the fade above it. The
  // bounds keep the estimate both meaningful and cheap.
  const auto length =
      std::min(input.size(),
               static_cast<std::size_t>(std::clamp(16 * rate / summary.cutoff, 256.0, 8192.0)));
  const welch_estimator welch(length, rate, length);
  const auto frequencies = welch.frequencies();
  const std::size_t segments = std::min<std::size_t>(2 * input.size() / length, 64);
  double lost = 0;
  for (std::size_t s = 0; s < segments; ++s) {
    const auto density =
        welch.density(input.subspan((input.size() - length) * s / (segments - 1), length));
    for (std::size_t k = 0; k < density.size(); ++k) {
      // At 1.125 times the cut-off, the steep roll-off has faded halfway.
      lost += frequencies(k) > 1.125 * summary.cutoff
                  ? density(k) * frequencies(1) / static_cast<double>(segments)
                  : 0.0;
    }
  }
  // A chosen limit: 1 % of the variance is 0.5 % of the RMS.
  if (const double variance = square(summary.input.rms); lost > 0.01 * variance && variance > 0) {
    summary.warnings.push_back(text("About ", std::min(std::round(100 * lost / variance), 100.0),
                                    " % of the variance lies above the cut-off of ", summary.cutoff,
                                    " Hz and is removed; the RMS is that of the band below."));
  }
}

[[nodiscard]] inline channel_summary filter_channel(const record_filter& filter,
                                                    std::span<const double> input,
                                                    std::span<double> output) {
  block_filter stream(filter);
  const std::size_t written = stream.push(input, output);
  const auto rest = stream.finish();
  std::copy(rest.begin(), rest.end(), output.data() + written);
  channel_summary summary{
      level_of(input), stream.rms(), filter.cutoff(), filter.edge_samples(), {}};
  // The two edges together are over half of the record.
  if (4 * summary.edge_samples > input.size()) {
    summary.warnings.push_back(text("The record is short: ", summary.edge_samples,
                                    " samples at each end of its ", input.size(),
                                    " are affected by what it does not hold."));
  }
  warn_of_range(summary, filter.kernel(), input, output);
  warn_of_lost_band(summary, filter.rate(), input);
  summary.rms = with_warnings(summary.rms, summary.warnings);
  return summary;
}

}  // namespace detail

/// Filters channels × samples, with one filter for each channel or one for all.
[[nodiscard]] inline filtered_record filter_record(const std::vector<record_filter>& filters,
                                                   const array_2d& samples,
                                                   const run_options& options = {}) {
  const std::size_t channels = samples.shape(0);
  detail::require(filters.size() == 1 || filters.size() == channels, "there are ", filters.size(),
                  " filters for ", channels,
                  " channels; give one, or one for each (the array is channels × samples)");
  filtered_record result{detail::unset_array(channels, samples.shape(1)),
                         std::vector<channel_summary>(channels)};
  const auto filter_one = [&](std::size_t k) {
    try {
      result.channels[k] = detail::filter_channel(filters[k % filters.size()], row_of(samples, k),
                                                  row_of(result.samples, k));
    } catch (const input_error& error) {
      detail::fail("channel ", k + 1, ": ", error.what());
    }
  };
  detail::parallel_for(channels, options.threads, filter_one, options.progress);
  for (const auto& filter : filters) {
    merge_warnings(result.warnings, filter.warnings());
  }
  return result;
}

[[nodiscard]] inline filtered_record filter_record(const record_filter& filter,
                                                   const array_2d& samples,
                                                   const run_options& options = {}) {
  return filter_record(std::vector{filter}, samples, options);
}

/// One channel as a record.
[[nodiscard]] inline array_2d single_channel(const numbers& samples) {
  auto record = detail::unset_array(1, samples.size());
  std::copy(samples.begin(), samples.end(), record.data());
  return record;
}

/// The same for any other xtensor array or expression. One of a single dimension is one channel.
template <class Filters, class Array>
  requires(!std::same_as<Array, array_2d> && xt::is_xexpression<Array>::value)
[[nodiscard]] filtered_record filter_record(const Filters& filters, const Array& samples,
                                            const run_options& options = {}) {
  return filter_record(filters, detail::as_rows(samples), options);
}

template <class Array>
  requires(!std::same_as<Array, array_2d> && xt::is_xexpression<Array>::value)
[[nodiscard]] filtered_record filter_record(std::initializer_list<record_filter> filters,
                                            const Array& samples, const run_options& options = {}) {
  return filter_record(std::vector(filters), detail::as_rows(samples), options);
}

/// The RMS that the output would have if the response were off by U_H either way.
struct rms_bounds {
  double with_sum = 0;         ///< H + U_H in place of H
  double with_difference = 0;  ///< H - U_H
};

/// The RMS bounds of McCarthy and Jones 2019, §4.3.3, for samples already filtered with `model`.
/// They inherit the faults of U_H; use them to compare with that report, not as an uncertainty.
[[nodiscard]] inline rms_bounds mccarthy_jones_rms_bounds(const response_model& model,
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

#include <aerometry/numeric/detail/restore_macros.hpp>
