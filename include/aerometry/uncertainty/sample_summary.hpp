#pragma once
// The estimate, uncertainty and coverage intervals of a Monte Carlo sample (JCGM 101, 7.6 and 7.7).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/detail/gradient.hpp>

#include <boost/sort/pdqsort/pdqsort.hpp>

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

/// The `count` smallest of sign × sample, sorted. A threshold taken from the first draws spares
/// sorting the rest.
[[nodiscard]] inline std::vector<double> sorted_tail(std::span<const double> sample,
                                                     std::size_t count, double sign) {
  const auto below = [&](std::span<const double> values, double threshold) {
    std::vector<double> kept;
    std::array<double, 1024> buffer{};
    for (std::size_t first = 0; first < values.size(); first += buffer.size()) {
      std::size_t found = 0;
      for (const double x : values.subspan(first, std::min(buffer.size(), values.size() - first))) {
        buffer[found] = sign * x;
        found += sign * x <= threshold ? 1U : 0U;
      }
      kept.insert(kept.end(), buffer.begin(), buffer.begin() + static_cast<std::ptrdiff_t>(found));
    }
    boost::sort::pdqsort_branchless(kept.begin(), kept.end());
    return kept;
  };
  constexpr double everything = std::numeric_limits<double>::infinity();
  const std::size_t pilot_size = sample.size() / 64;
  const double expected = static_cast<double>(count) / 64;
  const auto rank = static_cast<std::size_t>(expected + 4 * std::sqrt(expected) + 2);
  std::vector<double> tail;
  if (rank < pilot_size) {
    std::vector<double> pilot(pilot_size);
    std::transform(sample.begin(), sample.begin() + static_cast<std::ptrdiff_t>(pilot_size),
                   pilot.begin(), [sign](double x) { return sign * x; });
    std::nth_element(pilot.begin(), pilot.begin() + static_cast<std::ptrdiff_t>(rank), pilot.end());
    tail = below(sample, pilot[rank]);
  }
  if (tail.size() < count) {
    tail = below(sample, everything);
  }
  tail.resize(count);
  return tail;
}

[[nodiscard]] inline sample_summary summarise(std::span<const double> sample, double probability) {
  const auto n = static_cast<double>(sample.size());
  const auto inside = static_cast<std::size_t>(std::llround(probability * n));
  require(inside >= 1 && inside < sample.size(), sample.size(),
          " trials are too few for a coverage probability of ", probability);
  const std::size_t outside = sample.size() - inside;
  const auto lowest = sorted_tail(sample, outside, 1);
  const auto highest = sorted_tail(sample, outside, -1);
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
  const double inverse_range = 1 / range;
  double first = 0;
  double second = 0;
  for (const double x : sample) {
    const double deviation = (x - middle) * inverse_range;
    first += deviation;
    second += deviation * deviation;
  }
  summary.mean = middle + range * (first / n);
  summary.standard_uncertainty =
      range * std::sqrt(std::max(second - first * first / n, 0.0) / (n - 1));
  return summary;
}

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
