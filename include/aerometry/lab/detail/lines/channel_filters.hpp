#pragma once
// Finds each channel's line, and designs the filter for it.

#include <aerometry/lab/correct_options.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/signal/record_filter.hpp>

#include <map>
#include <optional>
#include <span>
#include <tuple>

namespace aerometry::lab::detail {

/// What happens to one channel.
struct channel_plan {
  std::optional<record_filter> filter{};  ///< none if it passes through
  std::string unit{};                     ///< of the output
  double reads = 1;                       ///< what the sensor reads for a true 1
  measured<double> gain = 1;              ///< a further error of the result
  const measured_line* theory = nullptr;  ///< unless the response is measured
  std::optional<slow_correction> slow{};  ///< in place of the filter, which is then its smoothing
  std::optional<double> pascals{};        ///< in a unit of the channel, unless that is no pressure
  sensor_errors sensor{};                 ///< all of them, in the unit of the output
  std::optional<pressure_zero> zero{};    ///< if the channel's unit tells it
};

/// The line that a rig names for each channel, if it does.
[[nodiscard]] std::vector<const rig_line*> named_lines(const rig& setup, const record& data,
                                                       job_writer& out);

/// Channels with the same line and unit share one design.
class channel_planner {
 public:
  channel_planner(const rig& setup, const correct_options& options, double rate, job_writer& out);

  /// `line` is the one that names the channel, if any.
  [[nodiscard]] channel_plan plan(const channel& column, std::span<const double> samples,
                                  const rig_line* line);

 private:
  /// A table may be that of any transducer, such as an accelerometer's or a balance's.
  [[nodiscard]] static bool is_made_for(const named_response* table, const channel& column,
                                        const std::string& kind);

  [[nodiscard]] const named_response* table_of(const rig_line* line);

  /// A line passes a steady pressure whole, so any other static gain is the two sensors'
  /// disagreement.
  [[nodiscard]] measured<double> gain_mismatch_of(const named_response& table);

  [[nodiscard]] record_filter filter_for(const response_model& model, const channel& column);

  [[nodiscard]] channel_plan by_theory(const rig_line& line, const channel& column);

  [[nodiscard]] sensor_errors errors_of_sensor(const channel_plan& plan);

  [[nodiscard]] channel_plan by_slow_flow(const rig_line* line, const channel& column);

  /// The table as it applies to a channel's unit, and the unit of the output.
  [[nodiscard]] std::pair<frequency_response, std::string> in_units_of(const named_response& table,
                                                                       const channel& column);

  [[nodiscard]] channel_plan by_table(const named_response& table, const rig_line* line,
                                      const channel& column);

  /// The transducer's range, in the unit of a channel.
  [[nodiscard]] std::optional<double> range_for(const channel& column);

  const rig& setup_;
  const correct_options& options_;
  double rate_;
  job_writer& out_;
  std::map<const rig_line*, named_response> tables_;
  std::map<std::pair<const rig_line*, std::string>, channel_plan> designed_;
  bool told_unmeasured_ = false;
  bool told_reads_ = false;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/channel_filters.inl>
#endif
