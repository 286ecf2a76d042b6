#pragma once
// Chooses the names and the units among the rows above the data, in any order and number.
//
// The units are the row that has the most of them. The names are a row that tells the columns
// apart: the nearest to the data that says it holds names, or else the nearest that does more than
// describe. No rule depends on the number of columns.

#include <aerometry/io/detail/text/header_row.hpp>
#include <aerometry/io/detail/text/heading.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace aerometry::detail {

class header_finder {
 public:
  header_finder(std::span<const text_line> lines, text_layout& layout);

  /// Throws if a header has too few names for the columns.
  void apply(const std::string& source);

 private:
  struct row {
    const text_line* line;
    cell_list cells;
    bool commented;
  };

  /// Names, descriptions, hardware and units. Farther from the data, a row must say what it is.
  static constexpr std::ptrdiff_t reach = 4;

  [[nodiscard]] bool is_in_reach(const row& each) const { return &each - rows_.data() < reach; }

  /// A line such as "rate = 1000" or "Date: today".
  [[nodiscard]] static bool is_assignment(const row& each) {
    return contains(each.line->text, "=") || contains(each.line->text, ": ");
  }

  /// Whether a line that is too short, such as "[Data]", may stand between the header and the data.
  [[nodiscard]] bool may_pass_over(const row& each) const;

  [[nodiscard]] bool can_name(const row& each) const;

  /// Above the names, a row must hold nothing but units. One that says so is left to text_preamble,
  /// which tells the axes apart.
  [[nodiscard]] bool is_plainly_units(const row& each) const;

  void take_units();

  /// In columns that spaces line up, a blank stands for no unit, so each unit goes to the name
  /// that it is nearest below.
  void align_units(const text_line& line);

  void choose_units();

  /// How many different names a row gives. Whole numbers may be those of taps.
  [[nodiscard]] std::size_t distinct_names(const row& each) const;

  /// Whether the cell is such as AI3 or CH2, which says less than any other name.
  [[nodiscard]] static bool names_hardware(const std::string& cell);

  /// Whether it says that it holds the names: by a label such as "Name", a heading of time, or
  /// units.
  [[nodiscard]] bool declares_names(const row& each) const;

  /// Whether it is a comment or a setting, or mostly phrases or names of hardware.
  [[nodiscard]] bool only_describes(const row& each) const;

  /// Whether the row is one of a block of labelled rows, and not the name of the operator.
  [[nodiscard]] bool has_labels_below(const row& each) const;

  void choose_names();

  /// Completes the names from two rows, the upper of which heads groups of columns: "Lift" over
  /// "mean" and "std". Returns the second row, if one was used.
  const row* join_groups();

  [[nodiscard]] bool join(const row& upper, const row& lower);

  void refuse_short_header(const std::string& source) const;

  text_layout& layout_;
  std::vector<row> rows_;       ///< those as wide as the data, the nearest first
  std::optional<row> nearest_;  ///< of any width, but no comment
  const row* names_ = nullptr;
  const row* units_ = nullptr;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/text_header.inl>
#endif
