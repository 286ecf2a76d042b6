#pragma once
// An error's size is worked out at the reading, so it may hold some of that reading's noise: a gain
// error of a high reading is a little larger. Weights must not, or a fit can shrink the noise by
// shrinking everything, and is then biased ever more as points are added (Peelle's puzzle;
// D'Agostini 1994, NIM A 346). A percentage of a reading tells how its size depends on it. For a
// result, or for sizes that the user worked out, that is not known, and is read off the points
// here.

#include <span>

namespace aerometry::detail {

/// One error's size at one point.
struct sized_reading {
  double reading = 0;
  double size = 0;
  double fitted = 0;
  double noise = 0;  ///< the standard uncertainty of the point's own errors
};

/// d size / d reading if the sizes are a straight function of the readings, as those of a gain are;
/// or else 0. Two different readings show that only if the line passes through 0.
[[nodiscard]] double exact_gain(std::span<const sized_reading> points);

/// The same from the way in which the sizes follow the residuals from point to point, once what is
/// smooth in the fitted value is taken out of both; 0 unless that is beyond chance. A `shared`
/// error moves the residuals too, so it must follow them more than an error of 3 deviations could
/// explain.
[[nodiscard]] double apparent_gain(std::span<const sized_reading> points, bool shared);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/noise_in_sizes.inl>
#endif
