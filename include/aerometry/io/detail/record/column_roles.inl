#pragma once

#include <aerometry/io/detail/record/column_roles.hpp>
#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <string>

namespace aerometry::detail {

/// A column's claim to be the time, from the weakest.
enum class time_claim { none, unnamed_and_even, named_and_rising, named_and_even, plainly_named };

[[nodiscard]] inline time_claim claim_of(const raw_column& column, const raw_record& raw) {
  const auto& values = column.values;
  const auto name = folded(column.description.name);
  const auto given = find_unit(column.description.unit);
  const bool in_time_units = given && given->measures == dimension::time;
  const bool first = &column == raw.columns.data();
  const auto is_even = [&] { return values.size() > 2 && !spacing_of(values).fault; };
  if (name == "t" && column.description.unit.empty()) {
    // A lone t may also be a temperature, and T usually is. It is time if it rises evenly, or if it
    // is the first column, in lower case, and rises from below 1.
    const bool from_zero = first && column.description.name == "t" && values[0] < 1 &&
                           values[values.size() - 1] > values[0];
    return from_zero ||
                   (is_even() && (column.description.name == "t" || !raw.rate || values[0] < 1))
               ? time_claim::named_and_even
               : time_claim::none;
  }
  if ((given ? in_time_units : name != "t" && name != "tout") &&
      (name == "t" || is_time_heading(column.description.name))) {
    return time_claim::plainly_named;
  }
  const bool time_name =
      name.starts_with("time") || name.ends_with("time") || column.description.name == "tout";
  if (given ? in_time_units && (first || time_name || name.starts_with("t_")) : time_name) {
    // In a short table, something like a transit time may rise by chance.
    constexpr std::size_t long_table = 20;
    return is_even() ? time_claim::named_and_even
           : (first || values.size() >= long_table) && mostly_rises(values)
               ? time_claim::named_and_rising
               : time_claim::none;
  }
  return first && !column.named && raw.first_column_may_be_time && raw.columns.size() > 1 &&
                 !raw.rate && is_even() && values[1] - values[0] != 1
             ? time_claim::unnamed_and_even
             : time_claim::none;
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
    fail<file_error>(file_place(raw.source), ": it has no time column '", choice, "'");
  }
}

AEROMETRY_INLINE void assign_roles(raw_record& raw, const read_options& options) {
  if (!options.time_column.empty()) {
    assign_chosen_role(raw, options.time_column);
    return;
  }
  raw_column* base = nullptr;
  auto best = time_claim::none;
  for (auto& column : raw.columns) {
    const auto claim =
        column.role == column_role::unknown ? claim_of(column, raw) : time_claim::none;
    base = claim > best ? &column : base;
    best = std::max(best, claim);
  }
  if (base != nullptr) {
    base->role = column_role::time;
    mark_repeated_times(raw, *base);
  }
  if (base != nullptr && base->description.heading == "T" && base->description.unit.empty()) {
    raw.warnings.add(warning(
        "time_guessed", file_place(raw.source), ": 'T' rises evenly, and is taken as time (",
        option_named("read_options::time_column", "none", "\"none\""), " makes it a channel)."));
  }
  if (best == time_claim::unnamed_and_even) {
    raw.warnings.add(warning("unnamed_time_guessed", file_place(raw.source),
                             ": the unnamed first column rises evenly, and is taken as time (",
                             option_named("read_options::time_column", "none", "\"none\""),
                             " makes it a channel)."));
  }
  mark_counter(raw);
}

}  // namespace aerometry::detail
