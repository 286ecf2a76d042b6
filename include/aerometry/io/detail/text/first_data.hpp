#pragma once
// Finds where the header of a delimited file ends and its data start.

#include <aerometry/io/detail/text/text_layout.hpp>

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
  first_data_finder(std::span<const text_line> lines, text_layout& layout);

  /// The index of the first line of data, or the number of lines if there is none.
  [[nodiscard]] std::size_t find();

 private:
  void note_words(std::size_t i, const cell_list& cells, const row_match& match);

  [[nodiscard]] bool holds_numbers_of_header(std::size_t i, const cell_list& cells,
                                             const row_match& match);

  [[nodiscard]] bool are_units_just_below(std::size_t row) const;

  /// A line with no numbers at all is a row only below a header, or in a file of one column.
  [[nodiscard]] bool is_row_of_gaps(std::size_t i, const cell_list& cells) const;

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

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/first_data.inl>
#endif
