#pragma once
// What a recorder does to a signal: rounding, and clipping.

#include <aerometry/numeric/diagnostic.hpp>
#include <aerometry/signal/detail/local_noise.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::detail {

inline constexpr std::size_t shortest_flat_top = 3;
inline constexpr std::size_t approach_samples = 8;

/// How many samples before a flat top its approach is taken from: a quarter of its length.
[[nodiscard]] inline std::size_t approach_lead(std::size_t run) {
  return std::min(run / 4 + 1, approach_samples);
}

/// Over the last quarter of its flat run, a rounded parabola climbs only a step or two. More is
/// allowed for a short run, which noise may have made.
[[nodiscard]] inline bool is_steep(double approach, std::size_t run, double quantum) {
  return approach > (4 + 12 / static_cast<double>(run)) * quantum;
}

/// The recorder's step, if every sample lies on a grid of steps above `floor`; otherwise 0.
[[nodiscard]] double recorder_step(std::span<const double> samples, double floor);

/// Throws if the extreme value recurs more than rounding to the recorder's steps explains. The
/// extreme is the maximum for a positive `direction`, and the minimum for a negative one. The
/// thresholds are choices that trade a missed clip against refusing a coarsely rounded trace.
void require_unclipped(std::span<const double> samples, double direction, const char* what);

/// A warning if a transient stays at its extreme far longer than at the next values, as no smooth
/// peak does. It serves where a coarse recorder hides the slope into the limit. The value at which
/// the samples start is their baseline, and no limit.
[[nodiscard]] diagnostic_list doubt_pile_up(std::span<const double> samples, double direction,
                                            const char* what);

/// The few values at one end of a stream's range, and how often it comes to each.
class extreme_levels {
 public:
  static constexpr std::size_t kept = 8;

  /// 1 for the highest values, and -1 for the lowest.
  explicit extreme_levels(double direction) : direction_(direction) {}

  [[nodiscard]] bool ranks(double x) const { return direction_ * x >= least_height_; }
  [[nodiscard]] double value() const { return direction_ * levels_.front().height; }

  /// Whether the first of these samples ranks, and is not at once outdone by `kept` others, as on a
  /// ramp.
  [[nodiscard]] bool may_keep(std::span<const double> ahead) const {
    const auto falls_back = [this](double a, double b) { return !(direction_ * (b - a) > 0); };
    return ranks(ahead.front()) &&
           (ahead.size() <= kept || std::ranges::adjacent_find(ahead, falls_back) != ahead.end());
  }

  /// The first sample and the length of each stay at that value.
  [[nodiscard]] const std::vector<std::pair<std::size_t, std::size_t>>& visits() const {
    return visits_;
  }

  /// `x` must rank.
  void visit(double x, std::size_t first, std::size_t count, bool steeply);

  /// Whether it runs steeply into a flat top, or comes there far more often than to the next
  /// values.
  [[nodiscard]] bool is_clipped() const;

 private:
  struct level {
    double height = -HUGE_VAL;
    std::size_t visits = 0;
  };

  double direction_;
  std::array<level, kept> levels_{};
  std::vector<std::pair<std::size_t, std::size_t>> visits_;
  double least_height_ = -HUGE_VAL;  ///< of a level that may yet decide
  bool has_flat_top_ = false;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/clipping.inl>
#endif
