#pragma once
// What jobs need of the records that they are given.

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/lab/job_writer.hpp>

#include <string>

namespace aerometry::lab::detail {

/// Checks a record, and passes on the warnings from reading it.
void take_record(const record& data, job_writer& out);

/// The channel of this name or number, or the only one. `option` is how the name is given.
[[nodiscard]] std::size_t chosen_channel(const record& data, const std::string& name,
                                         const char* option);

[[nodiscard]] inline axis axis_of(const channel& each) { return {with_unit(each.name, each.unit)}; }

[[nodiscard]] inline array_1d scaled(const numbers& values, double factor) {
  return tabulate(values.size(), [&](std::size_t i) { return factor * values[i]; });
}

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/channels.inl>
#endif
