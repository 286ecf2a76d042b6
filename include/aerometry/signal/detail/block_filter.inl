#pragma once
// The bodies of signal/block_filter.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/block_filter.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <numeric>

namespace aerometry {

AEROMETRY_INLINE void block_filter::reserve() {
  const std::size_t longest = filter_.convolver().best_chunk() + 3 * reach();
  pending_.reserve(longest);
  fresh_.reserve(longest);
  head_.reserve(2 * reach());
  output_.reserve();
  // Zeros size the convolver's buffers, and add nothing to its sums.
  std::array<double, 1> out{};
  filter_.convolver().run(std::vector<double>(2 * reach() + 1), out, work_);
}

AEROMETRY_INLINE std::size_t block_filter::push(std::span<const double> samples,
                                                std::span<double> out) {
  detail::require(!finished_, "the record is already finished");
  detail::require(out.size() >= samples.size(), "the output buffer is shorter than the samples");
  if (!detail::all_finite(samples)) {
    detail::require_all_finite(samples, "the samples after the first ", received_);
  }
  return push_directly(samples, out);
}

AEROMETRY_INLINE std::vector<double> block_filter::finish() {
  detail::require(!finished_ && received_ > 0,
                  finished_ ? "the record is already finished" : "the record is empty");
  finished_ = true;
  const std::size_t last = pending_.size() - 1;
  const std::size_t known = std::min(received_, reach() + 1);
  const bool started = !head_.empty();
  const auto ending = level_at_end(std::span(pending_).last(std::min(known, kernel().edge)), false);
  const auto rest = started ? std::nullopt : detail::resting_levels(pending_, reach());
  for (std::size_t k = 1; k <= reach(); ++k) {
    pending_.push_back(
        rest ? (*rest)[1]
             : pending_[last - detail::mirrored(static_cast<std::ptrdiff_t>(k), known)]);
  }
  if (!started) {
    continue_start(rest ? std::optional((*rest)[0]) : std::nullopt);
  }
  std::vector<double> out(pending_.size() - 2 * reach());
  emit(out);
  set_rms();
  if (kernel().options.keep_mean && !changes_level(ending)) {
    const std::size_t count = std::min(kernel().edge, out.size());
    const double shift =
        (kernel().steady_gain * input_sum_ - output_sum_) / static_cast<double>(count);
    end_shift_ = shift;
    const double centre = kernel().steady_gain * offset_;
    for (double& y : std::span(out).last(count)) {
      output_squares_ += shift * (2 * (y - centre) + shift);
      output_sum_ += shift;
      y += shift;
    }
    rms_ = {spread(), rms_.gradient()};
  }
  return out;
}

AEROMETRY_INLINE record_statistics block_filter::statistics() const {
  const auto of_output = rms();
  auto found = received_ > 1 ? output_.result() : record_statistics{0.0, 0.0, 1, 1};
  detail::gradient slopes = found.mean.gradient();
  for (std::size_t j = 0; j < kernel().inputs.size(); ++j) {
    slopes.add(kernel().inputs[j].common,
               kernel().steady_slopes[j] * (offset_ + input_sum_ / count()));
  }
  slopes.doubt(detail::doubts(filter_.warnings()));
  found.mean = {kernel().steady_gain * offset_ + output_sum_ / count(), std::move(slopes)};
  found.rms = of_output + (found.rms - found.rms.value());
  return found;
}

AEROMETRY_INLINE std::size_t block_filter::push_directly(std::span<const double> samples,
                                                         std::span<double> out) {
  output_.expect(samples.size());
  const std::size_t before = received_;
  std::size_t written = 0;
  for (auto rest = samples; !rest.empty();) {
    // The first chunk is longer, since the output trails by the reach.
    const auto chunk = rest.first(std::min(
        rest.size(), filter_.convolver().best_chunk() + reach() - std::min(received_, reach())));
    rest = rest.subspan(chunk.size());
    offset_ = received_ == 0 ? chunk[0] : offset_;
    const std::size_t start = pending_.size();
    pending_.resize(start + chunk.size());
    detail::add_constant(chunk, -offset_, pending_.data() + start);
    const auto [sum, squares] = detail::moments_about(std::span(pending_).subspan(start));
    if (!std::isfinite(sum)) {
      detail::require_all_finite(
          samples,
          before == 0 ? "the record" : detail::text("the samples after the first ", before));
    }
    input_sum_ += sum;
    input_squares_ += squares;
    received_ += chunk.size();
    if (head_.empty() && received_ > reach()) {
      continue_start();
    }
    written += head_.empty() ? 0 : emit(out.subspan(written));
  }
  return written;
}

AEROMETRY_INLINE std::optional<signal_level> block_filter::input_level() const {
  const double variance = input_squares_ / count() - square(input_sum_ / count());
  if (variance > 1e-280 && variance < 1e280 && variance > 0.01 * input_squares_ / count()) {
    return signal_level{offset_ + input_sum_ / count(), std::sqrt(variance)};
  }
  return std::nullopt;
}

AEROMETRY_INLINE signal_level block_filter::level_at_end(std::span<const double> samples,
                                                         bool start) {
  const auto [mean, rms] = level_of(samples);
  const double rise = detail::rise_over(samples);
  return {mean + (start ? -rise : rise) / 2,
          std::sqrt(std::max(square(rms) - square(rise) / 12, 0.0))};
}

AEROMETRY_INLINE bool block_filter::changes_level(const signal_level& ending) const {
  const auto beginning = level_at_end(
      std::span(head_).subspan(reach(), std::min({received_, reach(), kernel().edge})), true);
  const double change = std::abs(ending.mean - beginning.mean);
  return change > 2 * std::hypot(beginning.rms, ending.rms) &&
         change * std::abs(kernel().steady_gain) > 0.02 * spread();
}

AEROMETRY_INLINE void block_filter::continue_start(std::optional<double> level) {
  pending_.insert(pending_.begin(), reach(), 0.0);
  for (std::size_t k = 0; k < reach(); ++k) {
    pending_[k] = level.value_or(
        pending_[reach() + detail::mirrored(static_cast<std::ptrdiff_t>(reach() - k), received_)]);
  }
  head_.assign(pending_.data(), pending_.data() + 2 * reach());
}

AEROMETRY_INLINE std::size_t block_filter::emit(std::span<double> buffer) {
  const auto out = buffer.first(pending_.size() - 2 * reach());
  // The convolver writes out of order, which is slow unless the memory is in the cache.
  fresh_.resize(out.size());
  filter_.convolver().run(pending_, fresh_, work_);
  const auto [sum, squares] = detail::moments_about(fresh_);
  output_sum_ += sum;
  output_squares_ += squares;
  detail::add_constant(fresh_, kernel().steady_gain * offset_, out.data());
  output_.push_finite(out);
  pending_.erase(pending_.begin(), pending_.end() - static_cast<std::ptrdiff_t>(2 * reach()));
  return out.size();
}

AEROMETRY_INLINE void block_filter::set_rms() {
  auto covariances = filter_.convolver().cross_correlation(work_);
  const std::size_t span = 2 * reach();
  // The sum of the input that tap k sees: the record, slid along its mirror images.
  double seen = input_sum_;
  for (std::size_t j = 0; j < reach(); ++j) {
    seen += pending_[span - 1 - j] - head_[span - 1 - j];
  }
  for (std::size_t k = 0; k <= span; ++k) {
    covariances[k] = (covariances[k] - seen * output_sum_ / count()) / count();
    seen -= k < span ? pending_[span - 1 - k] - head_[span - 1 - k] : 0.0;
  }
  const double rms = spread();
  detail::gradient slopes;
  for (std::size_t j = 0; j < kernel().inputs.size(); ++j) {
    const double change = std::inner_product(covariances.begin(), covariances.end(),
                                             row_of(kernel().slopes, j).begin(), 0.0);
    slopes.add(kernel().inputs[j].common, rms > 0 ? change / rms : 0.0);
  }
  slopes.doubt(detail::doubts(filter_.warnings()));
  rms_ = {rms, std::move(slopes)};
}

}  // namespace aerometry
