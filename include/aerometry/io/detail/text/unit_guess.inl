#pragma once

#include <aerometry/io/detail/text/unit_guess.hpp>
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

/// Whether the word is one unit, perhaps with a prefix.
[[nodiscard]] inline bool is_unit_symbol(std::string_view word) {
  const auto is_base = [](std::string_view base) {
    return is_one_of(base, {"A", "V", "W", "J", "N", "Nm", "g", "m", "s", "mol", "ε", "strain"});
  };
  return !word.empty() &&
         (is_base(word) || (contains("numckM", word.substr(0, 1)) && is_base(word.substr(1))) ||
          is_one_of(
              folded(word),
              {"rpm",  "db",   "dbv",  "dbm",         "counts", "steps", "bits",  "lb",
               "lbs",  "lbf",  "kgf",  "ft-lb",       "in-lb",  "mph",   "knots", "psig",
               "barg", "grad", "amps", "microstrain", "slpm",   "lpm",   "sccm",  "cfm",
               "kts",  "mmws", "mmwc", "inwc",        "nmm",    "ncm",   "h:m:s", "hh:mm:ss"}) ||
          is_unit_like(word));
}

AEROMETRY_INLINE bool looks_like_unit(std::string_view spelling) {
  constexpr std::size_t longest = 24;
  if (spelling.empty() || spelling.size() > longest) {
    return false;
  }
  const auto plain = plain_spelling(spelling);
  if (is_unit_symbol(plain)) {
    return true;
  }
  // Alone, V2 is a name and not a square.
  const bool compound = plain.find_first_of("/.-") != std::string::npos || contains(spelling, "^");
  for (std::size_t at = 0; compound && at <= plain.size();) {
    const auto end = std::min(plain.find_first_of("/.", at), plain.size());
    auto factor = std::string_view(plain).substr(at, end - at);
    factor = factor == "1" ? factor : factor.substr(0, factor.find_last_not_of("-1234") + 1);
    if (!is_unit_symbol(factor)) {
      return false;
    }
    at = end + 1;
  }
  return compound && plain.find_first_not_of("1/.-") != std::string::npos;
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
