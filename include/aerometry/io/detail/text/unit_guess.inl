#pragma once

#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/detail/units/unit_symbols.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE std::optional<std::string> unbracketed(std::string_view text) {
  if (text.size() >= 2 && ((text.front() == '(' && text.back() == ')') ||
                           (text.front() == '[' && text.back() == ']'))) {
    return std::string(trimmed(text.substr(1, text.size() - 2)));
  }
  return std::nullopt;
}

AEROMETRY_INLINE bool is_unit(std::string_view spelling) {
  // Levels and readings at standard conditions are no multiples of an SI unit.
  return !spelling.empty() &&
         (!meanings_of(spelling).empty() ||
          is_one_of(folded(spelling),
                    {"db", "dbv", "dbm", "bits", "grad", "slpm", "sccm", "h:m:s", "hh:mm:ss"}) ||
          (!milli_in(spelling).empty() && !is_one_of(spelling, {"Ma", "Mn", "Mw", "Mk", "Mj"})));
}

AEROMETRY_INLINE bool looks_like_unit(std::string_view spelling) {
  if (!is_unit(spelling)) {
    return false;
  }
  const auto ascii = ascii_spelling(spelling);
  const auto all = meanings_of(spelling);
  if (all.empty() || ascii.find_first_of("/^") != std::string::npos ||
      find_symbol(plain_spelling(ascii)) != nullptr || ascii.size() == 1) {
    return true;
  }
  // V2 and "in s" could be read as products, but of nothing that anyone measures.
  const auto& measures = all[0].measures;
  return ascii.find_first_of(" *.-") == std::string::npos
             ? measures.matches({{0, 2}}) || measures.matches({{0, 3}})
             : is_familiar(measures) || ascii.find_first_of("*.") != std::string::npos;
}

AEROMETRY_INLINE cell_with_unit::cell_with_unit(std::string_view cell) {
  const std::size_t sign = cell.starts_with("−") ? 3 : 0;
  const auto numeric = cell.substr(0, cell.find_first_not_of("0123456789.,+-eE ", sign));
  digits = numeric.substr(0, numeric.find_last_of("0123456789") + 1);
  unit = trimmed(cell.substr(digits.size()));
}

AEROMETRY_INLINE bool is_quantity(std::string_view cell) {
  const cell_with_unit parts(cell);
  if (parts.unit.empty() || is_digit(parts.unit[0]) || is_no_unit(parts.unit)) {
    return false;
  }
  const bool label = parts.unit.size() == 1 && !contains("%Vs", parts.unit) &&
                     cell.find_first_of("., ") == std::string_view::npos;
  return !label &&
         (parse_number(parts.digits, '.', true) || parse_number(parts.digits, ',', true)) &&
         looks_like_unit(parts.unit);
}

}  // namespace aerometry::detail
