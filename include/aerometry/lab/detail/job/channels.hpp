#pragma once
// What jobs need of the records that they are given.

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/job_writer.hpp>

#include <string>

namespace aerometry::lab::detail {

/// Checks a record, and passes on the warnings from reading it.
inline void take_record(const record& data, job_writer& out) {
  require_samples(data);
  out.warn(data.warnings);
}

/// The channel of this name or number, or the only one. `option` is how the name is given.
[[nodiscard]] inline std::size_t chosen_channel(const record& data, const std::string& name,
                                                const char* option) {
  if (name.empty() && data.channels.size() > 1) {
    fail<file_error>(file_place(data.source), ": it has ", data.channels.size(),
                     " channels; choose one with ", option_named(option));
  }
  return name.empty() ? 0 : data.index_of(name);
}

[[nodiscard]] inline axis axis_of(const channel& each) { return {with_unit(each.name, each.unit)}; }

[[nodiscard]] inline array_1d scaled(const numbers& values, double factor) {
  return tabulate(values.size(), [&](std::size_t i) { return factor * values[i]; });
}

}  // namespace aerometry::lab::detail
