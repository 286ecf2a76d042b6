#pragma once
// Chooses the lengths, radii and volumes of a line before it is built.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/units.hpp>
#include <aerometry/tubing/design_settings.hpp>

#include <vector>

namespace aerometry {

/// The best line that the choices allow, by a global search that gives the same result each time.
/// What `line` holds for a chosen dimension does not matter. Constraints that cannot be met throw
/// an input_error that names them.
[[nodiscard]] line_design design_line(measured_line line, const std::vector<design_choice>& choices,
                                      design_options options);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/design.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
