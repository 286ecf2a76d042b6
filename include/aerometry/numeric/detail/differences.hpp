#pragma once
// Slopes of other libraries' functions, which take only plain numbers.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/elementary.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <tuple>
#include <utility>

namespace aerometry::detail {

/// By central differences over ever shorter steps, extrapolated to none (Ridders 1982, Adv. Eng.
/// Software 4, 75). It is NaN at the edge of the function's domain.
template <std::invocable<double> Function>
[[nodiscard]] double slope_by_differences(const Function& function, double x) {
  constexpr std::size_t orders = 6;
  constexpr int most_steps = 200;
  constexpr double shrink = 1.7;  // no whole number, lest the steps keep meeting poles
  constexpr double settled = 1e-9;
  std::array<double, orders> row{};  // the last step's estimate of each order
  std::size_t filled = 0;
  double best = NAN;
  double least_error = HUGE_VAL;
  double last_bend = 0;
  const double centre = function(x);
  double step =
      std::abs(x) > 0 ? std::min(0.1 * std::max(std::abs(x), 0.1), 0.5 + 1e-4 * std::abs(x)) : 0.01;
  for (int k = 0; k < most_steps && x + step != x; ++k, step /= shrink) {
    double estimate = NAN;
    double rounding = 0;
    try {
      const double above = function(x + step);
      const double below = function(x - step);
      estimate = (above - below) / ((x + step) - (x - step));
      rounding = 1e-15 * (std::abs(above) + std::abs(below)) / step;
      // A smooth function bends with the square of the step. Across a pole or a peak it does not.
      const double bend = std::abs(above + below - 2 * centre);
      const double slight = step * (1e-3 * std::abs(estimate) + 4 * rounding);
      if (bend > std::exchange(last_bend, bend) / std::pow(shrink, 1.5) + slight) {
        filled = 0;
      }
    } catch (const std::exception&) {
      // Beyond the domain: a shorter step may stay within it.
    }
    filled = std::isfinite(estimate) ? filled : 0;
    double factor = 1;
    for (std::size_t order = 0; order < std::min(filled, orders - 1); ++order) {
      const double earlier = std::exchange(row.at(order), estimate);
      factor *= shrink * shrink;
      estimate += (estimate - earlier) / (factor - 1);
      if (const double error = std::abs(estimate - earlier) + rounding; error < least_error) {
        least_error = error;
        best = estimate;
      }
    }
    row.at(std::min(filled, orders - 1)) = estimate;
    filled += std::isfinite(estimate) ? 1U : 0U;
    if (filled > 2 && least_error <= std::max(settled * std::abs(best), 2 * rounding)) {
      break;
    }
  }
  return best;
}

/// The first of these types that carries derivatives.
template <class First, class... Rest>
struct first_differentiable : std::conditional_t<differentiable<First>, std::type_identity<First>,
                                                 first_differentiable<Rest...>> {};

template <class First>
struct first_differentiable<First> : std::type_identity<First> {};

template <class... Arguments>
using carrier_t = typename first_differentiable<Arguments...>::type;

/// A function of plain numbers, for arguments of which some carry derivatives.
template <class Function, class... Arguments>
[[nodiscard]] carrier_t<Arguments...> through_differences(const Function& function,
                                                          const Arguments&... arguments) {
  static_assert(((derivative_order<Arguments> <= 1) && ...),
                "This function has only first derivatives, so it takes no dual of duals.");
  using carrier = carrier_t<Arguments...>;
  using inner = inner_t<carrier>;
  const std::tuple values{value_of(arguments)...};
  carrier result(static_cast<inner>(std::apply(function, values)));
  const auto add_slope = [&]<std::size_t I>(const auto& argument,
                                            std::integral_constant<std::size_t, I>) {
    if constexpr (differentiable<decltype(argument)>) {
      const auto moved = [&, point = values](double x) {
        auto at = point;
        std::get<I>(at) = static_cast<inner>(x);
        return static_cast<double>(std::apply(function, at));
      };
      result += chain(argument, inner(0),
                      static_cast<inner>(
                          slope_by_differences(moved, static_cast<double>(std::get<I>(values)))));
    }
  };
  [&]<std::size_t... I>(std::index_sequence<I...>) {
    (add_slope(arguments, std::integral_constant<std::size_t, I>()), ...);
  }(std::index_sequence_for<Arguments...>());
  return result;
}

}  // namespace aerometry::detail

#include <aerometry/numeric/detail/restore_macros.hpp>
