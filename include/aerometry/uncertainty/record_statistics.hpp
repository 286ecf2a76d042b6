#pragma once
// The mean and RMS of a record whose samples need not be independent.
//
//   const auto tap = from_record("p", samples, {.sources = {bias(0.5)}, .rate = 5000});
//   tap.mean;  tap.rms;  tap.effective_samples;

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/records/long_run.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <optional>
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
  warning_list warnings{};
};

namespace detail {

/// Whether a stated random error is missing from a record of this RMS. Noise shows in the record,
/// but rounding averages out only under noise of about half a step.
[[nodiscard]] inline bool is_hidden_in_record(const component& part, double rms) {
  return rms < std::abs(part.size) * (part.traits->shape == distribution::normal ? 0.5 : 1.5);
}

}  // namespace detail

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
  void push(const numbers& samples) {
    for (std::size_t i = detail::all_finite(samples.span()) ? samples.size() : 0;
         i < samples.size(); ++i) {
      detail::require_finite(samples[i], "element ", count_ + i, " of ", label_);
    }
    push_finite(samples.span());
  }

  /// For the library's own use.
  /// Fewer blocks make the result quicker, and let a little more of a strong tone leak into it.
  void limit_blocks(std::size_t most) { max_blocks_ = most; }
  /// So many samples are to come, at least: skips the small blocks that they would only outgrow.
  void expect(std::size_t samples) {
    while (count_ == 0 &&
           static_cast<double>(samples) > block_size_ * static_cast<double>(max_blocks_)) {
      block_size_ *= 2;
    }
  }
  void push_finite(std::span<const double> samples) {
    origin_ = count_ == 0 && !samples.empty() ? samples[0] : origin_;
    expect(samples.size());
    while (!samples.empty()) {
      if (blocks_.empty() || blocks_.back().count == block_size_) {
        start_block();
      }
      const auto run = samples.first(
          std::min(samples.size(), static_cast<std::size_t>(block_size_ - blocks_.back().count)));
      auto sums = sums_of(run);
      if (unit_ == 0 || !(sums.squares < 0x1p128)) [[unlikely]] {
        fit_unit_to(run);
        sums = sums_of(run);
      }
      blocks_.back().add(sums);
      count_ += run.size();
      samples = samples.subspan(run.size());
    }
  }

  /// The result for the samples so far, of which there must be two. Each call makes new inputs.
  [[nodiscard]] record_statistics result() const {
    detail::require(count_ >= 2, label_, " has ", count_, " sample(s); a record needs at least 2");
    block whole;
    std::for_each(blocks_.begin(), blocks_.end(), [&](const block& each) { whole.add(each); });
    const double mean = whole.sum / whole.count;
    const double variance = std::max(whole.squares_about(mean) / whole.count, 0.0);
    const auto of_mean = estimate([&](const block& each) { return each.sum - each.count * mean; });
    const auto of_variance = estimate(
        [&](const block& each) { return each.squares_about(mean) - each.count * variance; });
    detail::require(std::isfinite(of_variance.variance_of_mean()), "the samples of ", label_,
                    " span too many orders of magnitude for their variance");

    record_statistics found;
    found.count = count_;
    const double scatter = of_mean.variance_of_mean();
    found.effective_samples = scatter > 1e-24 * variance ? variance / scatter : whole.count;
    if (options_.rate) {
      found.integral_time = whole.count / *options_.rate / (2 * found.effective_samples);
    }
    // The variance about the record's own mean is short by the variance of that mean. And an RMS
    // that came out low has a low uncertainty too, so that is taken at the top of its interval.
    const double relative =
        variance > 0 ? std::sqrt(of_variance.variance_of_mean() + square(scatter)) / (2 * variance)
                     : 0.0;
    const double rms = unit_ * std::sqrt(variance);
    set_quantities(found, {origin_ + unit_ * mean, unit_ * std::sqrt(scatter)},
                   {rms, rms * relative * std::min(1 + 2 * relative, 1.3)},
                   of_mean.correlation_with(of_variance),
                   static_cast<double>(std::min(of_mean.dof(), of_variance.dof())));
    found.warnings = warnings(found, of_mean, of_variance.drift() / variance);
    detail::attach_warnings(found.warnings, found.mean, found.rms);
    return found;
  }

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

  void fit_unit_to(std::span<const double> run) {
    const auto [low, high] = detail::range_of(run);
    const double largest = std::max(high - origin_, origin_ - low);
    if (largest == 0) {
      return;
    }
    const double unit = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
    for (auto& each : blocks_) {
      each.sum *= unit_ / unit;
      each.squares *= square(unit_ / unit);
    }
    unit_ = unit;
  }

  void start_block() {
    if (blocks_.size() == max_blocks_) {
      for (std::size_t i = 0; i < max_blocks_ / 2; ++i) {
        blocks_[i] = blocks_[2 * i];
        blocks_[i].add(blocks_[2 * i + 1]);
      }
      blocks_.resize(max_blocks_ / 2);
      block_size_ *= 2;
    }
    blocks_.emplace_back();
  }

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
                      double dof) const {
    const auto ensemble = detail::new_identities(3);
    const auto sampling = detail::share(detail::source_traits{
        .label = "sampling", .kind = error_kind::random, .dof = dof, .ensemble = ensemble});
    std::vector<detail::component> of_mean{{sampling, ensemble + 1, mean.uncertainty}};
    std::vector<detail::component> of_rms{
        {sampling, ensemble + 1, rms.uncertainty * correlation},
        {sampling, ensemble + 2, rms.uncertainty * std::sqrt(1 - square(correlation))}};
    std::vector<error_source> acting;
    for (const auto& source : options_.sources) {
      source.size().validate(label_, source.label());
      acting.push_back(source.repeated());
    }
    for (const auto& source : error_source::for_both_signs(std::move(acting))) {
      const auto part = source.at(mean.value, label_, detail::new_identities());
      if (source.is_shared()) {
        of_mean.push_back(part);
        const tolerance gain(0, source.size().at(mean.value, label_).fraction());
        of_rms.push_back(source.with_size(gain).at(rms.value, label_, 0));
      } else if (detail::is_hidden_in_record(part, rms.value)) {
        // It may hide or add as much RMS.
        of_mean.push_back(part);
        of_rms.push_back({part.traits, detail::new_identities(), part.size});
      }
    }
    found.mean =
        detail::quantity_of(detail::make_input(label_, mean.value, std::move(of_mean), true));
    found.rms = detail::quantity_of(
        detail::make_input("RMS of " + label_, rms.value, std::move(of_rms), true));
  }

  [[nodiscard]] warning_list warnings(const record_statistics& found,
                                      const detail::long_run_estimate& of_mean,
                                      double variance_drift) const {
    const auto record = detail::message("The record of ", detail::naming(label_));
    if (const double rise = unit_ * of_mean.drift(); rise != 0) {
      return detail::warning(detail::drift_code, record, " drifts by ", format_number(rise, 2),
                             " from start to end, so it has no steady mean or RMS; their "
                             "uncertainties hold only for the time recorded.");
    }
    // A chosen limit: below it, the RMS's interval covers under 90 %.
    constexpr double fewest_effective = 15;
    if (found.effective_samples < fewest_effective || of_mean.unresolved()) {
      return detail::warning(
          detail::short_record_code, record, " is too short for its correlation time: its ", count_,
          " samples are worth about ",
          std::ceil(std::min(found.effective_samples, static_cast<double>(count_))),
          " independent ones, so the uncertainties of its mean and RMS may be too small.");
    }
    // Squares have long tails, which pass the test by chance more often; so the change must be
    // large.
    if (std::abs(variance_drift) > 0.5) {
      return detail::warning("rms_drift", record, " has an RMS that drifts by about ",
                             format_number(50 * variance_drift, 2),
                             " % from start to end, so it has no steady RMS.");
    }
    return {};
  }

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
[[nodiscard]] inline record_statistics from_record(std::string label, const numbers& samples,
                                                   record_options options = {}) {
  record_accumulator record(std::move(label), std::move(options));
  record.push(samples);
  return record.result();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
