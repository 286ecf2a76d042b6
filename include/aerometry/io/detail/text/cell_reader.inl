#pragma once

#include <aerometry/io/detail/text/cell_reader.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <charconv>
#include <chrono>
#include <cmath>

namespace aerometry::detail {

/// The days since 1970 of a cell that starts as 2024-03-01 or 01.03.2024. Other forms are
/// ambiguous.
[[nodiscard]] inline std::optional<int> parse_day(std::string_view cell) {
  if (cell.size() < 10 || !is_date(cell)) {
    return std::nullopt;
  }
  const bool year_first = !is_digit(cell[4]) && cell[7] == cell[4];
  if (!year_first &&
      !(cell[2] == '.' && cell[5] == '.' && is_digit(cell[8]) && is_digit(cell[9]))) {
    return std::nullopt;
  }
  const auto field = [&](std::size_t at, std::size_t digits) {
    unsigned value = 0;
    std::from_chars(cell.data() + at, cell.data() + at + digits, value);
    return value;
  };
  const std::chrono::year_month_day date{
      std::chrono::year(static_cast<int>(field(year_first ? 0 : 6, 4))),
      std::chrono::month(field(year_first ? 5 : 3, 2)),
      std::chrono::day(field(year_first ? 8 : 0, 2))};
  return date.ok() ? std::optional(
                         static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count()))
                   : std::nullopt;
}

AEROMETRY_INLINE std::optional<double> cell_reader::read(const cell_list& cells) {
  const auto& cell = cell_at(cells, column_);
  if (is_clock_) {
    return read_clock(cell, cell_at(cells, column_ - (date_before_ ? 1 : 0)));
  }
  if (const auto plain = has_units_ ? std::nullopt : form_.number(cell)) {
    return plain;
  }
  const cell_with_unit parts(cell);
  if (!parts.unit.empty() && is_no_unit(parts.unit)) {
    return std::nullopt;  // such as a minus sign after its number
  }
  const auto number = form_.number(parts.digits);
  const auto written = parts.unit.empty() && unit_beside_
                           ? std::string_view(cell_at(cells, column_ + 1))
                           : parts.unit;
  if (!number || written.empty()) {
    return needs_units_ && number != 0.0 ? std::nullopt : number;
  }
  if (unit_.empty() && has_units_ && looks_like_unit(written)) {
    unit_ = written;
  }
  return written == unit_ ? number : converted(*number, written);
}

AEROMETRY_INLINE std::optional<double> cell_reader::read_clock(std::string_view cell,
                                                               std::string_view date) {
  const auto seconds = parse_time_of_day(cell);
  const auto day = parse_day(date);
  if (!seconds || !day) {
    return seconds;
  }
  first_day_ = first_day_.value_or(*day);
  return *seconds + 86400.0 * (*day - *first_day_);
}

AEROMETRY_INLINE std::optional<double> cell_reader::converted(double number,
                                                              std::string_view written) {
  const auto to = unit_.empty() ? meaning_list() : meanings_of(unit_);
  const auto from = to.empty() ? std::nullopt : meaning_for(meanings_of(written), to[0].measures);
  if (!from || (from->zero == unit_zero::gauge) != (to[0].zero == unit_zero::gauge)) {
    return std::nullopt;
  }
  const auto& own = to[0].conversion;
  if (from->conversion.scale == own.scale && from->conversion.offset == own.offset) {
    return number;
  }
  has_converted_ = true;
  const double value = (from->conversion.to_si(number) - own.offset) / own.scale;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace aerometry::detail
