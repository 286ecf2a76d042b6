#pragma once
// Filters whole records of many channels.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/signal/block_filter.hpp>

#include <span>
#include <tuple>
#include <vector>

namespace aerometry {

/// The levels of one channel before and after filtering, in the record's unit.
struct channel_summary {
  signal_level input;
  measured<double> rms;          ///< of the output, about its mean
  double cutoff = 0;             ///< Hz
  std::size_t edge_samples = 0;  ///< at each end; they depend on what the record does not hold
  diagnostic_list warnings;
  /// The output's mean and RMS, with the uncertainty of the record's finite length too. Its
  /// warnings, of drift or too short a record, concern these two alone.
  record_statistics statistics{};
  /// The estimated fraction of the variance at the tap that lies above the cut-off, or that the
  /// filter damps below it.
  double variance_lost = 0;
  /// The extreme samples of the output, with the errors that the response gives them. One in an
  /// edge counts only if it stands out by more than the record's unknown continuation could move
  /// it.
  measured<double> highest{};
  measured<double> lowest{};
  double end_shift = 0;  ///< what keeping the mean added to the last edge samples
};

namespace detail {

template <>
inline constexpr auto released_members<channel_summary> =
    std::tuple{&channel_summary::input, &channel_summary::rms, &channel_summary::cutoff,
               &channel_summary::edge_samples, &channel_summary::warnings};

}  // namespace detail

/// The result of filter_record, with a summary for each channel.
struct filtered_record {
  array_2d samples;  ///< channels × samples
  std::vector<channel_summary> channels;
  diagnostic_list warnings{};  ///< of the filters
};

/// How filter_record shares out its channels. The result does not depend on it.
struct run_options {
  std::size_t threads = 0;  ///< 0: one per core
  progress_callback progress{};
};

namespace detail {

/// Finds a record's extremes and their places, block by block.
struct peak_search {
  interval range{HUGE_VAL, -HUGE_VAL};
  std::size_t of_highest = 0;
  std::size_t of_lowest = 0;

  void take(std::size_t first, std::span<const double> samples);
};

/// Warns if the record is short, and gives the results their warnings.
void finish_summary(channel_summary& summary, std::size_t length);

}  // namespace detail

/// Filters one channel of any length, in memory that does not grow with it. `label` names it in
/// budgets.
[[nodiscard]] channel_summary filter_channel(const record_filter& filter,
                                             const sample_source& input,
                                             const sample_target& output, std::string label);

/// Filters so many channels, which lie one after another, into a buffer of their size that they do
/// not overlap. There is one filter for each channel or one for all.
[[nodiscard]] std::vector<channel_summary> filter_channels(
    const std::vector<record_filter>& filters, std::size_t channels,
    std::span<const double> samples, std::span<double> out, const run_options& options = {});

/// Filters channels × samples, with one filter for each channel or one for all.
[[nodiscard]] filtered_record filter_record(const std::vector<record_filter>& filters,
                                            const array_2d& samples,
                                            const run_options& options = {});

[[nodiscard]] inline filtered_record filter_record(const record_filter& filter,
                                                   const array_2d& samples,
                                                   const run_options& options = {}) {
  return filter_record(std::vector{filter}, samples, options);
}

/// One channel as a record.
[[nodiscard]] array_2d single_channel(const numbers& samples);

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
[[nodiscard]] rms_bounds mccarthy_jones_rms_bounds(const response_model& model,
                                                   const numbers& filtered, double rate,
                                                   filter_action action);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/correction.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
