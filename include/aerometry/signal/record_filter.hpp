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
#include <optional>
#include <span>
#include <vector>

namespace aerometry {
namespace detail {

/// The sample that stands at `index` when a record of `count` is mirrored about its ends.
[[nodiscard]] inline std::size_t mirrored(std::ptrdiff_t index, std::size_t count) {
  const std::size_t period = std::max<std::size_t>(2 * count - 2, 1);
  const std::size_t place = static_cast<std::size_t>(std::abs(index)) % period;
  return place < count ? place : period - place;
}

/// The levels at which a record starts and ends, if it is a pulse within the filter's reach: its
/// outer twentieths are over ten times as quiet as the whole.
[[nodiscard]] inline std::optional<std::array<double, 2>> resting_levels(
    std::span<const double> record, std::size_t reach) {
  if (record.size() > reach || record.size() < 100 || !all_finite(record)) {
    return std::nullopt;
  }
  const auto start = level_of(record.first(record.size() / 20));
  const auto end = level_of(record.last(record.size() / 20));
  return 10 * std::max(start.rms, end.rms) < level_of(record).rms
             ? std::optional(std::array{start.mean, end.mean})
             : std::nullopt;
}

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
  [[nodiscard]] const warning_list& warnings() const { return kernel_->warnings; }

  /// The filtered samples from `first` on, at most `count`, with their band. This leaves out the
  /// small shift of the last edge samples that keeps the mean.
  [[nodiscard]] measured_array trace(const numbers& samples, std::size_t first = 0,
                                     std::size_t count = SIZE_MAX) const {
    const auto input = surroundings(samples, first, count);
    auto values = detail::unset_array(input.size() - 2 * latency());
    detail::jacobian_rows jacobian(kernel_->inputs.size(), values.size());
    convolve(input, samples[0], {}, detail::span_of(values));
    for (std::size_t k = 0; k < kernel_->inputs.size(); ++k) {
      convolve(input, samples[0], k, jacobian[k]);
    }
    return {std::move(values), kernel_->inputs, std::move(jacobian), detail::doubts(warnings())};
  }

  /// Welch's spectrum of the filtered samples. Its band holds the response's errors and the
  /// scatter.
  [[nodiscard]] power_spectrum spectrum(const numbers& samples,
                                        std::size_t segment = default_segment) const {
    const detail::welch_estimator welch(samples.size(), rate(), segment);
    const auto input = surroundings(samples, 0, SIZE_MAX);
    std::vector<double> output(samples.size());
    convolve(input, samples[0], {}, output);
    auto density = welch.density(output);
    detail::jacobian_rows jacobian(kernel_->inputs.size(), welch.bins());
    // Filtering the record anew for each row of a table would take minutes. Its inputs move the
    // density as they move the gain at that bin.
    constexpr std::size_t most_filtered = 32;
    const auto gain = welch.gain_of(kernel_->taps);
    std::vector<double> change(samples.size());
    for (std::size_t k = 0; k < kernel_->inputs.size(); ++k) {
      const bool filters = kernel_->inputs.size() <= most_filtered;
      if (filters) {
        convolve(input, samples[0], k, change);
      }
      const auto moved =
          filters ? welch.cross(output, change) : welch.gain_of(row_of(kernel_->slopes, k));
      for (std::size_t i = 0; i < welch.bins(); ++i) {
        jacobian[k][i] = 2 * (filters ? moved[i].real()
                              : std::abs(gain[i]) > 1e-4 * std::abs(gain[0])
                                  ? density(i) * (moved[i] / gain[i]).real()
                                  : 0.0);
      }
    }
    return welch.with_scatter(
        {std::move(density), kernel_->inputs, std::move(jacobian), detail::doubts(warnings())});
  }

  /// For the library's own use.
  [[nodiscard]] const detail::filter_kernel& kernel() const { return *kernel_; }
  [[nodiscard]] const detail::convolver& convolver() const { return *convolver_; }

 private:
  /// The samples that the outputs from `first` on depend on, less the record's first sample.
  [[nodiscard]] array_1d surroundings(const numbers& samples, std::size_t first,
                                      std::size_t count) const {
    detail::require(first < samples.size(), "sample ", first, " is outside a record of ",
                    samples.size());
    const std::size_t reach = latency();
    const auto rest = detail::resting_levels(samples.span(), reach);
    auto input = tabulate(std::min(count, samples.size() - first) + 2 * reach, [&](std::size_t j) {
      const auto index =
          static_cast<std::ptrdiff_t>(first + j) - static_cast<std::ptrdiff_t>(reach);
      const bool inside = index >= 0 && index < std::ssize(samples);
      if (rest && !inside) {
        return (*rest)[index < 0 ? 0 : 1] - samples[0];
      }
      return samples[inside ? static_cast<std::size_t>(index)
                            : detail::mirrored(index, samples.size())] -
             samples[0];
    });
    if (!detail::all_finite(detail::span_of(input))) {
      detail::require_all_finite(samples, "the record");
    }
    return input;
  }

  /// The output, or its derivative by one input.
  void convolve(const numbers& input, double offset, std::optional<std::size_t> by,
                std::span<double> out) const {
    detail::convolver::workspace work;
    if (by) {
      detail::convolver(row_of(kernel_->slopes, *by)).run(input.span(), out, work);
    } else {
      convolver_->run(input.span(), out, work);
    }
    const double steady = offset * (by ? kernel_->steady_slopes[*by] : kernel_->steady_gain);
    std::for_each(out.begin(), out.end(), [steady](double& y) { y += steady; });
  }

  std::shared_ptr<const detail::filter_kernel> kernel_;
  std::shared_ptr<const detail::convolver> convolver_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
