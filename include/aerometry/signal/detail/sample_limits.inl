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

/// How the surroundings from sample `first` on would change if the record went on past its ends
/// with its slope (a point reflection) and not as its mirror image. What this does to a sample of
/// the output is taken as one standard deviation of it.
[[nodiscard]] inline array_1d other_continuation(const array_1d& around, std::size_t first,
                                                 std::size_t reach, const sample_source& input) {
  const double last = input.at(input.size() - 1) - input.at(0);
  return tabulate(around.size(), [&](std::size_t j) {
    if (first + j < reach) {
      return -2 * around(j);
    }
    return first + j - reach < input.size() ? 0.0 : 2 * (last - around(j));
  });
}

[[nodiscard]] inline bool touches_edge(const record_filter& filter, std::size_t first,
                                       std::size_t count, std::size_t length) {
  return first < filter.edge_samples() || first + count + filter.edge_samples() > length;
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
  const measured<double> sample{through(kernel.taps, kernel.steady_gain), std::move(slopes)};
  if (!detail::touches_edge(filter, index, 1, input.size())) {
    return sample;
  }
  const auto other = detail::other_continuation(around, index, filter.latency(), input);
  const double moved =
      std::inner_product(kernel.taps.rbegin(), kernel.taps.rend(), other.data(), 0.0);
  return sample + measure("record's ends", 0.0, bias(default_coverage_factor * std::abs(moved)));
}

AEROMETRY_INLINE void write_sample_limits(const record_filter& filter, const sample_source& input,
                                          const sensor_errors& sensor, const sample_target& limits,
                                          double end_shift) {
  const auto changes = detail::changes_of(filter.kernel(), sensor);
  const std::size_t block = std::max<std::size_t>(
      1U << 18U, 4 * filter.latency());  // beside which making a convolver is cheap
  const double start = input.at(0);
  for (std::size_t first = 0; first < input.size(); first += block) {
    const auto around = filter.surroundings(input, first, block);
    std::vector<double> sums(std::min(block, input.size() - first));
    std::vector<double> moved(sums.size());
    const auto add_square = [&](const std::vector<double>& taps, const array_1d& samples,
                                double steady) {
      detail::convolver::workspace work;
      detail::convolver(taps).run(numbers(samples).span(), moved, work);
      std::ranges::transform(sums, moved, sums.begin(),
                             [steady](double sum, double x) { return sum + square(x + steady); });
    };
    if (detail::touches_edge(filter, first, sums.size(), input.size())) {
      add_square(filter.kernel().taps,
                 detail::other_continuation(around, first, filter.latency(), input), 0);
      for (std::size_t i = 0; i < sums.size(); ++i) {
        sums[i] += first + i + filter.edge_samples() >= input.size() ? square(end_shift) : 0.0;
      }
    }
    for (const auto& [source, change] : changes) {
      std::vector<double> taps(filter.kernel().taps.size());
      for (const auto& [kernel, weight] : change.kernels) {
        detail::add_scaled(taps, weight, kernel);
      }
      add_square(taps, around,
                 change.offset + start * std::accumulate(taps.begin(), taps.end(), 0.0));
    }
    std::ranges::for_each(sums, [](double& x) { x = default_coverage_factor * std::sqrt(x); });
    limits.put(first, sums);
  }
}

}  // namespace aerometry
