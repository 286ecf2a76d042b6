#pragma once
// Writes a value with its uncertainty, rounded as GUM 7.2.6 asks, whatever the locale.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <string>

namespace aerometry {

/// How the uncertainty is joined to the value (GUM 7.2.2).
enum class notation {
  plus_minus,  ///< 0.510 ± 0.058
  concise      ///< 0.510(58)
};

/// How to_string and format_uncertain write a quantity.
struct format_options {
  notation style = notation::plus_minus;
  int digits = 2;                                    ///< significant digits of the uncertainty
  double coverage_factor = default_coverage_factor;  ///< 1 shows a measured's standard uncertainty
};

namespace detail {

/// The integer `digits` times ten to the `exponent`.
struct decimal {
  std::string digits;
  int exponent = 0;

  [[nodiscard]] int leading_exponent() const {
    return exponent + static_cast<int>(digits.size()) - 1;
  }

  /// In positional notation, after dividing by ten to the `shift`.
  [[nodiscard]] std::string positional(int shift) const;
};

/// |x| to so many significant digits. Working on its decimal digits keeps subnormals exact.
[[nodiscard]] decimal significant(double x, int count);

}  // namespace detail

/// The uncertainty to `digits` significant digits, and the value to the same decimal place.
[[nodiscard]] std::string format_uncertain(double value, double uncertainty,
                                           const format_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/text/format.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
