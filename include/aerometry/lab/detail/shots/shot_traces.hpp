#pragma once
// The traces of one shot: their files, what is read from them, and their plots.

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/shock_tube/arrivals.hpp>
#include <aerometry/shock_tube/surface_heating.hpp>

#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// The keys that say where a trace is and how to read it, after `own`.
[[nodiscard]] std::vector<std::string_view> trace_keys(std::vector<std::string_view> own);

class shot_traces {
 public:
  /// `window` is the table test_window, if there is one.
  shot_traces(const record* campaign, std::size_t row, const setting* window,
              const trace_loader& load)
      : campaign_(campaign), row_(row), window_(window), load_(load) {}

  shot_traces(const shot_traces&) = delete;
  shot_traces& operator=(const shot_traces&) = delete;

  [[nodiscard]] std::size_t row() const { return row_; }

  /// The first arrival in a timing trace that no station has taken yet.
  [[nodiscard]] measured<double> next_arrival(const setting& given, double least_jump);

  /// Warns of an arrival that only leads a larger front, which follows within half of `transit`
  /// [s], the time from one station to the next.
  void check_precursors(double transit);

  /// The mean over the test window, in the trace's own unit. If `zeroed`, it is the rise from
  /// before its trace_start.
  [[nodiscard]] measured<double> window_mean(const setting& given, const std::string& label,
                                             bool zeroed);

  /// The plateau behind the trace's first large front, above its baseline.
  [[nodiscard]] measured<double> step_in(const setting& given, bool is_in_end_wall);

  /// Over the test window [W/m²].
  [[nodiscard]] measured<double> mean_heat_flux(const setting& given, const surface_gauge& gauge);

  /// For the plot of their ratio: the pressure [Pa] of a key's window_mean, and that of a unit of
  /// its trace.
  void note_pressure(const setting& given, const std::string& key, double pressure, double scale);

  /// The trace's channel, for its unit.
  [[nodiscard]] const channel& channel_of(const setting& given);

  /// Each trace from shortly before its first mark to as long after its last as they are apart.
  /// A heat flux is shown beside any that is `predicted`.
  [[nodiscard]] std::vector<plot> plots(const std::string& prefix,
                                        const named_quantity* predicted) const;

  std::vector<std::string> notes;  ///< how the inputs were found
  diagnostic_list warnings;

 private:
  struct trace {
    std::string name;
    const record& data;
    std::size_t channel = 0;
    std::vector<front> fronts{};
    std::size_t taken = 0;
    std::vector<double> marks{};  ///< s, of the arrivals in use
    std::optional<interval> window{};
    double level = 0;
    std::optional<array_1d> flux{};  ///< shown in place of the samples
    double pressure = 0;             ///< Pa, at `level`
    double scale = 0;

    [[nodiscard]] std::span<const double> samples() const { return row_of(data.samples, channel); }
  };

  /// The test window before any shift to the arrival, with the trace's own delay.
  [[nodiscard]] interval stated_window(const setting& given) const;
  [[nodiscard]] bool counts_from_arrival() const;

  /// Mee chooses the test time where this ratio is steady.
  [[nodiscard]] plot ratio_plot(const trace& supply, const trace& pitot,
                                const std::string& prefix) const;

  /// A number, or this shot's from a column of the campaign.
  [[nodiscard]] double number_in(const setting& given, dimension measures) const;

  /// The file, with this shot's number from a column for each {column}, or {column:4} for 4 digits.
  [[nodiscard]] std::filesystem::path path_of(const setting& given) const;

  [[nodiscard]] const record& file_of(const setting& given, const std::filesystem::path& path);

  [[nodiscard]] trace& open(const setting& given);

  const record* campaign_;
  std::size_t row_;
  const setting* window_;
  const trace_loader& load_;
  struct loaded_file {
    read_options options;
    record data;
  };

  std::map<std::filesystem::path, loaded_file> files_;
  std::deque<trace> traces_;
  std::map<std::string, const trace*> pressures_;  ///< the first of each key
  std::optional<double> origin_;  ///< s, the first front of the first pressure trace
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/shot_traces.inl>
#endif
