#pragma once

#include <aerometry/io/detail/text/first_data.hpp>
#include <aerometry/io/detail/text/header_row.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE first_data_finder::first_data_finder(std::span<const text_line> lines,
                                                      text_layout& layout)
    : lines_(lines), layout_(layout) {
  const auto data = likely_data(lines);
  unlabelled_data_ = !data.empty() && !layout.kinds.empty() && !layout.is_read(0) &&
                     cell_at(split_cells(data.back()->text, layout.form.delimiter), 0).empty();
}

AEROMETRY_INLINE std::size_t first_data_finder::find() {
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    if (is_blank(lines_[i].text) || comment_of(lines_[i].text)) {
      continue;
    }
    const auto cells = split_cells(lines_[i].text, layout_.form.delimiter);
    const row_match match(cells, layout_);
    if (holds_numbers_of_header(i, cells, match)) {
      damaged_.reset();
      labelled_.reset();
    } else if (match.numbers > 0 && match.gaps + match.words == 0) {
      labelled_ = labelled_.value_or(damaged_.value_or(i));
      if (layout_.is_read(0) || kind_of(cells[0]) != cell_kind::text || below_header_) {
        return *labelled_;
      }
    } else if (match.numbers > 0 ? match.words == 0 || below_header_
                                 : match.words == 0 && is_row_of_gaps(i, cells)) {
      damaged_ = damaged_.value_or(i);
    } else if (match.words > 0) {
      note_words(i, cells, match);
    }
  }
  return labelled_.value_or(damaged_.value_or(lines_.size()));
}

AEROMETRY_INLINE void first_data_finder::note_words(std::size_t i, const cell_list& cells,
                                                    const row_match& match) {
  const bool units = is_units_row(cells, layout_);
  seen_units_ = seen_units_ || (units && below_header_);
  time_is_first_ = time_is_first_ || (match.numbers == 0 && is_time_heading(cells[0]));
  damaged_.reset();
  below_header_ = match.numbers == 0 && layout_.kinds.size() > 1 &&
                  cells.size() >= layout_.width() &&
                  (match.gaps <= 1 || match.words > 1 || (below_header_ && units));
  labelled_ = below_header_ && 2 * i < lines_.size() ? std::nullopt : labelled_;
}

AEROMETRY_INLINE bool first_data_finder::holds_numbers_of_header(std::size_t i,
                                                                 const cell_list& cells,
                                                                 const row_match& match) {
  const bool label = kind_of(cell_at(cells, 0)) == cell_kind::text;
  if (label && unlabelled_data_) {
    among_settings_ = among_settings_ || (match.gaps == 0 && is_setting_label(cells[0]));
    if (among_settings_) {
      return true;
    }
  }
  if (match.numbers == 0 || !below_header_) {
    return false;
  }
  if (match.words > 0 && !seen_units_ && !is_any_number(cells[0]) && is_units_row(cells, layout_)) {
    seen_units_ = true;
    return true;
  }
  const bool timeless = time_is_first_ && cells[0].empty() && match.gaps == 1;
  // Directly below the names, a row with an odd first cell is more likely damaged data.
  const bool expected = seen_units_ || (label && is_setting_label(cells[0]));
  if ((label || timeless) && expected && layout_.is_read(0) && !damaged_) {
    if (!is_setting_label(cells[0])) {
      layout_.labelled_lines.push_back(lines_[i].number);
    }
    return true;
  }
  return !seen_units_ && are_units_just_below(i);
}

AEROMETRY_INLINE bool first_data_finder::are_units_just_below(std::size_t row) const {
  for (std::size_t i = row + 1; i < std::min(row + 3, lines_.size()); ++i) {
    const auto cells = split_cells(lines_[i].text, layout_.form.delimiter);
    if (const row_match match(cells, layout_); match.words > 0) {
      return match.numbers == 0 && match.words > 1 && share_of_units(cells, layout_) == 1 &&
             std::none_of(lines_.begin(), lines_.begin() + static_cast<std::ptrdiff_t>(row),
                          [&](const text_line& line) { return line.text == lines_[i].text; });
    }
  }
  return false;
}

AEROMETRY_INLINE bool first_data_finder::is_row_of_gaps(std::size_t i,
                                                        const cell_list& cells) const {
  return i > 0 && (layout_.kinds.size() == 1 || below_header_) &&
         cells.size() >= layout_.kinds.size() && !is_units_row(cells, layout_);
}

}  // namespace aerometry::detail
