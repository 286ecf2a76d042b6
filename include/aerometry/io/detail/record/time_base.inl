#pragma once

#include <aerometry/io/detail/record/rounded_times.hpp>
#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/record/time_base.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE void convert_to_seconds(raw_column& column, const raw_record& raw,
                                         const read_options& options) {
  auto& times = column.values;
  if (column.role == column_role::clock || column.role == column_role::idle_clock) {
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
    fail<file_error>(file_place(raw.source), ", time column '", column.description.name,
                     "': ", error, "; set it with ", option_named("read_options::time_unit"));
  }
}

/// Times with no unit are seconds, unless they look like a spreadsheet's dates or like a count of
/// something smaller.
inline void doubt_bare_times(record& result, const std::string& name, double first, double step) {
  // Spreadsheets count days from 1900. Dates show as a start in the range below, with a step that
  // is a round number (two digits) of seconds when read as days, and not round as it stands.
  const auto is_round = [](double x) { return std::abs(round_to_digits(x, 2) / x - 1) < 1e-4; };
  constexpr interval days_of_1970_to_2100{25569, 73051};
  constexpr double matlab_days_to_1900 = 693'960;
  const double days = first > matlab_days_to_1900 ? first - matlab_days_to_1900 : first;
  if (days > days_of_1970_to_2100.low && days < days_of_1970_to_2100.high && !is_round(step) &&
      !is_round(1 / step) && is_round(86400 * step)) {
    fail<file_error>(file_place(result.source), ": '", name,
                     "' looks like dates in days; settle it with ",
                     option_named("read_options::time_unit", "day", "\"day\""), " or ",
                     option_named("read_options::time_unit", "s", "\"s\""));
  }
  if (step >= 1 || name.ends_with(')')) {
    result.warnings.add(warning("time_unit_assumed", file_place(result.source), ": '", naming(name),
                                "' gives no unit and is taken as seconds, in steps of ", step,
                                " (see ", option_named("read_options::time_unit"), ")."));
  }
}

AEROMETRY_INLINE raw_column* time_base_of(raw_record& raw) {
  for (const auto role : {column_role::time, column_role::clock, column_role::counter}) {
    for (auto& column : raw.columns) {
      if (column.role == role && (role != column_role::clock || !raw.rate)) {
        return &column;
      }
    }
  }
  return nullptr;
}

inline void mark_irregular(record& result, std::string cause, const read_options& options) {
  result.rate.reset();
  result.irregularity = std::move(cause);
  result.warnings.add(warning("irregular_times", result.irregularity,
                              (options.rate ? "; the given rate is used." : ".")));
}

/// The number of the fewest digits within this fraction of `rate`.
[[nodiscard]] inline double roundest_near(double rate, double doubt) {
  int digits = 1;
  while (digits < 12 && std::abs(round_to_digits(rate, digits) / rate - 1) > doubt) {
    ++digits;
  }
  return round_to_digits(rate, digits);
}

AEROMETRY_INLINE void set_time_base(record& result, const raw_record& raw, raw_column* base,
                                    const read_options& options) {
  result.rate = raw.rate;
  result.start_time = raw.start_time;
  if (!raw.irregularity.empty() && (base == nullptr || base->role == column_role::counter)) {
    mark_irregular(result, raw.irregularity, options);
    return;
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
  const auto keep_times = [&] {
    result.irregular_times = tabulate(times.size(), [&](std::size_t i) { return times[i]; });
  };
  if (base->role == column_role::clock && (fault || jitter > 0.05) && are_test_points(times)) {
    keep_times();
    return;
  }
  // A given rate replaces such a column whole, so that time counts from the first row.
  const auto clock =
      fault && !counter && !options.rate ? rounded_times(times).clock() : std::nullopt;
  if (clock) {
    result.rate = rate_from_step(clock->step);
    result.start_time = clock->start;
    result.warnings.add(
        warning("times_rounded", file_place(raw.source), ": '", naming(base->description.name),
                "' is rounded to few digits. An even rate of ", *result.rate,
                " Hz fits every row, and is used; a gap within that rounding would not show."));
    return;
  }
  if (fault) {
    mark_irregular(
        result,
        text(raw.source, ", ", raw.place(*fault), ": '", base->description.name,
             "' has a gap or is irregular: it goes from ", format_number(times[*fault - 1], 12),
             " to ", format_number(times[*fault], 12), " where its mean step is ", step),
        options);
    if (!counter) {
      keep_times();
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
  result.rate = difference <= doubt                ? raw.rate
                : base->role == column_role::clock ? roundest_near(rate, doubt)
                                                   : rate;
  result.start_time = times[0];
  // Chosen limits for the two warnings: 1 % allows for a header's rounded rate, and times that
  // stray by under 5 % of a step are not worth a remark.
  if (raw.rate && difference > 0.01 + doubt) {
    result.warnings.add(warning("rates_differ", file_place(raw.source), ": the header's rate is ",
                                *raw.rate, " Hz, but the time column's ", rate, " Hz is used (see ",
                                option_named("read_options::time_unit"), " and ",
                                option_named("read_options::rate"), ")."));
  }
  if (jitter > 0.05) {
    result.warnings.add(warning("times_stray", file_place(raw.source),
                                ": the times stray by up to ", std::round(100 * jitter),
                                " % of a step, which is taken as rounding."));
  }
}

}  // namespace aerometry::detail
