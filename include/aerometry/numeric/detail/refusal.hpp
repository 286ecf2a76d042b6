#pragma once
// For an attempt whose failure is itself a result.

#include <aerometry/numeric/error.hpp>

#include <functional>
#include <optional>

namespace aerometry::detail {

/// Runs `action`, and returns the cause for which it was refused, if it was.
[[nodiscard]] inline std::optional<diagnostic> refusal_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const input_error& error) {
    return stated_cause(error);
  } catch (const solve_error& error) {
    return stated_cause(error);
  }
  return std::nullopt;
}

}  // namespace aerometry::detail
