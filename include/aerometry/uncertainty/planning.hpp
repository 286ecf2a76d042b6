#pragma once
// How good an input must be for a result to reach a target.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <limits>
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
[[nodiscard]] inline requirement required_uncertainty(const measured<double>& result,
                                                      const measured<double>& input,
                                                      double target) {
  detail::require_positive(target, "the target uncertainty");
  const auto label = detail::label_of(input);
  const double c = sensitivity(result, input);
  const auto others = result - c * input;
  // With the input's contribution x, U² = rest² + 2 r rest x + x².
  const double rest = others.expanded_uncertainty();
  const double r = correlation(others, c * input);
  const double best = r < 0 ? rest * std::sqrt(1 - r * r) : rest;
  if (best > target) {
    const auto rows = budget(others).rows;
    return {
        std::nullopt, best,
        detail::text("No uncertainty of ", label, " reaches ", target, ": the other inputs leave ",
                     best, ", and the largest of them is ", rows.front().label, ".")};
  }
  if (c == 0) {
    return {std::numeric_limits<double>::infinity(), best,
            detail::text(label, " has no first-order effect, and the result already meets ", target,
                         ".")};
  }
  const double across = rest * std::sqrt(1 - r * r) / target;
  const double allowed = (target * std::sqrt(1 - across * across) - r * rest) / std::abs(c);
  return {allowed, best,
          detail::text(label, " must be known to ±", allowed, " for the result to reach ±", target,
                       "; it is now known to ±", input.expanded_uncertainty(), ".")};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
