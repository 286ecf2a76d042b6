#pragma once
// Tells units from other words, also those that the library cannot convert.

#include <aerometry/io/detail/text/number_text.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace aerometry::detail {

/// The text between the brackets that enclose it.
[[nodiscard]] std::optional<std::string> unbracketed(std::string_view text);

/// What a row of units holds where there is no unit.
[[nodiscard]] inline bool is_no_unit(std::string_view cell) {
  return is_one_of(unbracketed(cell).value_or(std::string(cell)), {"", "/", "-", "--", "–", "—"});
}

/// Whether it is a unit where one is expected, though perhaps one that cannot be converted.
[[nodiscard]] bool is_unit(std::string_view spelling);

/// Whether it is one where it might as well be a name: mV/V, kg/m^3, 1/min and N.m, but not V2.
[[nodiscard]] bool looks_like_unit(std::string_view spelling);

/// A cell such as "1.5 Pa", in two parts.
struct cell_with_unit {
  std::string_view digits;
  std::string_view unit;

  /// Parts the cell after its last digit before a word. Neither part is checked.
  explicit cell_with_unit(std::string_view cell);
};

/// Whether the cell is a number with a unit. A label such as 12L or 3A is not.
[[nodiscard]] bool is_quantity(std::string_view cell);

/// The number of a quantity; any other cell as it is.
[[nodiscard]] inline std::string_view without_unit(std::string_view cell) {
  return is_quantity(cell) ? cell_with_unit(cell).digits : cell;
}

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/unit_guess.inl>
#endif
