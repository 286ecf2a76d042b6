#pragma once
// The estimate, uncertainty and coverage intervals of a Monte Carlo sample (JCGM 101, 7.6 and 7.7).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/detail/sampling/tails.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace aerometry {

/// The figures of one result's Monte Carlo sample. Both intervals hold the coverage probability.
struct sample_summary {
  double mean = 0;
  double standard_uncertainty = 0;
  interval symmetric;  ///< leaves equal probabilities on both sides
  interval shortest;
  double sampling_error = 0;  ///< the standard deviation of an end of `symmetric`, from run to run
};

namespace detail {

[[nodiscard]] inline sample_summary summarise(std::span<const double> sample, double probability) {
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

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
