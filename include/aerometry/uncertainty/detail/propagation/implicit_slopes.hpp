#pragma once
// The slopes of a root or a minimum that another library has found on plain numbers. Its function
// captures the uncertain quantities, so only they have duals, and its own argument takes
// differences.

#include <aerometry/numeric/detail/differences.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

namespace aerometry::detail {

/// A function of T, as one of plain numbers. It may return its derivatives too, as a pair or a
/// tuple.
template <differentiable T, class Function>
struct on_values {
  using plain = inner_t<T>;

  Function& function;

  auto operator()(plain x) const {
    if constexpr (const auto found = function(T(x)); scalar_or_constant<decltype(found)>) {
      return static_cast<plain>(value_of(found));
    } else {
      return std::apply(
          [](const auto&... each) { return std::tuple{static_cast<plain>(value_of(each))...}; },
          found);
    }
  }

  /// A test of whether two values of T are close, as one of plain numbers.
  template <class Close>
  [[nodiscard]] static auto test(Close& close) {
    return [&close](plain a, plain b) -> bool { return close(T(a), T(b)); };
  }

  /// dx = −df / f′, since f stays 0. The function's own f′ may be rough, as an iteration allows.
  [[nodiscard]] T with_slopes(plain root) const {
    const auto residual = [&](double x) {
      if constexpr (const auto found = function(T(x)); scalar_or_constant<decltype(found)>) {
        return T(found);
      } else {
        return T(std::get<0>(found));
      }
    };
    return moved(root, residual(root),
                 slope_by_differences([&](double x) { return value_of(residual(x)); }, root));
  }

  [[nodiscard]] std::pair<T, T> with_slopes(std::pair<plain, plain> bracket) const {
    const T change = variation(with_slopes((bracket.first + bracket.second) / 2));
    return {bracket.first + change, bracket.second + change};
  }

  /// A minimum is a root of f′, unless it lies at an end. It was sought to so many binary `digits`,
  /// of which a search can resolve half of those of its type.
  [[nodiscard]] T minimum_with_slopes(plain place, const T& low, const T& high, int digits) const {
    const double reach = std::ldexp(1 + std::abs(place),
                                    4 - std::min(digits, std::numeric_limits<plain>::digits / 2));
    for (const auto& end : {low, high}) {
      if (std::abs(value_of(end) - place) < reach && (*this)(value_of(end)) <= (*this)(place)) {
        return end;
      }
    }
    // Differences of fourth order, over a step that suits either the place or the interval.
    const double room = std::fmin(place - value_of(low), value_of(high) - place);
    const double step = 1e-3 * std::fmin(room, std::fmax(std::abs(place), 1e-2 * room));
    const auto at = [&](double steps) { return T(function(T(place + steps * step))); };
    const T slope = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
    return moved(
        place, slope,
        value_of(16 * (at(1) + at(-1)) - (at(2) + at(-2)) - 30 * at(0)) / (12 * step * step));
  }

 private:
  [[nodiscard]] static T moved(plain root, const T& residual, double slope) {
    if (!std::isnormal(slope)) {
      fail<domain_error>("the solution at ", root,
                         " has no finite sensitivities, as the function's slope is ", slope,
                         " there");
    }
    return root - variation(residual) / slope;
  }
};

}  // namespace aerometry::detail
