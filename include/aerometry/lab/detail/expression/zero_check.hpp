#pragma once
// Follows the zeros of units through an expression. Dimensions cannot tell 5 °C from a rise of 5
// °C, or a gauge pressure from an absolute one, so the places where that would matter get a
// warning.

#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/lab/detail/expression/expression_functions.hpp>

#include <optional>
#include <span>
#include <string>

namespace aerometry::lab::detail {

/// The spelling of an argument or operand that must be an absolute pressure.
inline constexpr std::string_view absolute_pressure = "Paa";

/// How a quantity rests on the zero of an input's unit.
struct zero_use {
  unit_zero kind = unit_zero::settled;
  std::string input{};
  double weight = 0;       ///< of absolute temperatures in it: 1 for one, and 0 for a difference
  std::string added_to{};  ///< another of them, while their sum is no mean
  bool is_factor = false;  ///< whether degrees are a factor of it, as a difference would be
};

/// That of an input, or of a number, whose first value in SI is `value`.
[[nodiscard]] zero_use zero_of(const unit_meaning& meaning, const std::string& input, double value);

struct zero_operand {
  zero_use zero;
  si_dimension measures;
  std::optional<double> constant;
};

/// That of a function's result. `doubts` gets what goes no further.
[[nodiscard]] zero_use zero_after(const expression_function& function,
                                  std::span<const zero_operand> x, diagnostic_list& doubts);

/// The same at the end of an expression, so that no doubt is told twice.
[[nodiscard]] zero_use zero_at_end(zero_use zero, diagnostic_list& doubts);

void require_absolute(const zero_use& pressure);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/expression/zero_check.inl>
#endif
