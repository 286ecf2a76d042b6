#pragma once
// What a unit measures, and how its readings become SI.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/units.hpp>

#include <algorithm>
#include <array>
#include <functional>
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
  pressure_per_volt,
  pressure_difference  ///< only to ask for: a pressure, in a unit that may be a gauge's
};

/// The SI value is scale × number + offset; a difference takes no offset.
struct unit {
  dimension measures = dimension::none;
  double scale = 1;
  double offset = 0;

  /// The SI value of a reading in this unit, with the offset.
  [[nodiscard]] double to_si(double number) const;
};

/// The dimension in words, for messages: "molar mass".
[[nodiscard]] std::string_view name_of(dimension measures);

/// The powers of kg, m, s, K, A, mol and rad.
struct si_dimension {
  std::array<double, 7> powers{};

  /// Whether quantities of the two can be added. Radians do not count, as they are ratios.
  [[nodiscard]] bool matches(const si_dimension& other) const;
  /// Whether it is radians and nothing else.
  [[nodiscard]] bool is_angle() const { return matches({}) && powers.back() == 1; }

  /// The dimension of a power.
  [[nodiscard]] si_dimension raised_to(double exponent) const;
  friend si_dimension operator*(si_dimension a, const si_dimension& b) {
    std::ranges::transform(a.powers, b.powers, a.powers.begin(), std::plus<>());
    return a;
  }

  /// Its SI unit, such as "Pa" or "kg/m3"; empty for a plain number.
  [[nodiscard]] std::string unit_text() const;

  /// The same for a message, where a plain number needs a name.
  [[nodiscard]] std::string name() const;
};

/// What a unit measures, and how its readings become SI.
struct compound_unit {
  si_dimension measures{};
  unit conversion{};
};

namespace detail {

[[nodiscard]] si_dimension powers_of(dimension measures);

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/units/unit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
