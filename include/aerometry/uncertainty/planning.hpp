#pragma once
// How good an input must be for a result to reach a target.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <optional>
#include <string>

namespace aerometry {

/// The answer of required_uncertainty, in numbers and as a sentence.
struct requirement {
  /// The largest U95 that the input may have: infinite if it has no effect, none if no value of it
  /// reaches the target.
  std::optional<double> allowed;
  double best_result = 0;  ///< the least U95 of the result that this input alone can bring about
  std::string explanation;
};

/// The U95 that `input` may have if that of `result` is to be at most `target`. All the input's
/// sources are scaled alike, shared ones included, and the other inputs stay as they are.
[[nodiscard]] requirement required_uncertainty(const measured<double>& result,
                                               const measured<double>& input, double target);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/propagation/planning.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
