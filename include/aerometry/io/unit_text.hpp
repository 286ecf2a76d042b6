#pragma once
// Units as engineers type them, for quantities whose kind is known beforehand.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/units.hpp>

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry {

/// The unit with this spelling, if it is of a `dimension`. Case is forgiven, as in KPA, but not in
/// single letters, and not where it could turn milli into mega: mhz and Mbar are not found.
[[nodiscard]] std::optional<unit> find_unit(std::string_view spelling);

/// The unit with this spelling, which must measure `expected`. That decides between two meanings:
/// F is a temperature where one is expected.
[[nodiscard]] unit parse_unit(std::string_view spelling, dimension expected);

/// The usual spellings of a dimension's units, the SI unit first, for a menu or a message.
[[nodiscard]] std::vector<std::string> usual_units(dimension measures);

/// A number and the unit after it, which may be empty.
struct written_quantity {
  double number = 0;
  std::string unit_text;
};

/// Splits "400 mm" into 400 and "mm", without looking the unit up. Throws input_error unless the
/// text starts with a finite number, written with no separator but a decimal point.
[[nodiscard]] written_quantity split_quantity(std::string_view text);

/// "400 mm" as 0.4. A bare number is SI.
[[nodiscard]] double parse_quantity(std::string_view text, dimension expected);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/units/unit_text.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
