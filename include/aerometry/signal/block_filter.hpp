#pragma once
// Filters a long or live record block by block, in memory that does not depend on its length.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/record_filter.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

#include <optional>
#include <span>
#include <vector>

namespace aerometry {

/// One channel on its way through a record_filter. Push the samples in blocks of any size, then
/// finish; the outputs, joined, are what filter_record gives for the whole record.
class block_filter {
 public:
  /// `label` names the channel in the budgets and warnings of `statistics`.
  explicit block_filter(record_filter filter, std::string label = "the output")
      : filter_(std::move(filter)), output_(std::move(label), {.rate = filter_.rate()}) {
    work_.correlates = true;
    output_.limit_blocks(1024);
  }

  /// Takes now all the memory that a `push` into a buffer will need, for blocks of any size.
  void reserve();

  /// Takes the next samples, and returns the output that is complete: all but the last latency().
  [[nodiscard]] std::vector<double> push(const numbers& samples) {
    std::vector<double> out(samples.size());
    out.resize(push(samples.span(), out));
    return out;
  }

  /// The same into a buffer at least as long as the samples. Returns the number written.
  std::size_t push(std::span<const double> samples, std::span<double> out);

  /// Ends the record, and returns the rest of the output.
  [[nodiscard]] std::vector<double> finish();

  /// The RMS of the whole output about its mean, with the uncertainty that the response gives it.
  [[nodiscard]] measured<double> rms() const {
    detail::require(finished_, "the RMS is known only once the record is finished");
    return rms_;
  }

  /// The output's mean and RMS as estimates of those of the flow: with the uncertainty of the
  /// response, and that of the record's finite length. Each call makes new inputs for the latter.
  [[nodiscard]] record_statistics statistics() const;

  /// What `finish` added to the last edge samples to keep the mean.
  [[nodiscard]] double end_shift() const { return end_shift_; }

  /// For the library's own use.
  /// Checks each chunk only when it gets to it, which saves a pass over the memory. After an error
  /// the filter is of no further use.
  std::size_t push_directly(std::span<const double> samples, std::span<double> out);
  /// So many samples are to come.
  void expect(std::size_t samples) { output_.expect(samples); }

  /// That of all that was pushed, unless its sums have lost too many digits to tell.
  [[nodiscard]] std::optional<signal_level> input_level() const;

 private:
  /// Where a straight line through the samples starts or ends, and their RMS about it.
  [[nodiscard]] static signal_level level_at_end(std::span<const double> samples, bool start);

  /// Whether the record ends at another level than it starts: by more than its fluctuations there
  /// explain, and by 2 % of its RMS.
  [[nodiscard]] bool changes_level(const signal_level& ending) const;

  [[nodiscard]] const detail::filter_kernel& kernel() const { return filter_.kernel(); }
  [[nodiscard]] std::size_t reach() const { return kernel().reach; }
  [[nodiscard]] double count() const { return static_cast<double>(received_); }
  [[nodiscard]] double spread() const {
    const double variance = output_squares_ / count() - square(output_sum_ / count());
    detail::require_finite(variance, "the variance of the record");
    return std::sqrt(std::max(variance, 0.0));
  }

  /// By its mirror image, or at a level.
  void continue_start(std::optional<double> level = {});

  /// Writes every output that the pending samples allow.
  std::size_t emit(std::span<double> buffer);

  /// A change dh of the taps changes the variance by 2 Σ dh[k] cov(output, input delayed by k).
  void set_rms();

  record_filter filter_;
  record_accumulator output_;
  detail::convolver::workspace work_;
  std::vector<double> pending_;  ///< the input that outputs still need, less offset_
  std::vector<double> fresh_;    ///< the latest output, less that of offset_
  std::vector<double> head_;     ///< the first 2 reach samples of the mirrored input
  double offset_ = 0;            ///< the first sample; taking it out keeps the digits of the rest
  double input_sum_ = 0;
  double input_squares_ = 0;
  double output_sum_ = 0;
  double end_shift_ = 0;
  double output_squares_ = 0;
  std::size_t received_ = 0;
  bool finished_ = false;
  measured<double> rms_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/block_filter.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
