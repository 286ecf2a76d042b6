#pragma once
// Finds shock fronts in a trace. A front is a lasting jump that is large against the spread of the
// samples just before it, so a small first shock is found beside large later ones, and ringing is
// not taken for one. The search is repeated on ever coarser averages, for slow or noisy fronts.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/statistics.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <optional>
#include <span>
#include <vector>

namespace aerometry {
namespace detail {

/// Positions are in samples.
struct front {
  double before = 0;   ///< the level before it
  double noise = 0;    ///< the standard deviation there, of the averages in which it was found
  double height = 0;   ///< of its first peak, signed
  double quarter = 0;  ///< where it passes a quarter of that
  double three_quarters = 0;
  std::size_t block = 1;  ///< samples to an average

  [[nodiscard]] double width() const { return three_quarters - quarter; }

  /// A place after its rise.
  [[nodiscard]] double settled() const { return three_quarters + 3 * width() + 2; }

  /// Where the line through those two points meets the level before.
  [[nodiscard]] double foot() const { return quarter - (three_quarters - quarter) / 2; }
  /// A place before it begins: one width (from a quarter to three quarters) and one block ahead of
  /// the foot, to allow for a rounded start.
  [[nodiscard]] double safely_before() const {
    return quarter - 1.5 * (three_quarters - quarter) - static_cast<double>(block);
  }
  /// The time of the foot, uncertain by the noise over the slope and by half a sample.
  [[nodiscard]] measured<double> arrival(std::string label, double start_time, double rate) const;
};

class front_finder {
 public:
  /// Jumps below `least` are ignored.
  front_finder(std::span<const double> samples, double least);

  [[nodiscard]] const std::vector<front>& fronts() const { return found_; }

 private:
  /// The samples before a candidate that give its level and spread. A longer past would know the
  /// spread better, but be blind for longer after each front.
  static constexpr std::size_t past = 64;
  static constexpr std::size_t shortest_past = 8;
  /// A jump must hold in each of two windows of this length, so that a spike is not a front.
  static constexpr std::size_t future = 8;
  static constexpr double threshold = 6;  ///< standard deviations; smooth curves reach about 4
  static constexpr std::size_t sharp_rise = 3;   ///< samples
  static constexpr std::size_t sharp_past = 16;  ///< samples before such a rise
  static constexpr std::size_t max_fronts = 1000;

  void search(std::span<const double> x, std::size_t block);

  /// Whether a rise from `i` is far steeper than the samples before it, and holds.
  [[nodiscard]] bool rises_sharply(std::span<const double> x, std::size_t i) const;

  /// The decay behind a shock has so much spread that it would hide the next, but for its sharp
  /// rise.
  [[nodiscard]] std::optional<front> front_in_decay(std::span<const double> x, std::size_t i,
                                                    std::size_t block) const;

  /// Follows a front from `start` to its first peak, notes it if it is new, and returns where it
  /// ends.
  std::size_t describe(std::span<const double> x, std::size_t start, front each);

  double least_;
  std::vector<front> found_;
};

[[nodiscard]] double span_of_trace(const numbers& samples);

/// All that jump by this share of the trace's span. There is at least one.
[[nodiscard]] std::vector<front> fronts_of_trace(const numbers& samples, double least_jump);

/// Those that go the same way as the first large one.
[[nodiscard]] std::vector<front> arriving_fronts(const numbers& samples, double least_jump);

}  // namespace detail

/// The time origin and the sensitivity of arrival_times.
struct arrival_options {
  double start_time = 0;      ///< s, of the first sample
  double least_jump = 0.003;  ///< as a fraction of the record's whole span
};

/// The arrival times [s] of the shocks in a timing channel: those fronts that go the same way as
/// the first large one. Each is uncertain by the noise over the front's slope, and by half a
/// sample.
[[nodiscard]] measured_list arrival_times(const numbers& samples, double rate,
                                          const arrival_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/arrivals.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
