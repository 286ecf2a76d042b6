#pragma once

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE sheet_grid sheet_reader::read(zip_entry part) && {
  place_ = part.place();
  read_xml(
      std::move(part), [this](std::string_view tag, xml_attributes given) { start(tag, given); },
      [this](std::string_view tag, std::string_view content) { end(tag, content); });
  // Libraries that write formulas save 0 for each, and ask the spreadsheet to work them out.
  const bool zeros_are_unsaved = book_.awaits_calculation && !grid_.has_worked_formula;
  for (auto& run : grid_.runs) {
    if (run.kind == sheet_cell::zero_formula) {
      run.kind = zeros_are_unsaved ? sheet_cell::unsaved_formula : sheet_cell::number;
    }
  }
  return std::move(grid_);
}

AEROMETRY_INLINE void sheet_reader::start(std::string_view tag, xml_attributes given) {
  if (tag == "c") {
    start_cell(given);
  } else if (tag == "row") {
    at_ = {
        given["r"].empty() ? at_.row + 1 : cell_place::parse(given["r"]).value_or(cell_place{}).row,
        0};
    if (is_one_of(given["hidden"], {"1", "true"})) {
      grid_.hidden_rows.push_back(at_.row);
    }
  } else if (tag == "f") {
    is_formula_ = true;
  } else if (tag == "mergeCell") {
    if (const auto range = cell_range::parse(given["ref"])) {
      grid_.merged.push_back(*range);
    }
  } else {
    pieces_.start(tag, given);
  }
}

AEROMETRY_INLINE void sheet_reader::start_cell(xml_attributes given) {
  ++at_.column;
  type_.clear();
  value_.clear();
  is_formula_ = false;
  style_ = 0;
  for (const char** pair = given.pairs; *pair != nullptr; pair += 2) {
    if (const std::string_view name = pair[0]; name == "r") {
      at_ = cell_place::parse(pair[1]).value_or(cell_place{});
    } else if (name == "t") {
      type_ = pair[1];
    } else if (name == "s") {
      style_ = whole_number(pair[1]).value_or(0);
    }
  }
}

AEROMETRY_INLINE void sheet_reader::end(std::string_view tag, std::string_view content) {
  if (tag == "v") {
    value_ = trimmed(content);
  } else if (tag == "c") {
    end_cell();
  } else {
    pieces_.end(tag, content);
  }
}

AEROMETRY_INLINE void sheet_reader::end_cell() {
  const std::string_view type = type_;
  if (type == "inlineStr" || type == "str" || type == "d" || type == "e") {
    auto pieces = pieces_.take();
    book_.texts.push_back(pieces.empty() ? rich_text::cleaned(value_) : std::move(pieces));
    add_text(book_.texts.size() - 1);
  } else if (value_.empty()) {
    if (is_formula_) {
      add(sheet_cell::unsaved_formula, 0);
    }
  } else if (type == "s") {
    const auto index = whole_number(value_).value_or(book_.shared_texts);
    if (index >= book_.shared_texts) {
      damaged("names a text that the workbook lacks");
    }
    add_text(index);
  } else {
    add_number();
  }
}

AEROMETRY_INLINE void sheet_reader::add_number() {
  std::string_view digits = value_;
  const auto number = take_number(digits);
  if (!number || !digits.empty()) {
    book_.texts.push_back(rich_text::cleaned(value_));  // such as NaN, which some programs write
    add(sheet_cell::error, static_cast<double>(book_.texts.size() - 1));
    return;
  }
  const auto shown = style_ < book_.styles.size() ? book_.styles[style_] : sheet_cell::number;
  // Fifteen digits of a count of days resolve 9 µs, so a time that near a millisecond may be one.
  if (shown == sheet_cell::date_and_time &&
      std::abs(std::remainder(microseconds_of_day(*number), 1000)) > (*number > 1000 ? 10 : 0.5)) {
    book_.has_finer_times = true;
  }
  grid_.has_worked_formula = grid_.has_worked_formula || (is_formula_ && *number != 0);
  add(is_formula_ && *number == 0 && shown != sheet_cell::date_and_time ? sheet_cell::zero_formula
                                                                        : shown,
      *number);
}

AEROMETRY_INLINE void sheet_reader::add_text(std::size_t index) {
  const auto& content = book_.texts[index];
  if (!content.empty()) {
    const bool numeric = (is_digit(content[0]) || contains("+-.,", content.substr(0, 1))) &&
                         (is_any_number(without_unit(content)) || parse_time_of_day(content));
    add(type_ == "e" ? sheet_cell::error
        : numeric    ? sheet_cell::numeric_text
                     : sheet_cell::text,
        static_cast<double>(index));
  }
}

AEROMETRY_INLINE void sheet_reader::add(sheet_cell kind, double value) {
  if (at_.row == 0 || at_.column == 0 || at_.row > sheet_rows || at_.column > sheet_columns ||
      !grid_.add(at_, kind, value)) {
    damaged("is off the sheet, or out of order");
  }
}

}  // namespace aerometry::lab::detail
