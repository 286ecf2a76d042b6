#pragma once
// Removing an uncertain frequency response from a record, or applying it. The response's errors
// are common to all frequencies and samples, so they go through the kernel's Jacobian.
//
// A record is continued beyond each end by its mirror image, so its end never wraps into its start.
// Only a pulse that is shorter than the filter is continued at rest, since its image would be an
// echo.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/detail/convolver.hpp>
#include <aerometry/signal/filter_design.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/signal/welch.hpp>

#include <array>
#include <memory>
#include <numeric>
#include <optional>
#include <span>

namespace aerometry {
namespace detail {

/// The sample that stands at `index` when a record of `count` is mirrored about its ends.
[[nodiscard]] std::size_t mirrored(std::ptrdiff_t index, std::size_t count);

/// The levels at which a record starts and ends, if it is a pulse within the filter's reach: its
/// outer twentieths are over ten times as quiet as the whole.
[[nodiscard]] std::optional<std::array<double, 2>> resting_levels(std::span<const double> record,
                                                                  std::size_t reach);

}  // namespace detail

/// A filter for records of one sample rate. Copies share the design, and are safe across threads.
class record_filter {
 public:
  record_filter(const response_model& model, double rate, const filter_options& options = {})
      : kernel_(std::make_shared<const detail::filter_kernel>(
            detail::filter_designer(model, rate, options).design())),
        convolver_(std::make_shared<const detail::convolver>(kernel_->taps)) {}

  /// The sample rate [Hz] that it was designed for.
  [[nodiscard]] double rate() const { return kernel_->rate; }
  /// The cut-off [Hz] in force, whether given or chosen.
  [[nodiscard]] double cutoff() const { return kernel_->cutoff; }
  /// The samples at each end of a record that depend on what came before or after it.
  [[nodiscard]] std::size_t edge_samples() const { return kernel_->edge; }
  /// The samples by which a block_filter's output trails its input.
  [[nodiscard]] std::size_t latency() const { return kernel_->reach; }
  /// The factor on the standard deviation of white noise.
  [[nodiscard]] double noise_gain() const {
    return std::sqrt(
        std::inner_product(kernel_->taps.begin(), kernel_->taps.end(), kernel_->taps.begin(), 0.0));
  }
  /// The response's warnings at the cut-off, and one if the filter amplifies over 10 times.
  [[nodiscard]] const diagnostic_list& warnings() const { return kernel_->warnings; }

  /// The filtered samples from `first` on, at most `count`, with their band. This leaves out the
  /// small shift of the last edge samples that keeps the mean.
  [[nodiscard]] measured_array trace(const numbers& samples, std::size_t first = 0,
                                     std::size_t count = SIZE_MAX) const {
    return trace_of(sample_source(samples.span()), first, count);
  }

  /// The same from a record that may not be in memory.
  [[nodiscard]] measured_array trace_of(const sample_source& samples, std::size_t first,
                                        std::size_t count) const;

  /// Welch's spectrum of the filtered samples. Its band holds the response's errors and the
  /// scatter.
  [[nodiscard]] power_spectrum spectrum(const numbers& samples,
                                        std::size_t segment = default_segment) const;

  /// For the library's own use.
  [[nodiscard]] const detail::filter_kernel& kernel() const { return *kernel_; }
  [[nodiscard]] const detail::convolver& convolver() const { return *convolver_; }

  /// The samples that the outputs from `first` on depend on, less the record's first sample.
  [[nodiscard]] array_1d surroundings(const sample_source& samples, std::size_t first,
                                      std::size_t count) const;

 private:
  /// The output, or its derivative by one input.
  void convolve(const numbers& input, double offset, std::optional<std::size_t> by,
                std::span<double> out) const;

  std::shared_ptr<const detail::filter_kernel> kernel_;
  std::shared_ptr<const detail::convolver> convolver_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/record_filter.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
