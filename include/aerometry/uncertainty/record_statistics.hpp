#pragma once
// The mean and RMS of a record whose samples need not be independent.
//
//   const auto tap = from_record("p", samples, {.sources = {bias(0.5)}, .rate = 5000});
//   tap.mean;  tap.rms;  tap.effective_samples;

#include <aerometry/numeric/detail/hide_macros.hpp>
#include <aerometry/uncertainty/detail/records/dither.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/records/long_run.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace aerometry {

/// What from_record may know besides the samples.
struct record_options {
  /// The instrument's errors. An offset reaches the mean, and a gain error the RMS too. Random ones
  /// are part of the record's scatter, and are added only if the record is too quiet to show them.
  std::vector<error_source> sources{};
  std::optional<double> rate{};  ///< Hz
};

/// A record's steady and fluctuating parts, as estimates of those of the process behind it. They
/// are correlated, and carry the warnings.
struct record_statistics {
  measured<double> mean;
  measured<double> rms;  ///< about the mean, with the number of samples in the denominator
  /// How many independent samples would give as good a mean. It exceeds `count` for a record that
  /// mostly oscillates.
  double effective_samples = 0;
  std::size_t count = 0;
  std::optional<double>
      integral_time{};  ///< s, duration / (2 effective_samples); it needs the rate
  diagnostic_list warnings{};
};

/// from_record for samples that arrive in blocks of any size, in constant memory.
class record_accumulator {
 public:
  explicit record_accumulator(std::string label, record_options options = {})
      : label_(std::move(label)), options_(std::move(options)) {
    if (options_.rate) {
      detail::require_positive(*options_.rate, "the sample rate of ", label_);
    }
  }

  /// Takes the next samples. If one is not finite, it throws input_error and takes none.
  void push(const numbers& samples);

  /// For the library's own use.
  /// Fewer blocks make the result quicker, and let a little more of a strong tone leak into it.
  void limit_blocks(std::size_t most) { max_blocks_ = most; }
  /// Takes all the memory that it will need.
  void reserve() { blocks_.reserve(max_blocks_); }
  /// So many samples are to come, at least: skips the small blocks that they would only outgrow.
  void expect(std::size_t samples);
  void push_finite(std::span<const double> samples);

  /// The result for the samples so far, of which there must be two. Each call makes new inputs.
  [[nodiscard]] record_statistics result() const;

 private:
  /// Sums of samples, in `unit_` and from `origin_`, which keeps their digits and range.
  struct block {
    double count = 0;
    double sum = 0;
    double squares = 0;

    void add(const block& other) {
      count += other.count;
      sum += other.sum;
      squares += other.squares;
    }
    [[nodiscard]] double squares_about(double centre) const {
      return squares - centre * (2 * sum - count * centre);
    }
  };

  struct estimated {
    double value;
    double uncertainty;
  };

  [[nodiscard]] block sums_of(std::span<const double> run) const {
    const auto [sum, squares] = detail::moments_about(run, origin_, unit_ > 0 ? 1 / unit_ : 0.0);
    return {static_cast<double>(run.size()), sum, squares};
  }

  void fit_unit_to(std::span<const double> run);

  void start_block();

  template <std::invocable<const block&> Sum>
  [[nodiscard]] detail::long_run_estimate estimate(const Sum& sum) const {
    const auto count = static_cast<double>(count_);
    std::vector<detail::stretch> stretches;
    double start = 0;
    for (const auto& each : blocks_) {
      stretches.push_back({sum(each), (start + each.count / 2) / count});
      start += each.count;
    }
    return {stretches, count};
  }

  void set_quantities(record_statistics& found, estimated mean, estimated rms, double correlation,
                      double dof) const;

  [[nodiscard]] diagnostic_list warnings(const record_statistics& found,
                                         const detail::long_run_estimate& of_mean,
                                         double variance_drift) const;

  std::string label_;
  record_options options_;
  std::vector<block> blocks_;
  std::size_t max_blocks_ = 4096;  ///< even half as many leave 32 to a period of the fastest cosine
  double block_size_ = 1;
  std::size_t count_ = 0;
  double origin_ = 0;  ///< the first sample
  double unit_ = 0;    ///< a power of 2 that no change exceeds by over 2⁶⁴
};

/// The mean and RMS of evenly spaced samples, with the uncertainty that the record's finite length
/// gives them. A record that drifts, or is too short for its correlation time, gets a warning.
[[nodiscard]] record_statistics from_record(std::string label, const numbers& samples,
                                            record_options options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/records/record_statistics.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
