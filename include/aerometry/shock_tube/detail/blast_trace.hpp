#pragma once
// A blast's record as a rise above its baseline, with places in samples.

#include <aerometry/numeric/detail/function_ref.hpp>
#include <aerometry/shock_tube/blast.hpp>
#include <aerometry/shock_tube/window_mean.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace aerometry::detail {

/// The means of equal runs of samples.
struct binned_trace {
  std::vector<double> times{};  ///< s, from the arrival
  std::vector<double> values{};
  double noise = 0;  ///< the standard deviation of each
};

class blast_trace {
 public:
  blast_trace(std::span<const double> record, double rate, const blast_options& options);

  /// From one place to another, as far as the record reaches. A bin has at least one sample.
  [[nodiscard]] binned_trace bins(double first, double end, double width) const;

  /// By trapezoids, with the noise but not the error of the baseline.
  [[nodiscard]] measured<double> impulse(double first, double end) const;

  /// The error of the baseline at a place, as it enters the rise.
  [[nodiscard]] measured<double> zero_error(double place) const {
    return -direction * variation(zero.at(place / rate));
  }

  /// s, from the arrival.
  [[nodiscard]] double time_at(double place) const { return (place - edge.foot()) / rate; }

  /// The deviation of a Gaussian that leaves a thousandth of any ringing, whose period is at most
  /// six widths.
  [[nodiscard]] double smoothing() const { return std::max(3.6 * edge.width(), 1.0); }

  /// The rise less a curve of the time, through that Gaussian.
  [[nodiscard]] double smooth_miss(function_ref<double(double)> curve, double place) const;

  /// The same, summed from before the front until a place [s times the unit]. The curve starts at
  /// the foot.
  [[nodiscard]] double missed_impulse(function_ref<double(double)> curve, double place) const;

  /// Where the trace no longer rings.
  [[nodiscard]] double end_of_ringing() const;

  double rate;
  std::vector<front> fronts;  ///< those after `edge`
  front edge;
  std::optional<front> precursor;  ///< the first of those that were passed over for `edge`
  double direction = 1;
  drifting_zero zero;
  std::vector<double> rise;  ///< positive in the positive phase
  double crossing = 0;       ///< roughly where that ends

 private:
  /// Sets `edge` and `precursor`, and leaves the fronts after them.
  void choose_front(std::span<const double> record, const blast_options& options);
  void find_crossing();
  [[nodiscard]] std::size_t index_at(double place) const;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/blast_trace.inl>
#endif
