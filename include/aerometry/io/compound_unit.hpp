#pragma once
// Units of any dimension, such as kg/m3 or N m, for quantities whose kind is not known beforehand.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit_text.hpp>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace aerometry {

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

/// The unit with this spelling: one of find_unit's, a few more of mass, force and work, or a
/// product of their powers. All that follows a slash divides.
[[nodiscard]] std::optional<compound_unit> find_compound_unit(std::string_view spelling);

/// The same, but an unknown unit is an input_error.
[[nodiscard]] compound_unit parse_compound_unit(std::string_view spelling);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/compound_unit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
