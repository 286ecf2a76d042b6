#pragma once
// Quantiles of the normal, t and χ² distributions, from Boost.Math.

namespace aerometry::detail {

/// The z that a normal variable exceeds with probability `tail`.
[[nodiscard]] double normal_quantile(double tail);

/// The t that is exceeded with probability `tail`. `dof` may be infinite.
[[nodiscard]] double t_quantile(double tail, double dof);

/// How often Student's t exceeds this value. Either argument may be infinite.
[[nodiscard]] double t_tail(double t, double dof);

/// The χ² that is exceeded with probability `tail`.
[[nodiscard]] double chi_squared_quantile(double tail, double dof);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/distributions/quantiles.inl>
#endif
