#pragma once
// Reads one column's cells, which may be clock times or carry their unit.

#include <aerometry/io/detail/text/text_layout.hpp>

#include <charconv>
#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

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

class cell_reader {
 public:
  /// `unit` is the header's, or empty.
  cell_reader(const text_layout& layout, std::size_t column, std::string unit)
      : form_(layout.form),
        column_(column),
        is_clock_(layout.kinds[column] == cell_kind::clock),
        date_before_(column > 0 && layout.kinds[column - 1] == cell_kind::date),
        unit_beside_(layout.unit_columns.contains(column + 1)),
        has_units_(unit_beside_ || layout.kinds[column] == cell_kind::quantity),
        needs_units_(has_units_ && unit.empty()),
        unit_(std::move(unit)) {}

  /// The value in the column's unit, which is the header's or else the first cell's.
  [[nodiscard]] std::optional<double> read(const cell_list& cells) {
    const auto& cell = cell_at(cells, column_);
    if (is_clock_) {
      return read_clock(cell, cell_at(cells, column_ - (date_before_ ? 1 : 0)));
    }
    if (const auto plain = has_units_ ? std::nullopt : form_.number(cell)) {
      return plain;
    }
    const cell_with_unit parts(cell);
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

  [[nodiscard]] const std::string& unit() const { return unit_; }
  /// Whether the cells are nothing but numbers.
  [[nodiscard]] bool is_plain() const { return !is_clock_ && !has_units_; }
  [[nodiscard]] bool has_converted() const { return has_converted_; }

 private:
  /// Seconds from the first row's midnight.
  [[nodiscard]] std::optional<double> read_clock(std::string_view cell, std::string_view date) {
    const auto seconds = parse_time_of_day(cell);
    const auto day = parse_day(date);
    if (!seconds || !day) {
      return seconds;
    }
    first_day_ = first_day_.value_or(*day);
    return *seconds + 86400.0 * (*day - *first_day_);
  }

  [[nodiscard]] std::optional<double> converted(double number, std::string_view written) {
    const auto from = find_unit(written);
    const auto to = find_unit(unit_);
    if (!from || !to || from->measures != to->measures) {
      return std::nullopt;
    }
    has_converted_ = true;
    const double value = (from->to_si(number) - to->offset) / to->scale;
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
  }

  dialect form_;
  std::size_t column_;
  bool is_clock_;
  bool date_before_;
  bool unit_beside_;
  bool has_units_;
  bool needs_units_;  ///< whether a bare number could be in any unit
  bool has_converted_ = false;
  std::string unit_;
  std::optional<int> first_day_;
};

}  // namespace aerometry::detail
