#pragma once
// Fits dimensions of a line to its measured response. The radius dominates the budget and is the
// hardest to measure, so this is how its uncertainty is shrunk.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/detail/dimension_fitter.hpp>
#include <aerometry/tubing/fit_settings.hpp>

#include <vector>

namespace aerometry {

/// Generalised least squares on ln H, from the line's own dimensions as first guess. The scatter
/// that the points' errors do not explain is added to the dimensions' uncertainty, and
/// what the theory misses becomes the line's model error.
[[nodiscard]] inline dimension_fit fit_dimensions(const measured_line& line,
                                                  const frequency_response& measured_response,
                                                  const std::vector<free_dimension>& free,
                                                  const dimension_fit_options& options = {}) {
  return detail::dimension_fitter(line, measured_response, free, options).run();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
