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
[[nodiscard]] inline gradient joint_gradient(std::span<const measured<double>> arguments) {
  gradient all;
  for (const auto& argument : arguments) {
    all.add(argument.gradient(), 1);
  }
  return all;
}

inline void require_finite_result(double value, std::size_t index) {
  if (!std::isfinite(value)) {
    fail<domain_error>("result ", index + 1, " of the equation is ", value,
                       ": the inputs are outside its domain");
  }
}

/// A slope that does not exist is an error for an uncertain input. For an exact one it counts as 0.
inline void add_slope(gradient& result, const input_ptr& origin, double slope) {
  if (!std::isfinite(slope)) [[unlikely]] {
    if (origin->uncertainty.combined() > 0) {
      fail<domain_error>("the equation has no finite sensitivity to ", origin->label, " = ",
                         origin->value, ", so first order gives no uncertainty; use monte_carlo");
    }
    result.doubt_slopes_to(quantity_of(origin).gradient());
  }
  result.add(origin, std::isfinite(slope) ? slope : 0.0);
}

/// Differentiates along the inputs behind the arguments, `width` at a time. Unlike partial
/// derivatives by argument, this sees that sqrt(a - b) is constant when a and b are the same
/// quantity.
[[nodiscard]] inline std::vector<gradient> gradients_by_input(
    function_ref<flat_duals(const flat_duals&)> equation, std::size_t width,
    std::span<const measured<double>> arguments) {
  const auto all = joint_gradient(arguments);
  const auto inputs = all.terms();
  std::vector<gradient> sorted(arguments.size());  // so that each search is quick
  for (std::size_t j = 0; j < arguments.size(); ++j) {
    sorted[j] = arguments[j].gradient();
    sorted[j].settle();
  }
  const std::size_t stride = width + 1;
  std::vector<gradient> gradients;
  for (std::size_t first = 0; first == 0 || first < inputs.size(); first += width) {
    const std::span some(inputs.begin() + first, std::min(width, inputs.size() - first));
    flat_duals seeded(arguments.size() * stride);
    for (std::size_t j = 0; j < arguments.size(); ++j) {
      seeded[j * stride] = arguments[j].value();
      for (std::size_t k = 0; k < some.size(); ++k) {
        seeded[j * stride + 1 + k] = sorted[j].sensitivity_to(some[k].origin->id);
      }
    }
    auto results = equation(seeded);
    const auto results_at = [&](double distance) {
      auto moved = seeded;
      for (std::size_t j = 0; j < arguments.size(); ++j) {
        for (const auto& [origin, sensitivity] : arguments[j].gradient().terms()) {
          moved[j * stride] +=
              distance * sensitivity *
              kink_offset(origin->id - inputs[0].origin->id, origin->uncertainty.combined());
        }
      }
      return equation(moved);
    };
    if (!std::ranges::all_of(results, [](double x) { return std::isfinite(x); })) {
      take_limits_of_slopes(results, width, results_at);
    }
    if (first == 0) {
      gradients = std::vector<gradient>(results.size() / stride);
    }
    for (std::size_t i = 0; i < gradients.size(); ++i) {
      require_finite_result(results.at(i * stride), i);
      gradients[i].doubt(all.doubted());
      for (std::size_t k = 0; k < some.size(); ++k) {
        add_slope(gradients[i], some[k].origin, results[i * stride + 1 + k]);
      }
    }
  }
  return gradients;
}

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

#include <aerometry/numeric/detail/restore_macros.hpp>
