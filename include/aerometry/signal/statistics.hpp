#pragma once
// Plain statistics of a record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/sample_source.hpp>
#include <aerometry/numeric/simd.hpp>

#include <span>

namespace aerometry {
namespace detail {

inline void require_rate(double rate) { require_positive(rate, "the sample rate"); }

}  // namespace detail

/// The steady and the fluctuating part of a record, in its own unit.
struct signal_level {
  double mean = 0;
  double rms = 0;  ///< about the mean, with the number of samples in the denominator
};

/// The mean and RMS as plain numbers. Throws input_error if the record is empty or not finite.
[[nodiscard]] signal_level level_of(const numbers& samples);

/// The same for samples that may not be in memory.
[[nodiscard]] signal_level level_over(const sample_source& samples);

namespace detail {

/// The level of all blocks so far (Chan, Golub and LeVeque's update).
struct running_level : signal_level {
  std::size_t count = 0;

  void add(std::span<const double> block);
};

}  // namespace detail

/// The time [s] by which `delayed` follows `reference`: the peak of their cross-correlation, to a
/// whole sample (McCarthy and Jones 2019, §4.3.3). Of nearly equal peaks, as a periodic signal
/// gives, the one nearest to zero is taken.
[[nodiscard]] double lag_between(const numbers& reference, const numbers& delayed, double rate);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/statistics.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
