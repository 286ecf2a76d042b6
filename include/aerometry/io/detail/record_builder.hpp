#pragma once
// Turns the columns of any file into a record: finds the time base, checks it, and deals with
// missing values.

#include <aerometry/io/detail/growing_column.hpp>
#include <aerometry/io/detail/rounded_times.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/numeric/interval.hpp>

#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace aerometry::detail {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

enum class column_role { unknown, time, clock, counter };

struct raw_column {
  channel description;
  column_role role = column_role::unknown;
  bool named = true;
  std::size_t position = 0;  ///< in the file, from 0
  growing_column values{};   ///< NaN where missing
};

struct raw_record {
  std::string source;
  std::vector<raw_column> columns{};
  std::optional<double> rate{};  ///< from the header
  double start_time = 0;
  bool first_column_may_be_time = false;
  /// "line 12" or "sample 12", for a row from 0.
  std::function<std::string(std::size_t)> place = [](std::size_t row) {
    return text("sample ", row + 1);
  };
  warning_list warnings{};
  block_pool pool{};
};

/// Twelve digits drop the rounding of the division, so that 2500 Hz is exact.
[[nodiscard]] inline double rate_from_step(double step) { return round_to_digits(1 / step, 12); }

struct spacing {
  double step = 0;
  double jitter = 0;                 ///< the largest departure from an even grid, in steps
  std::optional<std::size_t> fault;  ///< the row that most breaks the regularity
};

/// Times count as regular if rounding can explain their departures. The limit is 0.3 of a step, by
/// choice: one missing row makes some step at least a third too long, while times printed with few
/// digits should pass.
[[nodiscard]] inline spacing spacing_of(const growing_column& times) {
  const std::size_t n = times.size();
  spacing found{(times[n - 1] - times[0]) / static_cast<double>(n - 1), 0, {}};
  std::array<double, 2> worst{-1, -1};  // of a step, and of a position
  std::array<std::size_t, 2> rows{1, 1};
  for (std::size_t i = 1; i < n; ++i) {
    const std::array misses{std::abs(times[i] - times[i - 1] - found.step),
                            std::abs(times[i] - times[0] - static_cast<double>(i) * found.step)};
    for (std::size_t k = 0; k < 2; ++k) {
      if (misses[k] > worst[k]) {
        worst[k] = misses[k];
        rows[k] = i;
      }
    }
  }
  found.jitter = worst[1] / found.step;
  if (!(found.step > 0 && std::isnormal(1 / found.step)) || worst[0] > 0.3 * found.step) {
    found.fault = rows[0];
  } else if (found.jitter > 0.3) {
    found.fault = rows[1];
  }
  return found;
}

inline void interpolate_missing(raw_record& raw) {
  for (auto& column : raw.columns) {
    auto& values = column.values;
    std::size_t filled = 0;
    for (std::size_t first = 0; first < values.size(); ++first) {
      std::size_t last = first;
      while (last < values.size() && std::isnan(values[last])) {
        ++last;
      }
      if (last - first == values.size()) {
        fail<file_error>(raw.source, ": column '", column.description.name, "' has no values");
      }
      for (std::size_t i = first; i < last; ++i, ++filled) {
        values[i] = std::lerp(
            values[first > 0 ? first - 1 : last], values[last < values.size() ? last : first - 1],
            static_cast<double>(i - first + 1) / static_cast<double>(last - first + 1));
      }
      first = last;
    }
    if (filled > 0) {
      raw.warnings.push_back(text(raw.source, ": ", filled, " missing value(s) of '",
                                  column.description.name, "' were interpolated."));
    }
  }
}

