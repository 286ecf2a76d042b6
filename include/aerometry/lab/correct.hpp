#pragma once
// The job that removes a rig's pressure lines from a record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/channel_plots.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/signal/correction.hpp>
#include <aerometry/tubing/validity.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// What run_correct corrects, and how. filter_options tells more of the filter.
struct correct_options {
  std::vector<std::string> channels{};           ///< names or numbers from 1; by default all
  std::optional<frequency_response> response{};  ///< measured, in place of every line of the rig
  bool predict = false;                          ///< applies the line instead of removing it
  bool transient = false;          ///< for a record that ends at another level: the mean may change
  std::optional<double> cutoff{};  ///< Hz
  double regularisation = 0;       ///< Wiener's noise-to-signal power ratio
  std::optional<double> transducer_range{};  ///< in the record's unit, in place of the rig's
};

/// What run_correct finds.
struct correct_result : job_result {
  aerometry::record record;               ///< the chosen channels, corrected
  std::vector<channel_summary> channels;  ///< each RMS includes the transducer's gain
};

namespace detail {

/// The index of each channel's line; the number of lines if it has none.
[[nodiscard]] inline std::vector<std::size_t> assign_lines(const rig& setup, const record& data) {
  require(!setup.lines.empty(), setup.source, ": it has no line");
  const std::size_t fallback = setup.lines.size() - (setup.lines.back().channels.empty() ? 1 : 0);
  std::vector<std::size_t> line_of(data.channels.size(), fallback);
  for (std::size_t j = 0; j < setup.lines.size(); ++j) {
    for (const auto& name : setup.lines[j].channels) {
      if (std::exchange(line_of[data.index_of(name)], j) != fallback) {
        fail<file_error>(setup.source, ": the channel '", name, "' belongs to two lines");
      }
    }
  }
  return line_of;
}

/// The transducer's range, in the unit of a channel.
[[nodiscard]] inline std::optional<double> range_for(const channel& each, const rig& setup,
                                                     const correct_options& options,
                                                     job_writer& out) {
  if (options.transducer_range || !setup.transducer_range) {
    return options.transducer_range;
  }
  const auto unit = find_unit(each.unit);
  if (!unit || unit->measures != dimension::pressure) {
    out.warn(
        {"The record gives no pressure unit, so the transducer's range is compared with it as Pa; "
         "see correct_options::transducer_range."});
    return setup.transducer_range;
  }
  return *setup.transducer_range / unit->scale;
}

/// A filter for each channel. Those with the same line and range share one design.
[[nodiscard]] inline std::vector<record_filter> design_filters(
    const rig& setup, const record& data, const std::vector<std::size_t>& line_of,
    const correct_options& options, job_writer& out) {
  std::map<std::pair<std::size_t, std::optional<double>>, record_filter> designed;
  std::vector<record_filter> filters;
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    if (line_of[k] == setup.lines.size()) {
      fail<file_error>(setup.source, ": no line is given for the channel '", data.channels[k].name,
                       "'; add one, or see correct_options::channels");
    }
    const std::pair key{line_of[k], range_for(data.channels[k], setup, options, out)};
    if (!designed.contains(key)) {
      const auto& line = setup.lines[line_of[k]];
      const bool by_theory = !options.response && line.response_file.empty();
      require(!by_theory || line.theory, setup.source, ": line ", line_of[k] + 1,
              " has neither tubes nor a response");
      const record_filter filter(
          by_theory          ? response_of(*line.theory)
          : options.response ? response_of(*options.response)
                             : response_of(load_response(line.response_file)),
          data.required_rate(),
          {.action = options.predict ? filter_action::apply : filter_action::remove,
           .cutoff = options.cutoff,
           .regularisation = options.regularisation,
           .keep_mean = !options.transient,
           .transducer_range = key.second});
      if (by_theory) {
        out.warn(check_linearity(*line.theory, evenly_spaced(0, filter.cutoff(), 65)).warnings);
      }
      designed.emplace(key, filter);
    }
    filters.push_back(designed.at(key));
  }
  return filters;
}

}  // namespace detail

/// Corrects each channel for its line. Move the record in to save a copy.
[[nodiscard]] inline correct_result run_correct(const rig& setup, record data,
                                                const correct_options& options = {},
                                                const job_context& context = {}) {
  job_writer out((options.predict ? "Prediction from " : "Correction of ") + data.source, context,
                 setup.inputs);
  detail::take_record(data, out);
  auto line_of = detail::assign_lines(setup, data);
  if (!options.channels.empty()) {
    std::vector<std::size_t> chosen;
    chosen.reserve(options.channels.size());
    for (const auto& name : options.channels) {
      chosen.push_back(line_of[data.index_of(name)]);
    }
    line_of = std::move(chosen);
    data = select_channels(std::move(data), options.channels);
  }
  const auto filters = detail::design_filters(setup, data, line_of, options, out);
  auto result = filter_record(filters, data.samples, {context.threads, out.progress("correcting")});
  out.warn(result.warnings);

  table rows{
      {"channel", "mean", "rms_in", "rms_out", "rms_u95", "cutoff_hz", "edge_samples", "unit"}};
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    auto& [input, rms, cutoff, edge, warnings] = result.channels[k];
    rms *= setup.transducer_gain;
    out.warn(warnings, data.channels[k].name + ": ");
    rows.add_row({data.channels[k].name, input.mean, input.rms, rms.value(),
                  rms.expanded_uncertainty(), cutoff, static_cast<double>(edge),
                  data.channels[k].unit});
  }
  out.say(detail::text(
      data.length(), " samples at ", data.required_rate(),
      " Hz. The first and last edge_samples of a channel depend on what the record does "
      "not hold."));
  out.show(rows);
  out.show("Budget of the RMS of " + data.channels[0].name, budget(result.channels[0].rms));

  constexpr std::size_t most_plotted = 8;
  for (std::size_t k = 0; k < std::min(data.channels.size(), most_plotted) && out.wants_plots();
       ++k) {
    detail::add_channel_plots(data, k, filters[k], options.predict ? "predicted" : "corrected",
                              out.page());
  }
  if (data.channels.size() > most_plotted && out.wants_plots()) {
    out.note(detail::text("The first ", most_plotted,
                          " channels are plotted; choose others with correct_options::channels."));
  }
  data.samples = std::move(result.samples);
  return {out.finish(streamed_table(std::move(rows))), std::move(data), std::move(result.channels)};
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
