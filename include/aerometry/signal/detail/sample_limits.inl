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

/// The doubt of the surroundings past a record's ends. A sample of the output has the variance
/// (taps ∗ change)² + taps² ∗ scatter from it.
struct unknown_continuation {
  std::vector<double>
      change;  ///< if the record went on with its slope, and not as its mirror image
  std::vector<double> scatter;  ///< the largest square of that, between each sample and the end
  std::vector<double> squared_taps;

  /// `around` are the surroundings from sample `first` on.
  unknown_continuation(const record_filter& filter, const sample_source& input, std::size_t first,
                       const array_1d& around)
      : change(around.size()), scatter(around.size()), squared_taps(filter.kernel().taps) {
    const auto continue_from = [&](double end, std::size_t j, std::size_t inner) {
      change[j] = 2 * (end - around(j));
      scatter[j] = std::max(scatter[inner], square(change[j]));
    };
    for (std::size_t j = filter.latency() - std::min(filter.latency(), first); j-- > 0;) {
      continue_from(0, j, j + 1);
    }
    const double last = input.at(input.size() - 1) - input.at(0);
    for (std::size_t j = filter.latency() + input.size() - first; j < around.size(); ++j) {
      continue_from(last, j, j - 1);
    }
    std::ranges::for_each(squared_taps, [](double& tap) { tap *= tap; });
  }
};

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
  measured<double> sample{through(kernel.taps, kernel.steady_gain), std::move(slopes)};
  if (!detail::touches_edge(filter, index, 1, input.size())) {
    return sample;
  }
  const detail::unknown_continuation doubt(filter, input, index, around);
  const auto convolved = [](const std::vector<double>& taps, const std::vector<double>& samples) {
    return std::inner_product(taps.rbegin(), taps.rend(), samples.begin(), 0.0);
  };
  const double variance =
      square(convolved(kernel.taps, doubt.change)) + convolved(doubt.squared_taps, doubt.scatter);
  return sample + measure("record's ends", 0.0, standard(std::sqrt(variance)));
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
    const auto convolve = [&](const std::vector<double>& taps, std::span<const double> samples) {
      detail::convolver::workspace work;
      detail::convolver(taps).run(samples, moved, work);
    };
    const auto add_square = [&](double steady) {
      std::ranges::transform(sums, moved, sums.begin(),
                             [steady](double sum, double x) { return sum + square(x + steady); });
    };
    if (detail::touches_edge(filter, first, sums.size(), input.size())) {
      const detail::unknown_continuation doubt(filter, input, first, around);
      convolve(doubt.squared_taps, doubt.scatter);
      for (std::size_t i = 0; i < sums.size(); ++i) {
        const bool is_shifted = first + i + filter.edge_samples() >= input.size();
        sums[i] = detail::touches_edge(filter, first + i, 1, input.size())
                      ? std::abs(moved[i]) + (is_shifted ? square(end_shift) : 0.0)
                      : 0.0;
      }
      convolve(filter.kernel().taps, doubt.change);
      add_square(0);
    }
    for (const auto& [source, change] : changes) {
      std::vector<double> taps(filter.kernel().taps.size());
      for (const auto& [kernel, weight] : change.kernels) {
        detail::add_scaled(taps, weight, kernel);
      }
      convolve(taps, numbers(around).span());
      add_square(change.offset + start * std::accumulate(taps.begin(), taps.end(), 0.0));
    }
    std::ranges::for_each(sums, [](double& x) { x = default_coverage_factor * std::sqrt(x); });
    limits.put(first, sums);
  }
}

}  // namespace aerometry
