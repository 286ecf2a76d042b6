#pragma once
// The slope of a sweep, such as dCL/dα, from test points that share errors.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

namespace aerometry {

/// The slope with equal weights. A polar is never quite straight, and weights from the covariance
/// would put that down to the shared errors. Scatter about the line that the points' precision does
/// not explain is added, with Student's factor if the points are few.
[[nodiscard]] measured<double> sweep_slope(const measured_list& x, const measured_list& y);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/slope.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
