#pragma once
// What jobs need of the records that they are given.

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/setting.hpp>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Checks a record, and passes on the warnings from reading it.
void take_record(const record& data, job_writer& out, bool may_be_streamed = false);

/// Whether each row is a reading of its own, as of a shot, and no sample of a series. It may then
/// differ from the next in any way, and only a sentinel is a fault.
enum class rows_are { samples, separate };

/// That of a table which may be either: with no rate, a short one or a spectrum has separate rows.
[[nodiscard]] rows_are rows_of(const record& data);

/// The warnings of find_faults about a channel, with the option that leaves its faults out.
[[nodiscard]] diagnostic_list faults_in(const record& data, std::size_t channel,
                                        rows_are rows = rows_are::samples);

/// The values of the key `column`, at any depth.
[[nodiscard]] std::set<std::string> columns_named_in(const setting& given);

/// Warns of those in every channel.
void screen_all(const record& data, std::size_t threads, job_writer& out);

/// The channel of this name or number, or the only one. `option` is how the name is given.
[[nodiscard]] std::size_t chosen_channel(const record& data, const std::string& name,
                                         const char* option);

/// Replaces the record's channels by this one and its U95.
inline void set_trace_and_band(record& data, const channel& trace, const numbers& values,
                               const numbers& band) {
  data.channels = {trace, {trace.name + "_u95", trace.unit}};
  data.samples = unset_array(2, band.size());
  std::ranges::copy(band, std::ranges::copy(values, data.samples.data()).out);
}

[[nodiscard]] inline axis axis_of(const channel& each) { return {with_unit(each.name, each.unit)}; }

[[nodiscard]] inline array_1d scaled(const numbers& values, double factor) {
  return tabulate(values.size(), [&](std::size_t i) { return factor * values[i]; });
}

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/channels.inl>
#endif