/// Marks the columns whose name, unit or values show that they count time or samples.
inline void assign_roles(raw_record& raw, const read_options& options) {
  const auto chosen = folded(options.time_column);
  bool found = false;
  for (auto& column : raw.columns) {
    const auto name = folded(column.description.name);
    if (!chosen.empty()) {
      const bool is_chosen = name == chosen || folded(column.description.heading) == chosen ||
                             std::to_string(column.position + 1) == chosen;
      found = found || is_chosen;
      if (column.role == column_role::clock) {
        column.description.name = is_chosen ? column.description.name : "";
      } else {
        column.role = is_chosen ? column_role::time : column_role::unknown;
      }
      continue;
    }
    const auto& values = column.values;
    if (column.role != column_role::unknown) {
      continue;
    }
    const auto given = find_unit(column.description.unit);
    const bool in_time_units = given && given->measures == dimension::time;
    const bool first = &column == raw.columns.data();
    const bool unitless = column.description.unit.empty();
    const bool time_name =
        name.starts_with("time") || name.ends_with("time") ||
        is_one_of(name, {"zeit", "temps", "tiempo", "seconds", "elapsed", "x_value"});
    const bool even = values.size() > 2 && (first || name == "t") && !spacing_of(values).fault;
    const bool counts = even && values[1] - values[0] == 1;
    // A lone t may also be a temperature, and T usually is. It is time if it rises evenly, or if it
    // is the first column, in lower case, and rises from below 1.
    const bool lone_t = name == "t" && values[values.size() - 1] > values[0] &&
                        (even || (first && column.description.name == "t" && values[0] < 1));
    if ((in_time_units && (first || time_name || name == "t" || name.starts_with("t_"))) ||
        (!given && time_name) || (unitless && lone_t)) {
      column.role = column_role::time;
    } else if (first && raw.columns.size() > 1 &&
               (is_one_of(name, {"sample", "samples", "index", "scan", "frame"}) ||
                (counts && !column.named))) {
      column.role = column_role::counter;
    } else if (even && !column.named && raw.first_column_may_be_time && raw.columns.size() > 1 &&
               !raw.rate) {
      column.role = column_role::time;
      raw.warnings.push_back(raw.source +
                             ": the unnamed first column rises evenly, and is taken as time "
                             "(read_options::time_column = \"none\" makes it a channel).");
    }
  }
  std::erase_if(raw.columns, [](const raw_column& column) {
    return column.role == column_role::clock && column.description.name.empty();
  });
  if (!chosen.empty() && chosen != "none" && !found) {
    fail<file_error>(raw.source, ": it has no time column '", options.time_column, "'");
  }
}

/// Converts a time column to seconds. A clock is taken to pass midnight when it falls by half a
/// day.
inline void convert_to_seconds(raw_column& column, const raw_record& raw,
                               const read_options& options) {
  auto& times = column.values;
  if (column.role == column_role::clock) {
    constexpr double day = 86400;
    for (std::size_t i = 1; i < times.size(); ++i) {
      times[i] += day * std::max(std::round((times[i - 1] - times[i]) / day), 0.0);
    }
    return;
  }
  const auto& spelling = options.time_unit.empty() ? column.description.unit : options.time_unit;
  try {
    const unit scale = spelling.empty() ? unit{} : parse_unit(spelling, dimension::time);
    for (std::size_t i = 0; i < times.size(); ++i) {
      times[i] = scale.to_si(times[i]);
    }
  } catch (const input_error& error) {
    fail<file_error>(raw.source, ", time column '", column.description.name, "': ", error.what(),
                     "; set it with read_options::time_unit");
  }
}

/// Times with no unit are seconds, unless they look like a spreadsheet's dates or like a count of
/// something smaller.
inline void doubt_bare_times(record& result, const std::string& name, double first, double step) {
  // Spreadsheets count days from 1900. Dates show as a start in the range below, with a step that
  // is a round number (two digits) of seconds when read as days, and not round as it stands.
  const auto is_round = [](double x) { return std::abs(round_to_digits(x, 2) / x - 1) < 1e-4; };
  constexpr interval days_of_1970_to_2100{25569, 73051};
  if (first > days_of_1970_to_2100.low && first < days_of_1970_to_2100.high && !is_round(step) &&
      !is_round(1 / step) && is_round(86400 * step)) {
    fail<file_error>(result.source, ": '", name,
                     "' looks like dates in days; settle it with read_options::time_unit = \"day\" "
                     "or read_options::time_unit = \"s\"");
  }
  if (step >= 1) {
    result.warnings.push_back(text(result.source, ": '", name,
                                   "' gives no unit and is taken as seconds, in steps of ", step,
                                   " (see read_options::time_unit)."));
  }
}

