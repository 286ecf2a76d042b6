#pragma once
// Finds every minimum of a straight line with errors in both variables.

#include <aerometry/uncertainty/detail/fit/fit_problem.hpp>

#include <vector>

namespace aerometry::detail {

/// First guesses for a line with errors in x, whose criterion may have several minima: those of a
/// scan over all slopes, the lowest first. The weights change where the slope is near u(y) / u(x)
/// of some point, so the scan is even in the slope's logarithm around those.
[[nodiscard]] std::vector<std::vector<double>> scan_slopes(const fit_problem& problem,
                                                           const point_errors& errors,
                                                           const std::vector<double>& ordinary);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/slope_scan.inl>
#endif
