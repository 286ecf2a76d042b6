#pragma once
// The bodies of signal/sample_limits.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/nearest_point.hpp>
#include <aerometry/signal/sample_limits.hpp>

#include <cmath>
#include <map>
#include <numeric>

namespace aerometry::detail {

/// What one standard deviation of an independent error does to the output.
struct filter_change {
  std::vector<std::pair<std::span<const double>, double>> kernels{};  ///< with their weights
  double offset = 0;
};

[[nodiscard]] inline std::map<identity, filter_change> changes_of(const filter_kernel& kernel,
                                                                  const sensor_errors& sensor) {
  std::map<identity, filter_change> changes;
  const auto add = [&](const measured<double>& input, std::span<const double> taps) {
    for (const auto& part : input.gradient().contributions()) {
      changes[part.source].kernels.emplace_back(taps, part.size);
    }
  };
  for (std::size_t k = 0; k < kernel.inputs.size(); ++k) {
    add(quantity_of(kernel.inputs[k].common), row_of(kernel.slopes, k));
  }
  add(sensor.gain, kernel.taps);
  for (const auto& part : sensor.offset.gradient().contributions()) {
    changes[part.source].offset += part.size;
  }
  return changes;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> filtered_sample(const record_filter& filter,
                                                  const sample_source& input, std::size_t index) {
  const auto& kernel = filter.kernel();
  const auto around = filter.surroundings(input, index, 1);
  const auto through = [&, start = input.at(0)](std::span<const double> taps, double steady) {
    return std::inner_product(taps.rbegin(), taps.rend(), around.data(), steady * start);
  };
  detail::gradient slopes;
  for (std::size_t k = 0; k < kernel.inputs.size(); ++k) {
    slopes.add(kernel.inputs[k].common, through(row_of(kernel.slopes, k), kernel.steady_slopes[k]));
  }
  slopes.doubt(detail::doubts(filter.warnings()));
  return {through(kernel.taps, kernel.steady_gain), std::move(slopes)};
}

AEROMETRY_INLINE void write_sample_limits(const record_filter& filter, const sample_source& input,
                                          const sensor_errors& sensor,
                                          const sample_target& limits) {
  const auto changes = detail::changes_of(filter.kernel(), sensor);
  const std::size_t block = std::max<std::size_t>(
      1U << 18U, 4 * filter.latency());  // beside which making a convolver is cheap
  const double start = input.at(0);
  for (std::size_t first = 0; first < input.size(); first += block) {
    const auto around = filter.surroundings(input, first, block);
    std::vector<double> sums(std::min(block, input.size() - first));
    std::vector<double> moved(sums.size());
    for (const auto& [source, change] : changes) {
      std::vector<double> taps(filter.kernel().taps.size());
      for (const auto& [kernel, weight] : change.kernels) {
        detail::add_scaled(taps, weight, kernel);
      }
      detail::convolver::workspace work;
      detail::convolver(taps).run(numbers(around).span(), moved, work);
      const double steady = change.offset + start * std::accumulate(taps.begin(), taps.end(), 0.0);
      std::ranges::transform(sums, moved, sums.begin(),
                             [steady](double sum, double x) { return sum + square(x + steady); });
    }
    std::ranges::for_each(sums, [](double& x) { x = default_coverage_factor * std::sqrt(x); });
    limits.put(first, sums);
  }
}

}  // namespace aerometry
