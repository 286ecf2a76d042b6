#pragma once

#include <aerometry/io/detail/text/labview_segments.hpp>
#include <aerometry/io/detail/text/text_layout.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE labview_segments::labview_segments(std::span<const text_line> head, char delimiter)
    : delimiter_(delimiter),
      is_labview_(!head.empty() && head[0].text.starts_with("LabVIEW Measurement")) {
  for (const auto& line : is_labview_ ? head : head.first(0)) {
    note(line.text);
  }
  previous_ = current_;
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
  if (is_one_of(key, {"X_Value", "Y_Unit_Label", "Delta_X", "X0", "Time"})) {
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
