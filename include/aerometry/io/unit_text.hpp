#pragma once
// Units as engineers type them.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/units.hpp>

#include <concepts>
#include <optional>
#include <string>
#include <string_view>

namespace aerometry {

/// What a unit measures, so that one of the wrong kind can be refused.
enum class dimension {
  none,
  length,
  volume,
  pressure,
  temperature,
  time,
  frequency,
  speed,
  angle,
  voltage,
  acceleration,
  force,
  viscosity,
  conductivity,
  molar_mass,
  resistance,
  capacitance,
  pressure_per_volt
};

/// The SI value is scale × number + offset; a difference takes no offset.
struct unit {
  dimension measures = dimension::none;
  double scale = 1;
  double offset = 0;

  /// The SI value of a reading in this unit, with the offset.
  [[nodiscard]] double to_si(double number) const;
};

namespace detail {

// clang-format on

[[nodiscard]] std::string plain_spelling(std::string_view spelling);

}  // namespace detail

/// The dimension in words, for messages: "molar mass".
[[nodiscard]] std::string_view name_of(dimension measures);

/// The unit with this spelling. Case is forgiven, as in KPA, but not in single letters, and not
/// where it could turn milli into mega: mhz and Mbar are not found.
[[nodiscard]] std::optional<unit> find_unit(std::string_view spelling);

namespace detail {

/// Whether it is a unit, though perhaps an ambiguous one that parse_unit will refuse.
[[nodiscard]] bool is_unit_like(std::string_view spelling);

}  // namespace detail

/// The unit with this spelling, which must measure `expected`.
[[nodiscard]] unit parse_unit(std::string_view spelling, dimension expected);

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
#include <aerometry/io/detail/text/unit_text.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
