#pragma once
// Inputs whose limits are not the same above and below the reading.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>

#include <string>

namespace aerometry {

/// How far the true value may lie from a reading.
struct asymmetric_limits {
  double below = 0;
  double above = 0;
  /// For `normal` they are 95 % limits; for the other shapes, bounds.
  distribution shape = distribution::rectangular;
  error_kind kind = error_kind::systematic;
};

/// A reading with such limits. Its value is moved to their middle (GUM 4.3.8), so that the interval
/// of every result, value ± U, is the asymmetric one about the uncorrected result. A limit may be
/// negative, if both lie on one side.
[[nodiscard]] inline measured<double> from_limits(std::string label, double reading,
                                                  const asymmetric_limits& limits) {
  const double half_width = (limits.below + limits.above) / 2;
  detail::require_non_negative(2 * half_width, "the distance between the limits of ", label);
  detail::require(limits.shape < distribution::curvilinear_trapezoid, "the limits of ", label,
                  " cannot be a curvilinear trapezoid, or skewed");
  const auto source = limits.shape == distribution::normal        ? bias(half_width)
                      : limits.shape == distribution::rectangular ? rectangular(half_width)
                      : limits.shape == distribution::triangular  ? triangular(half_width)
                                                                  : arcsine(half_width);
  return measure(std::move(label), reading + (limits.above - limits.below) / 2,
                 limits.kind == error_kind::random ? source.as_random() : source);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
