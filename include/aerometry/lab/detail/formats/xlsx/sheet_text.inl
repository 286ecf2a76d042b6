#pragma once

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <chrono>
#include <cmath>

namespace aerometry::lab::detail {

/// "2024-03-01 12:00:00.05", of a spreadsheet's count of days.
[[nodiscard]] inline std::string date_text(double days, const workbook& book, bool with_time) {
  using namespace std::chrono;
  const double exact = microseconds_of_day(days);
  const microseconds time(
      std::llround(book.has_finer_times ? exact : 1000 * std::round(exact / 1000)));
  const auto instant = sys_days(book.from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / 30) +
                       std::chrono::days(static_cast<int>(days)) + time;
  const year_month_day date(floor<std::chrono::days>(instant));
  const hh_mm_ss clock(instant - floor<std::chrono::days>(instant));
  const auto digits = [](std::size_t count, auto number) {
    const auto shown = std::to_string(number);
    return std::string(count - std::min(count, shown.size()), '0') + shown;
  };
  auto result =
      text(static_cast<int>(date.year()), '-', digits(2, static_cast<unsigned>(date.month())), '-',
           digits(2, static_cast<unsigned>(date.day())));
  if (with_time) {
    result +=
        text(' ', digits(2, clock.hours().count()), ':', digits(2, clock.minutes().count()), ':',
             digits(2, clock.seconds().count()), '.', digits(6, clock.subseconds().count()));
  }
  return result;
}

AEROMETRY_INLINE void append_cell(std::string& line, const workbook& book, sheet_cell kind,
                                  double value, char decimal) {
  constexpr double days_to_year_9000 = 2.5e6;
  if (kind >= sheet_cell::numeric_text) {
    // The space keeps a # from starting a comment.
    line.append("\" ").append(
        replaced(book.texts[static_cast<std::size_t>(value)], "\"", "\"\"")) += '"';
  } else if (kind == sheet_cell::unsaved_formula) {
    line += "\" #no saved value\"";
  } else if ((kind == sheet_cell::date || kind == sheet_cell::date_and_time) && value >= 0 &&
             value < days_to_year_9000) {
    line += date_text(value, book, kind == sheet_cell::date_and_time);
  } else {
    const auto start = line.size();
    // A cell that shows 45 % holds 0.45. It is read as it is shown, with its unit.
    const bool in_percent = kind == sheet_cell::percentage;
    append_exact(line, in_percent ? round_to_digits(100 * value, 15) : value);
    if (const auto point = line.find('.', start); point != std::string::npos) {
      line[point] = decimal;
      // Among texts with decimal commas, 1.234 could pass for thousands.
      line += line.size() - point == 4 && line.find('e', point) == std::string::npos ? "e0" : "";
    }
    line += in_percent ? " %" : "";
  }
}

AEROMETRY_INLINE sheet_text::sheet_text(const workbook& book, sheet_grid grid, cell_range range,
                                        char decimal)
    : book_(book),
      grid_(std::move(grid)),
      range_(range),
      decimal_(decimal),
      row_(range.top),
      columns_(range.right - range.left + 1) {
  for (const auto& each : grid_.merged) {
    if (each.overlaps(range) && each.top >= range.top && each.left >= range.left) {
      merges_[{each.top, each.left}] = each.within(range);
    }
  }
}

AEROMETRY_INLINE std::streambuf::int_type sheet_text::underflow() {
  text_.clear();
  for (; row_ <= range_.bottom && text_.size() < (1U << 16U); ++row_) {
    take_row();
    append_row();
  }
  if (row_ > range_.bottom) {
    grid_ = {};
  }
  setg(text_.data(), text_.data(), text_.data() + text_.size());
  return text_.empty() ? traits_type::eof() : traits_type::to_int_type(text_[0]);
}

AEROMETRY_INLINE void sheet_text::take_row() {
  for (; !grid_.runs.empty() && grid_.runs.front().row <= row_; grid_.runs.pop_front()) {
    const auto& run = grid_.runs.front();
    if (run.range().overlaps(range_)) {
      take_run(run);
    }
    next_value_ += run.count;
  }
}

AEROMETRY_INLINE void sheet_text::take_run(const cell_run& run) {
  const auto cells = run.range().within(range_);
  for (auto j = cells.left; j <= cells.right; ++j) {
    const auto merge = merges_.empty() ? merges_.end() : merges_.find({row_, j});
    const auto shown = merge == merges_.end() ? cell_range{row_, j, row_, j} : merge->second;
    const double value = grid_.values[next_value_ + j - run.column];
    // A number that is merged across is still one reading.
    const auto last = run.kind == sheet_cell::text ? shown.right : j;
    for (auto k = j; k <= last && columns_[k - range_.left].last_row < row_; ++k) {
      columns_[k - range_.left] = {run.kind, value, shown.bottom};
      filled_ = std::max<std::size_t>(filled_, k - range_.left + 1);
    }
  }
}

AEROMETRY_INLINE void sheet_text::append_row() {
  while (filled_ > 0 && columns_[filled_ - 1].last_row < row_) {
    --filled_;
  }
  // The rows of a header are as wide as the table.
  const std::size_t width = row_ < range_.top + 100 ? columns_.size() : filled_;
  for (std::size_t k = 0; k < width; ++k) {
    text_.append(k > 0 ? 1 : 0, '\t');
    if (const auto& each = columns_[k]; each.last_row >= row_) {
      append_cell(text_, book_, each.kind, each.value, decimal_);
    }
  }
  text_ += '\n';
}

}  // namespace aerometry::lab::detail
