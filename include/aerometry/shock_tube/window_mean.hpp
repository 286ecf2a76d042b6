#pragma once
// The level of a pressure trace during a test time.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/fronts.hpp>

#include <span>
#include <string>

namespace aerometry {

namespace detail {

/// Throws unless the options' window lies wholly within the record.
void require_within_record(std::span<const double> record, double rate,
                           const step_options& options);

/// The level of a quiet stretch, and its drift.
class drifting_zero {
 public:
  drifting_zero() = default;
  /// `begin` is the time of the first sample. Only a clear drift counts.
  drifting_zero(std::span<const double> quiet, double begin, double rate);

  /// For what sums over a long time, so that even a drift too slight to be sure of counts.
  /// `quantum` is the recorder's step, or 0.
  [[nodiscard]] static drifting_zero with_any_drift(std::span<const double> quiet, double begin,
                                                    double rate, double quantum);

  /// Tries the same estimate on earlier stretches of `count` quiet samples, and adds what it misses
  /// of the samples after each, as under mains hum.
  void add_wander(std::span<const double> quiet, std::size_t count, double rate);

  /// The recorder's step, if the noise is too weak to average it out; or else 0.
  [[nodiscard]] double undithered_step() const { return undithered_step_; }

  [[nodiscard]] double drift_rate() const { return drift_rate_; }

  [[nodiscard]] const measured<double>& level() const { return level_; }
  /// The standard deviation of white noise that would move a mean as much.
  [[nodiscard]] double noise() const { return noise_; }

  /// A drift may have stopped or gone on until that time, so half the change is added, with a bias
  /// that reaches beyond either.
  [[nodiscard]] measured<double> at(double time) const {
    return value_at(time) + variation(level_) + drift_error_ * (time - centre_);
  }
  [[nodiscard]] double value_at(double time) const {
    return level_.value() + drift_rate_ * (time - centre_) / 2;
  }

 private:
  void set_drift(double rate) {
    drift_rate_ = rate;
    drift_error_ = measure("drift of the zero", 0.0, bias(0.75 * std::abs(rate)));
  }

  measured<double> level_;
  measured<double> drift_error_;
  double noise_ = 0;
  double centre_ = 0;
  double drift_rate_ = 0;
  double undithered_step_ = 0;
};

}  // namespace detail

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
  [[nodiscard]] measured<double> zero_at(double time) const { return zero_.at(time); }

 private:
  double arrival_ = 0;
  detail::drifting_zero zero_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/window_mean.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
