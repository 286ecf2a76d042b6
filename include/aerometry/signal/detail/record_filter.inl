#pragma once
// The bodies of signal/record_filter.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/record_filter.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE std::size_t mirrored(std::ptrdiff_t index, std::size_t count) {
  const std::size_t period = std::max<std::size_t>(2 * count - 2, 1);
  const std::size_t place = static_cast<std::size_t>(std::abs(index)) % period;
  return place < count ? place : period - place;
}

AEROMETRY_INLINE std::optional<std::array<double, 2>> resting_levels(std::span<const double> record,
                                                                     std::size_t reach) {
  if (record.size() > reach || record.size() < 100 || !all_finite(record)) {
    return std::nullopt;
  }
  const auto start = level_of(record.first(record.size() / 20));
  const auto end = level_of(record.last(record.size() / 20));
  return 10 * std::max(start.rms, end.rms) < level_of(record).rms
             ? std::optional(std::array{start.mean, end.mean})
             : std::nullopt;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_array record_filter::trace_of(const sample_source& samples,
                                                        std::size_t first,
                                                        std::size_t count) const {
  const auto input = surroundings(samples, first, count);
  auto values = detail::unset_array(input.size() - 2 * latency());
  detail::jacobian_rows jacobian(kernel_->inputs.size(), values.size());
  const double start = samples.at(0);
  convolve(input, start, {}, detail::span_of(values));
  for (std::size_t k = 0; k < kernel_->inputs.size(); ++k) {
    convolve(input, start, k, jacobian[k]);
  }
  return {std::move(values), kernel_->inputs, std::move(jacobian), detail::doubts(warnings())};
}

AEROMETRY_INLINE power_spectrum record_filter::spectrum(const numbers& samples,
                                                        std::size_t segment) const {
  const detail::welch_estimator welch(samples.size(), rate(), segment);
  const auto input = surroundings(sample_source(samples.span()), 0, SIZE_MAX);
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

AEROMETRY_INLINE array_1d record_filter::surroundings(const sample_source& samples,
                                                      std::size_t first, std::size_t count) const {
  detail::require(first < samples.size(), "sample ", first, " is outside a record of ",
                  samples.size());
  const std::size_t reach = latency();
  count = std::min(count, samples.size() - first);
  // The mirror images lie within these too.
  const std::size_t begin = first - std::min(first, reach);
  std::vector<double> buffer;
  const auto near_by = samples.part(begin, first - begin + count + reach, buffer);
  if (!detail::all_finite(near_by)) {
    detail::require_all_finite(
        near_by, begin == 0 ? "the record" : detail::text("the samples after the first ", begin));
  }
  const auto rest = samples.size() <= reach ? detail::resting_levels(near_by, reach) : std::nullopt;
  return tabulate(count + 2 * reach, [&, start = samples.at(0)](std::size_t j) {
    const auto index = static_cast<std::ptrdiff_t>(first + j) - static_cast<std::ptrdiff_t>(reach);
    const bool inside = index >= 0 && std::cmp_less(index, samples.size());
    if (rest && !inside) {
      return (*rest)[index < 0 ? 0 : 1] - start;
    }
    return near_by[(inside ? static_cast<std::size_t>(index)
                           : detail::mirrored(index, samples.size())) -
                   begin] -
           start;
  });
}

AEROMETRY_INLINE void record_filter::convolve(const numbers& input, double offset,
                                              std::optional<std::size_t> by,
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

}  // namespace aerometry
