#pragma once
// Finds one symbol in the table of units, with its prefix and in whatever case is safe.

#include <aerometry/io/detail/units/unit_table.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

struct unit_symbol {
  std::string spelling;  ///< in the table's own case
  char prefix = 0;
  const unit_row* row = nullptr;
  const twin_row* twin = nullptr;  ///< in place of a row

  [[nodiscard]] double scale() const;
};

[[nodiscard]] std::vector<std::string> words_of(std::string_view list);

/// The signs of a unit in ASCII: µ as u, ° as deg, ² as ^2, and any sign of a product as *.
[[nodiscard]] std::string ascii_spelling(std::string_view spelling);

/// The same, with nothing between its parts.
[[nodiscard]] std::string plain_spelling(std::string_view spelling);

/// Case is forgiven, but not in the prefixes m and M.
[[nodiscard]] const unit_symbol* find_symbol(const std::string& word);

/// The unit with the prefix milli that the word spells but for its case, if there is one.
[[nodiscard]] const unit_symbol* milli_twin_of(const std::string& word);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/units/unit_symbols.inl>
#endif
