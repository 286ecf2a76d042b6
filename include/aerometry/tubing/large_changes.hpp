#pragma once
// A line's lag goes as 1 / p, so a linear correction holds only near the line's stated pressure.
// This tells when a record leaves that range, and corrects slow changes of any size.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/correction.hpp>
#include <aerometry/signal/sample_limits.hpp>
#include <aerometry/tubing/settling.hpp>

namespace aerometry {

/// What a record's 0 stands for.
enum class pressure_zero {
  absolute,  ///< a vacuum
  gauge      ///< the line's ambient pressure
};

/// A channel on both sides of a line, of which one was filtered from the other.
struct line_records {
  sample_source tap;
  sample_source transducer;
  double rate = 0;
  double pascals = 1;  ///< in a unit of the samples
  /// By default absolute if the record starts nearer to the line's pressure than to 0.
  std::optional<pressure_zero> zero{};
};

/// Warns if the level, or the amplitude, is beyond the linear model by more than the line's own
/// uncertainty. `filtered` is the summary of the filtering.
[[nodiscard]] diagnostic_list linear_range_warnings(const measured_line& line,
                                                    const line_records& records,
                                                    const channel_summary& filtered);

/// What slow_correction must know of a record.
struct slow_correction_options {
  pressure_zero zero = pressure_zero::absolute;
  double pascals = 1;              ///< in a unit of the samples
  std::optional<double> cutoff{};  ///< Hz; by default where the line's amplitude falls to 0.4
  roll_off shape = roll_off::steep;
  int order = 2;
  sensor_errors sensor{};
};

/// The pressure at the tap from a smoothed record p: p_tap² = p² + 2 B dp₁/dt, where p₁² = p² + 2
/// B₁ dp/dt is that in the middle of the line's volume. Its uncertainty holds the whole effect of
/// B₁ as a bias, and as one standard deviation that of a cut-off lower by √2.
class slow_correction {
 public:
  slow_correction(const measured_line& line, double rate,
                  const slow_correction_options& options = {});

  /// Corrects one channel. `limits`, if it is given, takes each sample's U95.
  [[nodiscard]] channel_summary run(const sample_source& input, const sample_target& output,
                                    const sample_target* limits = nullptr,
                                    const std::string& label = "the output") const;

  /// The same for a record in memory, each sample with its errors.
  [[nodiscard]] measured_array trace(const numbers& samples) const;

  /// The low-pass that smooths the record.
  [[nodiscard]] const record_filter& smoothing() const { return smoothing_; }

 private:
  /// The lag, the share of its second term, the filter's time constant, the ambient pressure, the
  /// gain, the offset, and the share of the heavier smoothing.
  static constexpr std::size_t input_count = 7;
  using sample = dual<double, input_count>;

  struct flow_extremes {
    interval pressures{HUGE_VAL, 0};
    double drop_of_squares = 0;
    bool is_beyond_vacuum = false;
  };

  /// In the record's unit, with the slopes by inputs_.
  [[nodiscard]] std::vector<sample> corrected(const sample_source& input, std::size_t first,
                                              std::size_t count, flow_extremes& seen) const;
  [[nodiscard]] diagnostic_list warnings_for(const flow_extremes& seen) const;
  [[nodiscard]] measured<double> as_measured(const sample& x) const;

  pressure_line<double> line_;
  double pascals_;
  record_filter smoothing_;
  record_filter heavier_smoothing_;
  double inner_share_ = 0;  ///< B₁ / B
  measured_list inputs_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/linear_range.inl>
#include <aerometry/tubing/detail/slow_correction.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
