#pragma once
// The level of a pressure trace during a test time.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/fronts.hpp>

#include <span>
#include <string>

namespace aerometry {

/// What from_record makes of the samples in the options' window, which must lie wholly within the
/// record and hold 8 samples. It also warns if they are clipped.
[[nodiscard]] record_statistics from_window(const std::string& label, const numbers& record,
                                            double rate, const step_options& options);

/// Where a pressure trace leaves its zero, and that zero.
class trace_start {
 public:
  /// The start is the first front, not before `earliest` [s], with a quarter of the largest jump;
  /// or a smaller one up to 1 ms before that, as an incident shock leads its reflection. Earlier
  /// fronts only shift the zero. Throws input_error if there is none.
  trace_start(const numbers& record, double rate, double start_time = 0,
              double earliest = -HUGE_VAL);

  /// s, of the front.
  [[nodiscard]] double arrival() const { return arrival_; }

  /// The level before the front. If that drifts, it may have stopped or gone on until `time` [s],
  /// so half the change is added, with a bias that reaches beyond either.
  [[nodiscard]] measured<double> zero_at(double time) const {
    const double change = drift_rate_ * (time - centre_);
    return zero_ + measure("drift of the zero", change / 2, bias(0.75 * std::abs(change)));
  }

 private:
  /// The standard error of a mean, if the noise from sample to sample were all there is.
  [[nodiscard]] static double white_error(std::span<const double> samples);

  double arrival_ = 0;
  measured<double> zero_;
  double centre_ = 0;      ///< s, of the samples that give the zero
  double drift_rate_ = 0;  ///< per s
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/window_mean.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
