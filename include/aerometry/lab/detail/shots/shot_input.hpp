#pragma once
// One input of a shot: stated, from a column of the campaign, or from traces.

#include <aerometry/lab/detail/shots/shot_traces.hpp>
#include <aerometry/lab/quantity_reader.hpp>

#include <functional>
#include <optional>
#include <string>

namespace aerometry::lab::detail {

/// What a shot knows by the time an input is read.
struct shot_so_far {
  shot_traces traces;
  std::optional<double> fill_pressure{};  ///< Pa; none if there is no shock
};

using shot_reading = std::function<measured<double>(shot_so_far&)>;

/// Reads the settings once, and returns the functions that give each shot's values. What the
/// settings state is the same quantity in every shot.
class shot_input_reader {
 public:
  shot_input_reader(const setting& root, const record* campaign)
      : read(root), campaign_(campaign) {}

  [[nodiscard]] shot_reading input(const setting& given, const std::string& label,
                                   const quantity_kind& kind);

  quantity_reader read;
  bool varies = false;  ///< from shot to shot
  bool uses_window = false;

 private:
  [[nodiscard]] static shot_reading stated(const measured<double>& quantity) {
    return [quantity](shot_so_far& /*shot*/) { return quantity; };
  }

  void note_trace(const setting& given) {
    varies = varies || given["trace"].word().find('{') != std::string::npos;
  }

  [[nodiscard]] shot_reading from_stations(const setting& given);

  [[nodiscard]] shot_reading from_gauges(const setting& given, const std::string& label,
                                         const quantity_kind& kind);

  /// Most gauges that follow a shock read only changes. So a trace counts from its level before the
  /// shock, when the supply is at the fill pressure and the test section is empty.
  [[nodiscard]] shot_reading from_trace(const setting& given, const std::string& key,
                                        const std::string& gauge = "");

  /// In Pa, or in V if there is a scale.
  [[nodiscard]] static unit unit_of_trace(const setting& given, const channel& column, bool zeroed);

  const record* campaign_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shot_input.inl>
#endif
