#pragma once
// What the solvers of a shot share: errors that name their stage, and one type of dual for all
// inputs, so that the gas dynamics is compiled only for that and for plain numbers.

#include <aerometry/gas/detail/gas_model.hpp>
#include <aerometry/gas/fractions.hpp>
#include <aerometry/numeric/detail/refusal.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <functional>
#include <memory>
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

/// The direction of a dual that carries the unknown position of the exit. Directions 0 to 4 are the
/// inputs of a shot.
inline constexpr std::size_t exit_direction = 5;
using tunnel_dual = shot_dual;

/// The scalar on which a shot of T is solved.
template <real_scalar T>
using seeded = std::conditional_t<differentiable<T>, tunnel_dual, double>;

/// Mole fractions may make more inputs than the dual has directions, so a shot is solved in passes.
template <real_scalar T>
class seeded_inputs {
  static_assert(derivative_order<T> <= 1, "A shot gives first derivatives only.");

 public:
  /// A nozzle needs the exit's direction for itself.
  explicit seeded_inputs(std::vector<T> given, std::size_t directions = exit_direction + 1)
      : given_(std::move(given)), directions_(directions) {}

  /// Adds the fractions, of which the mixture must be made. Returns the function that makes its gas
  /// in each pass.
  [[nodiscard]] auto add_gas(const gas_mixture& mixture, const gas_fractions<T>& fractions,
                             bool frozen) {
    const std::size_t first = given_.size();
    std::ranges::for_each(fractions, [&](const auto& part) { given_.push_back(part.second); });
    return [this, &mixture, &fractions, first, frozen] {
      gas_model gas(mixture, frozen);
      gas_fractions<tunnel_dual> parts;
      for (const auto& part : fractions) {
        parts.emplace(part.first, (*this)[first + parts.size()]);
      }
      if (differentiable<T> && !parts.empty()) {
        gas.seed(amounts_of(mixture, parts));
      }
      return gas;
    };
  }

  /// Runs solve() for each pass, and returns the first's result. visit(result, note) must call
  /// `note` on its numbers, in the order in which they will be given to the chain_rule.
  template <std::invocable Solve, class Visit>
  [[nodiscard]] auto in_passes(const Solve& solve, const Visit& visit) {
    later_.resize(differentiable<T> ? (given_.size() - 1) / directions_ : 0);
    for (pass_ = later_.size(); pass_ > 0; --pass_) {
      std::ignore = visit(
          solve(), [&](const seeded<T>& x) { return value_of(later_[pass_ - 1].emplace_back(x)); });
    }
    return solve();
  }

  [[nodiscard]] seeded<T> operator[](std::size_t i) const {
    if constexpr (differentiable<T>) {
      const double value = value_of(given_[i]);
      return i / directions_ == pass_ ? tunnel_dual::variable(value, i % directions_)
                                      : tunnel_dual(value);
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
    return [&, zero, changes, count = std::make_shared<std::size_t>()](const seeded<T>& x) {
      T result = zero;
      result += value_of(x);
      if constexpr (differentiable<T>) {
        add_changes(result, x, changes, 0);
        for (std::size_t pass = 1; pass <= later_.size(); ++pass) {
          add_changes(result, later_[pass - 1].at(*count), changes, pass);
        }
      }
      ++*count;
      return result;
    };
  }

 private:
  /// Adds the changes of one pass's inputs, each times the slope that the pass found.
  void add_changes(T& result, const tunnel_dual& slopes, const std::vector<T>& changes,
                   std::size_t pass) const {
    const std::size_t first = pass * directions_;
    for (std::size_t k = 0; k < std::min(directions_, changes.size() - first); ++k) {
      const double slope = slopes.derivative(k);
      if (slope == 0) {
        continue;
      }
      if constexpr (requires { result.add_multiple(slope, result); }) {
        result.add_multiple(slope, changes[first + k]);
      } else {
        result += slope * changes[first + k];
      }
    }
  }
  std::vector<T> given_;
  std::size_t directions_;
  std::size_t pass_ = 0;
  std::vector<std::vector<seeded<T>>> later_;  ///< the numbers of each pass but the first
};

}  // namespace aerometry::detail
