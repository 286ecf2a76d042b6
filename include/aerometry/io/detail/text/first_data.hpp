#pragma once
// Finds where the header of a delimited file ends and its data start.

#include <aerometry/io/detail/text/header_row.hpp>

#include <algorithm>
#include <optional>
#include <span>

namespace aerometry::detail {

/// The data mostly start at the first complete row, which has a number in every column that is
/// read. Three cases need more care:
/// - Incomplete rows just before it are data too. Skipping them as titles would lose samples in
///   silence, so the data start there, and the reader reports the gaps.
/// - A complete row that begins with text may be a setting, such as "Rate,1000". It counts as data
///   only if no header follows it in the first half of the lines.
/// - Rows of a header may hold numbers: beside units, after a label, or above the row of units.
class first_data_finder {
 public:
  first_data_finder(std::span<const text_line> lines, text_layout& layout)
      : lines_(lines), layout_(layout) {
    const auto data = likely_data(lines);
    unlabelled_data_ = !data.empty() && !layout.kinds.empty() && !layout.is_read(0) &&
                       cell_at(split_cells(data.back()->text, layout.form.delimiter), 0).empty();
  }

  /// The index of the first line of data, or the number of lines if there is none.
  [[nodiscard]] std::size_t find() {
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

 private:
  void note_words(std::size_t i, const cell_list& cells, const row_match& match) {
    const bool units = is_units_row(cells, layout_);
    seen_units_ = seen_units_ || (units && below_header_);
    time_is_first_ = time_is_first_ || (match.numbers == 0 && is_time_heading(cells[0]));
    damaged_.reset();
    below_header_ = match.numbers == 0 && layout_.kinds.size() > 1 &&
                    cells.size() >= layout_.width() &&
                    (match.gaps <= 1 || match.words > 1 || (below_header_ && units));
    labelled_ = below_header_ && 2 * i < lines_.size() ? std::nullopt : labelled_;
  }

  [[nodiscard]] bool holds_numbers_of_header(std::size_t i, const cell_list& cells,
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
    if (match.words > 0 && !seen_units_ && !is_any_number(cells[0]) &&
        is_units_row(cells, layout_)) {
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

  [[nodiscard]] bool are_units_just_below(std::size_t row) const {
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

  /// A line with no numbers at all is a row only below a header, or in a file of one column.
  [[nodiscard]] bool is_row_of_gaps(std::size_t i, const cell_list& cells) const {
    return i > 0 && (layout_.kinds.size() == 1 || below_header_) &&
           cells.size() >= layout_.kinds.size() && !is_units_row(cells, layout_);
  }

  std::span<const text_line> lines_;
  text_layout& layout_;
  std::optional<std::size_t> damaged_;
  std::optional<std::size_t>
      labelled_;               ///< the first complete row that may yet prove to be a setting
  bool below_header_ = false;  ///< whether the last line of words had about one for each column
  bool seen_units_ = false;
  bool time_is_first_ = false;
  bool unlabelled_data_ = false;  ///< whether the first column is empty beside the data
  bool among_settings_ = false;   ///< whether that column has labelled a setting of every channel
};

}  // namespace aerometry::detail
