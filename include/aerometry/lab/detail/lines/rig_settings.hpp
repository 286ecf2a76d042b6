#pragma once
// The tables of a rig file.

#include <aerometry/lab/detail/lines/tube_settings.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/lab/rig.hpp>

#include <optional>
#include <string>

namespace aerometry::lab::detail {

/// `prefix` starts the labels of its inputs.
[[nodiscard]] gas_properties<measured<double>> read_ambient(const setting& ambient,
                                                            const quantity_reader& read,
                                                            const std::string& prefix = "");

[[nodiscard]] measured<double> read_time_constant(const setting& filter,
                                                  const quantity_reader& read);

/// Reads the lines of one rig, which share its ambient state and its filter.
class line_settings {
 public:
  line_settings(const setting& root, const quantity_reader& read)
      : root_(root),
        read_(read),
        common_filter_(root.has("filter") ? read_time_constant(root["filter"], read) : 0.0) {}

  /// `given` is a [[line]], or the root itself. `prefix` starts the labels of its inputs.
  [[nodiscard]] rig_line line(const setting& given, const std::string& prefix,
                              const tube_reader& tubes);

  /// One for each row of the table that a [[line]] names as `taps`.
  [[nodiscard]] std::vector<rig_line> lines_of_taps(const setting& given);

 private:
  const setting& root_;
  const quantity_reader& read_;
  measured<double> common_filter_;
  std::optional<gas_properties<measured<double>>> ambient_;
};

void read_rig_transducer(rig& setup, const setting& given, const quantity_reader& read);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/rig_settings.inl>
#endif
