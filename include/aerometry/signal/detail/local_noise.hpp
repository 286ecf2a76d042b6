#pragma once
// How a stretch of a record changes from sample to sample.

#include <aerometry/numeric/interval.hpp>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <span>

namespace aerometry::detail {

/// Of a few dozen samples, beside one that may be faulty.
struct local_noise {
  std::size_t changes = 0;
  std::size_t ties = 0;
  std::size_t turns = 0;  ///< from rising to falling, or back
  double typical = 0;  ///< the upper quartile of the sizes of the changes, ties apart, which other
                       ///< faults hardly move
  double range = 0;
  double mean = 0;  ///< of those that are not 0

  [[nodiscard]] static local_noise of(std::span<const double> samples);

  [[nodiscard]] bool mostly_changes() const { return changes > ties; }

  /// Whether it is a noisy reading. A set-point ramps and holds, but seldom turns; white noise
  /// turns at two samples in three.
  [[nodiscard]] bool is_lively() const {
    constexpr std::size_t fewest_changes = 8;
    return changes >= fewest_changes && mostly_changes() && 4 * turns >= changes;
  }

  /// By Laplace's rule of succession. A long record has many stretches with few ties by luck, so it
  /// is at least the chance that white noise of this size lands on the recorder's likeliest step.
  [[nodiscard]] double chance_of_tie(double quantum) const {
    constexpr double peak_density = 0.65;  // of a normal distribution, per typical change
    return std::max(static_cast<double>(ties + 1) / static_cast<double>(ties + changes + 2),
                    peak_density * quantum / typical);
  }
};

/// From the median of the second differences, which a smooth signal hardly moves.
[[nodiscard]] double white_noise_of(std::span<const double> samples);

/// Of a few dozen samples, between their outer sixths.
[[nodiscard]] double spread_of(std::span<const double> samples);

/// The most samples in a block, and how many beyond it changes_in needs.
inline constexpr std::size_t screened_block = 128;
inline constexpr std::size_t hold_reach = 7;

/// Of a block of samples. With a NaN among them, the mean is NaN.
struct block_changes {
  double mean = 0;
  double largest = 0;
  double least = HUGE_VAL;  ///< above 0
  interval range{};
  bool has_zero = false;
  std::bitset<screened_block> holds{};  ///< the places at which eight equal samples start
};

/// `samples` has one more before the block, and hold_reach after it.
[[nodiscard]] block_changes changes_in(std::span<const double> samples);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/local_noise.inl>
#endif
