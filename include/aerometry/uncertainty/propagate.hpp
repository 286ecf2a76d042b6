#pragma once
// First-order propagation (GUM 5.1 and 5.2; AIAA S-071A, 2.3): run the equation once on duals, and
// chain its exact partial derivatives onto the inputs' own sensitivities.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/detail/propagation/kinks.hpp>
#include <aerometry/uncertainty/detail/propagation/results.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace aerometry {

/// An argument of an equation: a measured, or a plain number, which is exact.
template <class T>
concept quantity = std::convertible_to<T, measured<double>>;

/// Separate quantities, such as a fit's parameters. For a long log, measured_array is cheaper.
using measured_list = std::vector<measured<double>>;

namespace detail {

template <class T, class>
using repeat = T;

/// The argument itself if it is a measured<double>, or else one made from it.
template <quantity Q>
[[nodiscard]] decltype(auto) as_measured(const Q& argument) {
  if constexpr (std::same_as<Q, measured<double>>) {
    return argument;
  } else {
    return measured<double>(argument);
  }
}

/// The sum of the arguments' gradients: it has a term for each input behind any of them.
[[nodiscard]] gradient joint_gradient(std::span<const measured<double>> arguments);

void require_finite_result(double value, std::size_t index);

/// A slope that does not exist is an error for an uncertain input. For an exact one it counts as 0.
void add_slope(gradient& result, const input_ptr& origin, double slope);

/// Differentiates along the inputs behind the arguments, `width` at a time. Unlike partial
/// derivatives by argument, this sees that sqrt(a - b) is constant when a and b are the same
/// quantity.
[[nodiscard]] std::vector<gradient> gradients_by_input(
    function_ref<flat_duals(const flat_duals&)> equation, std::size_t width,
    std::span<const measured<double>> arguments);

template <class Scalar, class Results>
[[nodiscard]] auto with_gradients(const Results& results, std::vector<gradient> gradients) {
  std::size_t i = 0;
  return map_results(results, [&](const Scalar& x) {
    return measured<double>(x.value(), std::move(gradients[i++]));
  });
}

template <std::size_t N, class Equation>
[[nodiscard]] auto propagate_by_input(const Equation& equation,
                                      std::span<const measured<double>> arguments) {
  using scalar = dual<double, N>;
  std::optional<std::decay_t<std::invoke_result_t<const Equation&, const std::vector<scalar>&>>>
      at_centre;
  const auto on_flat = [&](const flat_duals& seeded) {
    std::vector<scalar> point(arguments.size());
    for (std::size_t j = 0; j < point.size(); ++j) {
      point[j] = dual_at<N>(seeded, j);
    }
    auto results = equation(std::as_const(point));
    return flatten_duals<N>(at_centre ? results : at_centre.emplace(std::move(results)));
  };
  auto gradients = gradients_by_input(on_flat, N, arguments);
  return with_gradients<scalar>(*at_centre, std::move(gradients));
}

template <class Equation, std::size_t... I, class... Arguments>
[[nodiscard]] auto propagate_by_argument(const Equation& equation,
                                         std::index_sequence<I...> /*positions*/,
                                         const Arguments&... arguments) {
  constexpr std::size_t count = sizeof...(I);
  using scalar = dual<double, count>;
  const auto results = equation(scalar::variable(arguments.value(), I)...);
  bool regular = true;
  for_each_result(results, [&regular](const scalar& x) {
    regular = regular && std::isfinite((x.value() + ... + x.derivative(I)));
  });
  if (!regular) [[unlikely]] {
    const auto on_flat = [&](const flat_duals& seeded) {
      return flatten_duals<count>(equation(dual_at<count>(seeded, I)...));
    };
    return with_gradients<scalar>(results,
                                  gradients_by_input(on_flat, count, std::array{arguments...}));
  }
  return map_results(results, [&](const scalar& x) {
    gradient total;
    (total.add(arguments.gradient(), x.derivative(I)), ...);
    total.settle();
    return measured<double>(x.value(), std::move(total));
  });
}

}  // namespace detail

/// equation(arguments...) with its uncertainty. The equation must be generic in its scalar. It may
/// return several results or complex ones; each number comes back as a measured, all correlated.
template <class Equation, quantity... Arguments>
  requires(sizeof...(Arguments) > 0)
[[nodiscard]] auto propagate(const Equation& equation, const Arguments&... arguments) {
  using scalar = dual<double, sizeof...(Arguments)>;
  constexpr bool generic = std::invocable<const Equation&, detail::repeat<scalar, Arguments>...>;
  static_assert(
      generic,
      "The equation must take one generic argument for each input: write "
      "[](auto x, auto y), not [](double x, double y), and call sqrt(x), not std::sqrt(x). For a "
      "function that can only take doubles, use propagate(black_box(function), inputs...).");
  if constexpr (generic) {
    return detail::propagate_by_argument(equation, std::index_sequence_for<Arguments...>{},
                                         detail::as_measured(arguments)...);
  } else {
    return measured<double>();
  }
}

/// The same for a number of arguments known only at run time; the equation takes a std::vector.
template <class Equation>
[[nodiscard]] auto propagate(const Equation& equation, const measured_list& arguments) {
  return detail::propagate_by_input<8>(equation, arguments);
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/propagation/propagate.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
