#pragma once
// One input of a shot: stated, from a column of the campaign, or from traces.

#include <aerometry/lab/detail/shots/shot_traces.hpp>
#include <aerometry/lab/quantity_reader.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// What a shot knows by the time an input is read.
struct shot_so_far {
  shot_traces traces;
  std::optional<double> fill_pressure{};  ///< Pa; none if there is no shock
};

using shot_reading = std::function<measured<double>(shot_so_far&)>;

/// Reads the settings once, and keeps the functions that give each shot's values. What the settings
/// state is the same quantity in every shot.
class shot_inputs {
 public:
  shot_inputs(const setting& root, const record* campaign) : read(root), campaign_(campaign) {}

  /// One that is above 0, in any of its forms, under its key after `prefix`.
  void add(const setting& given, const quantity_kind& kind, const std::string& prefix = "");
  /// One of any value that is stated or a column, or for "output" a trace.
  void add_any(const setting& given, const quantity_kind& kind, const std::string& prefix = "");

  [[nodiscard]] measured_list of_shot(shot_so_far& shot) const;

  /// The one of a shot's inputs with this key, if the settings have it.
  template <real_scalar T>
  [[nodiscard]] std::optional<T> among(const std::vector<T>& x, std::string_view key) const {
    const auto found = std::ranges::find(keys, key);
    return found == keys.end() ? std::nullopt
                               : std::optional(x[static_cast<std::size_t>(found - keys.begin())]);
  }

  std::vector<std::string> keys;
  quantity_reader read;
  bool varies = false;  ///< from shot to shot
  bool uses_window = false;
  bool gauge_is_in_end_wall = false;

 private:
  [[nodiscard]] static shot_reading stated(const measured<double>& quantity) {
    return [quantity](shot_so_far& /*shot*/) { return quantity; };
  }

  [[nodiscard]] shot_reading stated_or_column(const setting& given, const std::string& label,
                                              const quantity_kind& kind);
  [[nodiscard]] shot_reading in_any_form(const setting& given, const std::string& label,
                                         const quantity_kind& kind);

  using station_list = std::vector<std::pair<measured<double>, shot_reading>>;
  [[nodiscard]] station_list stations_of(const setting& given);
  /// The same from the times between them.
  [[nodiscard]] station_list stations_by_timers(const setting& given);

  /// The step in V of a gauge that is being calibrated.
  [[nodiscard]] shot_reading from_step(const setting& given);

  /// The mean over the test window, from a surface's temperature.
  [[nodiscard]] shot_reading from_heating(const setting& given);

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
  std::vector<shot_reading> readings_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shot_input.inl>
#endif
