#pragma once
// Finds what an instrument or a recorder did to a channel, and changes none of it.
//
//   for (const auto& fault : find_faults(samples)) { ... fault.kind, fault.first, fault.count ... }
//
// Each rule compares a stretch with the samples beside it, so it needs no model of the signal.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/diagnostic.hpp>
#include <aerometry/signal/detail/clipping.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace aerometry {

/// What is wrong with some samples.
enum class fault_kind : std::uint8_t {
  sentinel,  ///< a logger's mark for no reading, such as -9999 or 9.9e37
  dropout,   ///< exactly 0, far from the samples on both sides
  spike,     ///< up to three samples, far beyond those on both sides
  stuck,     ///< one value, for far longer than the noise beside it allows
  clipped    ///< the record's highest or lowest value, which the signal runs into
};

/// Consecutive faulty samples.
struct record_fault {
  fault_kind kind = fault_kind::spike;
  std::size_t first = 0;  ///< from 0
  std::size_t count = 0;
  double value = 0;  ///< of the first
};

/// find_faults for samples that arrive in blocks of any size. It keeps only the last few.
class record_screen {
 public:
  /// Takes the next samples. NaN, for a missing one, is passed over.
  void push(const numbers& samples);

  /// The faults so far, in the order of their samples.
  [[nodiscard]] std::vector<record_fault> faults() const;

 private:
  static constexpr std::size_t reach = 24;  ///< samples on either side that show the noise
  static constexpr std::size_t widest_spike = 3;
  static constexpr std::size_t context = reach + widest_spike + 1;
  static constexpr std::size_t block = detail::screened_block;

  /// Equal samples that have not yet ended.
  struct open_stretch {
    std::size_t first = 0;
    double value = 0;
    double preceding = 0;
    bool is_first_halt = false;  ///< of a signal that has swung for long, and is within its range
    detail::local_noise before{};
    std::array<double, detail::approach_samples> approach{};  ///< the samples before, latest first
  };

  [[nodiscard]] double at(std::size_t i) const {
    return i - offset_ < kept_.size() ? kept_[i - offset_] : NAN;
  }
  [[nodiscard]] std::span<const double> between(std::size_t first, std::size_t end) const;
  [[nodiscard]] std::span<const double> samples_before(std::size_t i) const {
    return between(i - std::min(i, reach + 1), i);
  }
  [[nodiscard]] std::span<const double> samples_from(std::size_t i) const {
    return between(i, i + reach + 1);
  }
  [[nodiscard]] detail::local_noise noise_before(std::size_t i) const {
    return detail::local_noise::of(samples_before(i));
  }
  [[nodiscard]] detail::local_noise noise_from(std::size_t i) const {
    return detail::local_noise::of(samples_from(i));
  }

  [[nodiscard]] bool ranks(double x) const {
    return extremes_[0].ranks(x) || extremes_[1].ranks(x);
  }

  /// Most blocks of a sound record are passed over by a few sums.
  void examine_block();
  /// Of a block with no jump, only the extremes and the holds matter.
  void examine_quiet(std::size_t first, const detail::block_changes& seen);
  void examine(std::size_t i, double least_jump);
  void check_for_spike(std::size_t i);
  void close_stretch(std::size_t end);
  [[nodiscard]] std::optional<fault_kind> fault_of(const open_stretch& equal,
                                                   std::size_t end) const;

  std::vector<double> kept_;
  std::size_t offset_ = 0;       ///< of the first that is kept
  std::size_t next_ = 0;         ///< to be examined
  double quantum_ = HUGE_VAL;    ///< the least change so far
  double last_mean_ = HUGE_VAL;  ///< change, in the block before
  bool is_coarse_ = false;       ///< whether both blocks' mean changes are under coarse_change
  bool rests_ = false;           ///< whether it has been seen to rest on one step of its recorder
  std::optional<open_stretch> open_;
  std::array<detail::extreme_levels, 2> extremes_{detail::extreme_levels(1),
                                                  detail::extreme_levels(-1)};
  std::size_t holds_ = 0;  ///< how often it has rightly stayed at a value, as a set-point does
  std::vector<record_fault> found_;
};

/// Sentinels, dropouts, spikes, stuck stretches and clipping, in time that is linear in the
/// samples.
[[nodiscard]] std::vector<record_fault> find_faults(const numbers& samples);

/// A warning for each kind among the faults of the channel `name`, with its rows from 1.
[[nodiscard]] diagnostic_list describe_faults(const std::string& name,
                                              std::span<const record_fault> faults);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/screen.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
