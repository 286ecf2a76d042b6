#pragma once

#include <aerometry/io/detail/record/column_roles.hpp>
#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/io/detail/record/time_base.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <utility>

namespace aerometry::detail {

inline void interpolate_missing(raw_record& raw) {
  for (auto& column : raw.columns) {
    const auto [filled, held] = fill_gaps(column.values);
    if (filled == column.values.size()) {
      fail<file_error>(file_place(raw.source), ": column '", column.description.name,
                       "' has no values",
                       raw.first_column_may_be_time
                           ? message()
                           : message("; see ", option_named("read_options::variables")));
    }
    if (filled > 0) {
      raw.warnings.add(warning(
          "cells_interpolated", file_place(raw.source), ": ", filled, " missing value(s) of '",
          naming(column.description.name), "' were interpolated.",
          held > 0 ? text(" Of these, ", held, " are at an end, and only repeat the nearest value.")
                   : ""));
    }
  }
}

/// Takes out the columns that are no channels, and lists them.
inline void remove_timing_columns(record& result, raw_record& raw, const raw_column* base) {
  for (auto& column : raw.columns) {
    if (&column == base && column.role != column_role::counter) {
      result.time_base = column.description.heading;
    } else if (column.role != column_role::unknown) {
      result.left_out.push_back(
          {column.description.heading, column.role == column_role::counter ? "a counter of the rows"
                                       : column.role == column_role::repeated_time
                                           ? "a copy of the time column"
                                           : "a clock that is not the time base"});
    }
    if (column.role == column_role::idle_clock && result.clock_times.size() == 0) {
      convert_to_seconds(column, raw, {});
      const auto& times = column.values;
      result.clock_times =
          tabulate(times.size(), [&](std::size_t i) { return times[i] - times[0]; });
    }
  }
  std::erase_if(raw.columns,
                [](const raw_column& column) { return column.role != column_role::unknown; });
}

AEROMETRY_INLINE record build_record(raw_record raw, const read_options& options) {
  if (raw.columns.empty() || raw.columns[0].values.size() == 0) {
    fail<file_error>(file_place(raw.source), ": it has no rows of numbers");
  }
  if (options.missing == missing_cells::interpolate) {
    interpolate_missing(raw);
  }
  assign_roles(raw, options);
  record result{raw.source};
  result.warnings = raw.warnings;
  result.left_out = raw.left_out;
  auto* const base = time_base_of(raw);
  set_time_base(result, raw, base, options);
  if (options.rate) {
    require_positive(*options.rate, "the sample rate");
    // A difference below 0.1 % is taken as rounding.
    if (result.rate && std::abs(*result.rate / *options.rate - 1) > 1e-3) {
      result.warnings.add(warning("rate_overridden", file_place(raw.source), ": its own rate is ",
                                  *result.rate, " Hz, but the given ", *options.rate,
                                  " Hz is used."));
    }
    result.rate = options.rate;
  } else if (result.rate && (base == nullptr || base->role == column_role::counter)) {
    result.warnings.merge(raw.doubt_about_rate);
  }
  result.texts = std::move(raw.texts);
  remove_timing_columns(result, raw, base);
  if (raw.columns.empty()) {
    fail<file_error>(file_place(raw.source), ": it has no numeric column besides time (see ",
                     option_named("read_options::time_column", "none", "\"none\""), ")");
  }
  if (raw.pool.is_full()) {
    for (auto& column : raw.columns) {
      result.streamed.push_back(column.values.streamed(raw.pool));
      result.channels.push_back(std::move(column.description));
    }
    return result;
  }
  raw.pool = {};
  result.samples = unset_array(raw.columns.size(), raw.columns[0].values.size());
  for (auto& column : raw.columns) {
    column.values.move_to(row_of(result.samples, result.channels.size()).data());
    result.channels.push_back(std::move(column.description));
  }
  return result;
}

AEROMETRY_INLINE void refuse_value(const std::string& source, const std::string& place,
                                   const channel& column, double value) {
  fail<file_error>(
      file_place(source), ", ", place, ": '", column.name, "' is ", value, "; see ",
      option_named("read_options::missing", "interpolate", "missing_cells::interpolate"),
      column.heading.empty()
          ? message()
          : message(", or choose other arrays with ", option_named("read_options::variables")));
}

AEROMETRY_INLINE record build_array_record(raw_record raw, const read_options& options) {
  for (auto& column : raw.columns) {
    if (column.values.is_finite()) {
      continue;
    }
    for (std::size_t i = 0; i < column.values.size(); ++i) {
      if (std::isfinite(column.values[i])) {
        continue;
      }
      if (options.missing != missing_cells::interpolate && options.missing != missing_cells::keep) {
        refuse_value(raw.source, raw.place(i), column.description, column.values[i]);
      }
      column.values[i] = no_value;
    }
  }
  return build_record(std::move(raw), options);
}

}  // namespace aerometry::detail
