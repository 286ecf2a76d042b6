#pragma once
// Scatter of an unknown form. It may be the same at every point or grow with the signal, and a fit
// that takes the one for the other understates its uncertainty by up to half.

#include <aerometry/numeric/detail/matrix.hpp>

#include <vector>

namespace aerometry::detail {

/// The standard deviation of each point of an unweighted fit. Variances that go as `levels` to the
/// powers 0, 1 and 2 are averaged by the likelihood that the residuals give them. `by_y` is
/// ∂parameter/∂y and `jacobian` ∂model/∂parameter, both points × parameters.
[[nodiscard]] std::vector<double> uneven_deviations(const std::vector<double>& residuals,
                                                    const std::vector<double>& levels,
                                                    const matrix& jacobian, const matrix& by_y);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/uneven_scatter.inl>
#endif
