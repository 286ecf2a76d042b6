#pragma once

#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/labview_segments.hpp>
#include <aerometry/io/detail/text/text_layout.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE std::string labview_unescaped(std::string_view cell) {
  std::string shown;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    unsigned char code = 0;
    const char* const digits = cell.data() + i + 1;
    const bool escaped = cell[i] == '\\' && i + 2 < cell.size() &&
                         std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 &&
                         code < 0x80;
    shown += escaped ? static_cast<char>(std::max<unsigned char>(code, ' ')) : cell[i];
    i += escaped ? 2 : 0;
  }
  return shown;
}

AEROMETRY_INLINE labview_segments::labview_segments(std::span<const text_line> head, char delimiter)
    : delimiter_(delimiter), is_labview_(is_labview(head)) {
  for (const auto& line : is_labview_ ? head : head.first(0)) {
    note(line.text);
  }
  previous_ = current_;
}

AEROMETRY_INLINE void labview_segments::judge_timing(raw_record& raw) {
  if (const auto& axis = cell_at(current_["X_Dimension"], 1);
      !axis.empty() && !is_time_heading(axis) && axis != "Unknown") {
    raw.is_series = false;
    raw.start_time = 0;
    raw.irregularity = text(raw.source, ": its X_Dimension is ", axis, ", so it has no time base");
    return;
  }
  const auto& starts = current_["X0"];
  if (starts.size() > 2 &&
      std::adjacent_find(starts.begin() + 1, starts.end(), std::not_equal_to()) != starts.end()) {
    raw.warnings.add(warning(
        "starts_differ", file_place(raw.source), ": the channels start at different times (X0 is ",
        listed({starts.begin() + 1, starts.end()}, 4),
        "), but each row is taken as one instant, at the first channel's time."));
  }
  constexpr double rounding = 5e-7;        // s, of six decimals
  constexpr double negligible = 2e-4;      // of the rate
  constexpr double between_rates = 0.015;  // less than parts 50 kHz from 51.2 kHz
  const double step = seconds(current_, "Delta_X");
  const bool is_round = step > 0 && round_to_digits(1 / step, 3) == rate_from_step(step);
  if (step > rounding &&
      round_to_digits(step, 12) == round_to_digits(std::round(1e6 * step) / 1e6, 12) &&
      rounding / step > (is_round ? between_rates : negligible)) {
    raw.doubt_about_rate =
        warning("rate_rounded", file_place(raw.source),
                ": Delta_X has only six decimals, so the rate lies anywhere from ",
                1 / (step + rounding), " to ", 1 / (step - rounding), " Hz; ", 1 / step,
                " Hz is used. Give the true one with ", option_named("read_options::rate"), ".");
  }
}

AEROMETRY_INLINE bool labview_segments::take(const text_line& line, std::size_t rows,
                                             raw_record& raw) {
  if (!is_labview_ ||
      (!in_header_ && !in_special_ && !line.text.starts_with("Channels") &&
       !line.text.starts_with("X_Value") && !line.text.starts_with("***Start_Special"))) {
    return false;
  }
  const auto key = note(line.text);
  if (is_one_of(key, {"X_Value", "Y_Unit_Label", "Delta_X"}) && current_[key] != previous_[key]) {
    fail<file_error>(file_place(raw.source, line.number),
                     ": this segment has other channels, units or steps than the first; end the "
                     "record before it with ",
                     option_named("read_options::last_line",
                                  text((header_line_ > 0 ? header_line_ : line.number) - 1)));
  }
  header_line_ = key == "Channels" ? line.number : header_line_;
  in_header_ = key == "Channels" || (in_header_ && key != "***End_of_Header***");
  in_special_ = key == "***Start_Special***" || (in_special_ && key != "***End_Special***");
  if (key == "***End_of_Header***") {
    check_start(rows - rows_before_, raw);
    rows_before_ = rows;
    previous_ = current_;
  }
  return true;
}

AEROMETRY_INLINE std::string labview_segments::note(const std::string& line) {
  auto cells = split_cells(line, delimiter_);
  std::erase(cells, "");
  auto key = cell_at(cells, 0);
  if (is_one_of(key, {"X_Value", "Y_Unit_Label", "Delta_X", "X0", "Time", "X_Dimension"})) {
    current_[key] = std::move(cells);
  }
  return key;
}

AEROMETRY_INLINE double labview_segments::seconds(settings& header, const std::string& key) {
  const auto& cell = cell_at(header[key], 1);
  return (key == "Time" ? parse_time_of_day(cell)
                        : parse_number(replaced(cell, ",", "."), '.', false))
      .value_or(0);
}

AEROMETRY_INLINE void labview_segments::check_start(std::size_t rows, raw_record& raw) {
  const double step = seconds(previous_, "Delta_X");
  const double duration = static_cast<double>(rows) * step;
  const double by_offset = seconds(current_, "X0") - seconds(previous_, "X0");
  const double by_clock =
      std::remainder(seconds(current_, "Time") - seconds(previous_, "Time"), 86400);
  // The step is written with six decimals, which is exact only if it is a round number.
  const double rounding = round_to_digits(step, 2) == step ? 0 : std::min(5e-7, step / 1000);
  const auto fits = [&](double elapsed) {
    return std::abs(elapsed - duration) <= step / 2 + static_cast<double>(rows) * rounding;
  };
  if (by_offset == 0 && by_clock == 0) {
    if (rows_before_ == 0) {
      raw.warnings.add(warning(
          "segments_joined", file_place(raw.source), ", line ", header_line_,
          ": the segments all give the same start, and are joined as if they had no gaps."));
    }
  } else if (!fits(by_offset != 0 ? by_offset : by_clock) && raw.irregularity.empty()) {
    raw.irregularity = text(
        raw.source, ", line ", header_line_, ": there is a gap before this segment: it starts ",
        by_offset != 0 ? by_offset : by_clock, " s after one that lasts ", duration, " s");
  }
}

}  // namespace aerometry::detail
