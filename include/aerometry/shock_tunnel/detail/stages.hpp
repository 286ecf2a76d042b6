#pragma once
// What the solvers of a shot share: errors that name their stage, and one type of dual for all
// inputs, so that the gas dynamics is compiled only for that and for plain numbers.

#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::detail {

/// A model that another would change by more than this, in temperature, gets a warning.
inline constexpr double notable_model_error = 0.02;

/// Runs one stage, and names it in any error.
template <std::invocable Stage>
auto in_stage(const char* name, const Stage& stage) {
  try {
    return stage();
  } catch (const input_error& error) {
    fail(naming(name), ": ", error);
  } catch (const solve_error& error) {
    fail<solve_error>(naming(name), ": ", error);
  }
}

/// Runs `action`, and returns the cause for which a stage refused it, if one did.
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

/// The direction of a dual that carries the unknown position of the exit. Directions 0 to 4 are the
/// inputs of a shot.
inline constexpr std::size_t exit_direction = 5;
using tunnel_dual = dual<double, exit_direction + 1>;

/// The scalar on which a shot of T is solved.
template <real_scalar T>
using seeded = std::conditional_t<differentiable<T>, tunnel_dual, double>;

template <real_scalar T>
class seeded_inputs {
  static_assert(derivative_order<T> <= 1, "A shot gives first derivatives only.");

 public:
  explicit seeded_inputs(std::vector<T> given) : given_(std::move(given)) {}

  [[nodiscard]] seeded<T> operator[](std::size_t i) const {
    if constexpr (differentiable<T>) {
      return tunnel_dual::variable(value_of(given_[i]), i);
    } else {
      return given_[i];
    }
  }

  /// The function that turns a result of those into a T, with these warnings if it can hold them.
  [[nodiscard]] auto chain_rule(const diagnostic_list& warnings) const {
    T zero(0.0);
    if constexpr (requires {
                    { with_warnings(zero, warnings) } -> std::same_as<T>;
                  }) {
      zero = with_warnings(zero, warnings);
    }
    std::vector<T> changes(given_.size());
    std::transform(given_.begin(), given_.end(), changes.begin(), variation<T>);
    return [zero, changes](const seeded<T>& x) {
      T result = zero;
      if constexpr (differentiable<T>) {
        for (std::size_t i = 0; i < changes.size(); ++i) {
          if constexpr (requires { result.add_multiple(1.0, zero); }) {
            result.add_multiple(x.derivative(i), changes[i]);
          } else {
            result += x.derivative(i) * changes[i];
          }
        }
      }
      result += value_of(x);
      return result;
    };
  }

 private:
  std::vector<T> given_;
};

}  // namespace aerometry::detail
