#pragma once
// A rig: the pressure lines between the taps and a transducer. rig_file.hpp reads and writes one.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/named_response.hpp>
#include <aerometry/lab/stated_units.hpp>
#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// One pressure line of a rig, by theory or as measured.
struct rig_line {
  std::optional<measured_line> theory{};
  std::filesystem::path response_file{};  ///< a table for load_response; it goes before the theory
  /// By name or number. The last line may have none, and then serves all the other channels.
  std::vector<std::string> channels{};
  response_table_options response_options{};  ///< how `response_file` is read
};

/// One pressure line for all channels, or one for each group of them. `rig{.lines = {{line}}}`
/// makes one without a file.
struct rig {
  std::vector<rig_line> lines;
  measured<double> transducer_gain = 1;      ///< 1, with the uncertainty of the calibration
  std::optional<double> transducer_range{};  ///< Pa
  std::string source = "the rig";            ///< for titles and messages
  table inputs{};                            ///< its settings as written, for reports
  measured<double> transducer_offset = 0;    ///< Pa: 0, with the uncertainty of the zero
  /// The state in which the responses were measured, if it is not the lines' own ambient state.
  std::optional<gas_properties<measured<double>>> bench{};
  double transducer_reads = 1;  ///< for a true 1; a record is divided by it
  stated_units units{};         ///< of its settings, for reports

  /// The place in `lines` of the one that serves this channel, or with no name of the only one. It
  /// must be given by its tubes.
  [[nodiscard]] std::size_t line_for(const std::string& channel) const;

  /// The line of a rig that has just one, given by its tubes; any other rig is an error.
  [[nodiscard]] const measured_line& only_line() const&;
  [[nodiscard]] measured_line only_line() const&& { return only_line(); }
};

/// For one who filters by the rig's line alone: a warning if the rig says more of its transducer,
/// which only run_correct applies.
[[nodiscard]] inline diagnostic_list transducer_left_out(const rig& setup) {
  if (setup.transducer_reads == 1 && setup.transducer_gain.standard_uncertainty() == 0 &&
      setup.transducer_offset.standard_uncertainty() == 0) {
    return {};
  }
  return detail::warning(
      "transducer_left_out", "The line alone is taken from ", setup.source,
      "; the gain and the errors of its transducer count only in the job correct.");
}

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/rig.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
