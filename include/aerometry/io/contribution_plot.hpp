#pragma once
// A budget against frequency, time or speed.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/plot.hpp>
#include <aerometry/uncertainty/measured_array.hpp>

#include <vector>

namespace aerometry {

/// Adds a line to `figure` for each input that contributes; beyond the largest 14, the rest share
/// one.
[[nodiscard]] plot contribution_plot(plot figure, const numbers& x,
                                     std::vector<array_contribution> parts);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/contribution_plot.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