inline void set_time_base(record& result, raw_record& raw, const read_options& options) {
  result.rate = raw.rate;
  result.start_time = raw.start_time;
  raw_column* base = nullptr;
  // A time column is best. A clock serves only if the header has no rate, and then beats a counter.
  for (const auto role : {column_role::time, column_role::counter, column_role::clock}) {
    for (auto& column : raw.columns) {
      const bool needed = role != column_role::clock || !raw.rate;
      const bool better =
          base == nullptr || (base->role == column_role::counter && role == column_role::clock);
      base = column.role == role && needed && better ? &column : base;
    }
  }
  if (base == nullptr || base->values.size() < 2) {
    return;
  }
  const bool counter = base->role == column_role::counter;
  if (!counter) {
    convert_to_seconds(*base, raw, options);
  }
  const auto& times = base->values;
  const auto [step, jitter, fault] = spacing_of(times);
  // A given rate replaces such a column whole, so that time counts from the first row.
  const auto clock =
      fault && !counter && !options.rate ? rounded_times(times).clock() : std::nullopt;
  if (clock) {
    result.rate = rate_from_step(clock->step);
    result.start_time = clock->start;
    result.warnings.push_back(
        text(raw.source, ": '", base->description.name,
             "' is rounded to few digits. An even rate of ", *result.rate,
             " Hz fits every row, and is used; a gap within that rounding would not show."));
    return;
  }
  if (fault) {
    result.rate.reset();
    result.irregularity =
        text(raw.source, ", ", raw.place(*fault), ": '", base->description.name,
             "' has a gap or is irregular: it goes from ", format_number(times[*fault - 1], 12),
             " to ", format_number(times[*fault], 12), " where its mean step is ", step);
    result.warnings.push_back(result.irregularity +
                              (options.rate ? "; the given rate is used." : "."));
    if (!counter) {
      result.irregular_times = tabulate(times.size(), [&](std::size_t i) { return times[i]; });
    }
    return;
  }
  if (counter) {
    result.start_time += raw.rate ? times[0] / *raw.rate : 0.0;
    return;
  }
  if (base->role == column_role::time && base->description.unit.empty() &&
      options.time_unit.empty() && !options.rate && !raw.rate) {
    doubt_bare_times(result, base->description.name, times[0], step);
  }
  const double rate = rate_from_step(step);
  // The first and the last time may each be off by the jitter, which bounds the relative error of
  // the rate. Within that, the header's rate is the more exact one.
  const double doubt = 2 * jitter / static_cast<double>(times.size() - 1);
  const double difference = std::abs(raw.rate.value_or(0) / rate - 1);
  result.rate = difference <= doubt ? raw.rate : rate;
  result.start_time = times[0];
  // Chosen limits for the two warnings: 1 % allows for a header's rounded rate, and times that
  // stray by under 5 % of a step are not worth a remark.
  if (raw.rate && difference > 0.01 + doubt) {
    result.warnings.push_back(
        text(raw.source, ": the header's rate is ", *raw.rate, " Hz, but the time column's ", rate,
             " Hz is used (see read_options::time_unit and read_options::rate)."));
  }
  if (jitter > 0.05) {
    result.warnings.push_back(text(raw.source, ": the times stray by up to ",
                                   std::round(100 * jitter),
                                   " % of a step, which is taken as rounding."));
  }
}

[[nodiscard]] inline record build_record(raw_record raw, const read_options& options) {
  if (raw.columns.empty() || raw.columns[0].values.size() == 0) {
    fail<file_error>(raw.source, ": it has no rows of numbers");
  }
  if (options.missing == missing_cells::interpolate) {
    interpolate_missing(raw);
  }
  assign_roles(raw, options);
  record result{raw.source};
  result.warnings = raw.warnings;
  set_time_base(result, raw, options);
  if (options.rate) {
    require_positive(*options.rate, "the sample rate");
    // A difference below 0.1 % is taken as rounding.
    if (result.rate && std::abs(*result.rate / *options.rate - 1) > 1e-3) {
      result.warnings.push_back(text(raw.source, ": its own rate is ", *result.rate,
                                     " Hz, but the given ", *options.rate, " Hz is used."));
    }
    result.rate = options.rate;
  }
  std::erase_if(raw.columns,
                [](const raw_column& column) { return column.role != column_role::unknown; });
  if (raw.columns.empty()) {
    fail<file_error>(
        raw.source,
        ": it has no numeric column besides time (see read_options::time_column = \"none\")");
  }
  raw.pool = {};
  result.samples = unset_array(raw.columns.size(), raw.columns[0].values.size());
  for (auto& column : raw.columns) {
    column.values.move_to(row_of(result.samples, result.channels.size()).data());
    result.channels.push_back(std::move(column.description));
  }
  return result;
}

/// A record from an array file, where a missing value is one that is not finite.
[[nodiscard]] inline record build_array_record(raw_record raw, const read_options& options) {
  for (auto& column : raw.columns) {
    for (std::size_t i = 0; i < column.values.size(); ++i) {
      if (std::isfinite(column.values[i])) {
        continue;
      }
      if (options.missing != missing_cells::interpolate) {
        fail<file_error>(raw.source, ", ", raw.place(i), ": '", column.description.name, "' is ",
                         column.values[i],
                         "; see read_options::missing = missing_cells::interpolate");
      }
      column.values[i] = no_value;
    }
  }
  return build_record(std::move(raw), options);
}

/// Whether the rows of an array are its channels.
[[nodiscard]] inline bool rows_are_channels(const std::string& source, std::size_t rows,
                                            std::size_t columns, const read_options& options) {
  if (options.channels_in == channel_layout::shorter_axis && rows == columns && rows > 1) {
    fail<file_error>(source,
                     ": the array is square; tell its layout with read_options::channels_in");
  }
  const bool by_rows = options.channels_in == channel_layout::shorter_axis
                           ? rows < columns
                           : options.channels_in == channel_layout::rows;
  if (rows == 0 || columns > max_record_values / rows ||
      (by_rows ? rows : columns) > max_record_columns) {
    fail<file_error>(source, ": an array of ", rows, " × ", columns,
                     " is empty or over the limits of ", max_record_columns, " channels and ",
                     max_record_values, " values");
  }
  return by_rows;
}

}  // namespace aerometry::detail
