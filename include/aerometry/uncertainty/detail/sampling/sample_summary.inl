#pragma once
// The bodies of uncertainty/sample_summary.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/sampling/tails.hpp>
#include <aerometry/uncertainty/sample_summary.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE sample_summary summarise(std::span<const double> sample, double probability) {
  const auto n = static_cast<double>(sample.size());
  const auto inside = static_cast<std::size_t>(std::llround(probability * n));
  require(inside >= 1 && inside < sample.size(), sample.size(),
          " trials are too few for a coverage probability of ", probability);
  const std::size_t outside = sample.size() - inside;
  const auto tails = sorted_tails(sample, outside);
  const auto& lowest = tails[0];
  const auto& highest = tails[1];
  const auto starting_at = [&](std::size_t r) {
    return interval{lowest[r], -highest[outside - 1 - r]};
  };
  sample_summary summary;
  summary.symmetric = summary.shortest = starting_at((outside - 1) / 2);
  for (std::size_t r = 0; r < outside; ++r) {
    const auto candidate = starting_at(r);
    if (candidate.high - candidate.low < summary.shortest.high - summary.shortest.low) {
      summary.shortest = candidate;
    }
  }
  // An end's rank scatters by the root of itself; four times that spread gives a steadier estimate.
  const std::size_t rank = (outside - 1) / 2;
  const std::size_t spread =
      std::min(static_cast<std::size_t>(4 * std::sqrt(static_cast<double>(rank))), rank);
  const auto error_of = [&](const std::vector<double>& tail) {
    return spread > 0 ? (tail[rank + spread] - tail[rank - spread]) *
                            std::sqrt(static_cast<double>(rank)) / static_cast<double>(2 * spread)
                      : 0.0;
  };
  summary.sampling_error = std::max(error_of(lowest), error_of(highest));
  // Moments about the interval's middle and in units of the range, to keep their digits.
  const double middle = summary.symmetric.low / 2 + summary.symmetric.high / 2;
  const double range = std::max(-highest[0] / 2 - lowest[0] / 2, 1e-300);
  const auto [first, second] = moments_about(sample, middle, 1 / range);
  summary.mean = middle + range * (first / n);
  summary.standard_uncertainty =
      range * std::sqrt(std::max(second - first * first / n, 0.0) / (n - 1));
  return summary;
}

}  // namespace aerometry::detail
