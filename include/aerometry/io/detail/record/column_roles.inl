#pragma once

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/record/column_roles.hpp>
#include <aerometry/io/detail/record/rounded_times.hpp>
#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <string>

namespace aerometry::detail {

[[nodiscard]] inline bool rises_evenly(const raw_column& column) {
  return column.values.size() > 2 && !spacing_of(column.values).fault;
}

/// Whether it has a unit of time; nothing if it has no known unit.
[[nodiscard]] inline std::optional<bool> is_in_time_units(const raw_column& column) {
  const auto given =
      column.description.unit.empty() ? std::nullopt : find_compound_unit(column.description.unit);
  return given ? std::optional(given->conversion.measures == dimension::time) : std::nullopt;
}

/// "time", or "t (s)". With no unit, t and tout may be temperatures.
[[nodiscard]] inline bool is_named_time(const raw_column& column, const raw_record& /*raw*/) {
  const auto name = folded(column.description.name);
  return is_in_time_units(column).value_or(name != "t" && name != "tout") &&
         (name == "t" || is_time_heading(column.description.name));
}

/// A column such as "t", "run time" or a first one in seconds, which rises as a time does.
[[nodiscard]] inline bool rises_as_time(const raw_column& column, const raw_record& raw) {
  const auto& values = column.values;
  const auto& written = column.description.name;
  const auto name = folded(written);
  const bool first = &column == raw.columns.data();
  if (name == "t" && column.description.unit.empty()) {
    const bool from_zero = values[0] < 1 && values[values.size() - 1] > values[0];
    return written == "t" ? (first && from_zero) || rises_evenly(column)
                          : rises_evenly(column) && (from_zero || !raw.rate);
  }
  const bool of_time = name.starts_with("time") || name.ends_with("time") || written == "tout";
  const auto by_unit = is_in_time_units(column);
  // In a short table, something like a transit time may rise by chance.
  constexpr std::size_t long_table = 20;
  return (by_unit ? *by_unit && (first || of_time || name.starts_with("t_")) : of_time) &&
         (rises_evenly(column) || ((first || values.size() >= long_table) && mostly_rises(values)));
}

/// A first column with no name, which is even to its last digit, as no swept speed or angle is.
[[nodiscard]] inline bool is_unnamed_clock(const raw_column& column, const raw_record& raw) {
  return &column == raw.columns.data() && !column.named && raw.first_column_may_be_time &&
         raw.columns.size() > 1 && !raw.rate && rises_evenly(column) &&
         column.values[1] - column.values[0] != 1 && rounded_times(column.values).are_even();
}

/// The first column that the first of those rules takes.
[[nodiscard]] inline raw_column* time_column_of(raw_record& raw) {
  for (const auto rule : {is_named_time, rises_as_time, is_unnamed_clock}) {
    for (auto& column : raw.columns) {
      if (column.role == column_role::unknown && rule(column, raw)) {
        return &column;
      }
    }
  }
  return nullptr;
}

inline void mark_counter(raw_record& raw) {
  auto& first = raw.columns[0];
  if (first.role != column_role::unknown || raw.columns.size() == 1 ||
      !mostly_rises(first.values)) {
    return;
  }
  if (is_one_of(folded(first.description.name),
                {"sample", "samples", "index", "scan", "frame", "#"})) {
    first.role = column_role::counter;
  } else if (!first.named && first.values.size() > 2 && first.values[1] - first.values[0] == 1 &&
             !spacing_of(first.values).fault) {
    first.role = column_role::counter;
    raw.warnings.add(warning(
        "counter_left_out", file_place(raw.source),
        ": the unnamed first column, column 1, rises by 1, and is left out as a counter (",
        option_named("read_options::time_column", "none", "\"none\""), " makes it a channel)."));
  }
}

/// Some recorders give each channel a time column. Copies of the first say nothing more.
inline void mark_repeated_times(raw_record& raw, const raw_column& base) {
  for (auto& column : raw.columns) {
    if (&column == &base || column.description.heading != base.description.heading) {
      continue;
    }
    std::size_t same = 0;
    while (same < base.values.size() && column.values[same] == base.values[same]) {
      ++same;
    }
    if (same == base.values.size()) {
      column.role = column_role::repeated_time;
    } else {
      raw.warnings.add(warning("times_differ", about(column.description.name),
                               file_place(raw.source), ", ", raw.place(same),
                               ": the times in column ", column.position + 1,
                               " differ from those in column ", base.position + 1,
                               ", which are used for every channel (see ",
                               option_named("read_options::time_column"), ")."));
    }
  }
}

inline void assign_chosen_role(raw_record& raw, const std::string& choice) {
  const auto chosen = folded(choice);
  bool found = false;
  for (auto& column : raw.columns) {
    const bool is_chosen = !found && (folded(column.description.name) == chosen ||
                                      folded(column.description.heading) == chosen ||
                                      std::to_string(column.position + 1) == chosen);
    found = found || is_chosen;
    if (column.role == column_role::clock) {
      column.role = is_chosen ? column_role::clock : column_role::idle_clock;
    } else {
      column.role = is_chosen ? column_role::time : column_role::unknown;
    }
  }
  if (chosen != "none" && !found) {
    fail<file_error>(file_place(raw.source), about_option("read_options::time_column"),
                     ": it has no time column '", choice, "'");
  }
}

AEROMETRY_INLINE void assign_roles(raw_record& raw, const read_options& options) {
  if (!options.time_column.empty()) {
    assign_chosen_role(raw, options.time_column);
    return;
  }
  if (auto* const base = raw.is_series ? time_column_of(raw) : nullptr) {
    base->role = column_role::time;
    mark_repeated_times(raw, *base);
    if (base->description.unit.empty() && (!base->named || base->description.heading == "T")) {
      raw.warnings.add(warning(
          base->named ? "time_guessed" : "unnamed_time_guessed", file_place(raw.source),
          base->named ? ": 'T'" : ": the unnamed first column",
          " rises evenly, and is taken as time (",
          option_named("read_options::time_column", "none", "\"none\""), " makes it a channel)."));
    }
  }
  mark_counter(raw);
}

}  // namespace aerometry::detail
