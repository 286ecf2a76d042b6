#pragma once
// First-order propagation (GUM 5.1 and 5.2; AIAA S-071A, 2.3): run the equation once on duals, and
// chain its exact partial derivatives onto the inputs' own sensitivities.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/detail/kinks.hpp>
#include <aerometry/uncertainty/detail/results.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <array>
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

/// The inputs behind any of the arguments, in order of creation.
[[nodiscard]] inline std::vector<input_ptr> inputs_behind(
    std::span<const measured<double>> arguments) {
  gradient all;
  for (const auto& argument : arguments) {
    all.add(argument.gradient(), 1);
  }
  std::vector<input_ptr> inputs;
  for (const auto& each : all.terms()) {
    inputs.push_back(each.origin);
  }
  return inputs;
}

inline void require_finite_result(double value, std::size_t index) {
  if (!std::isfinite(value)) {
    fail<domain_error>("result ", index + 1, " of the equation is ", value,
                       ": the inputs are outside its domain");
  }
}

/// Differentiates along the inputs behind the arguments, N at a time. Unlike partial derivatives
/// by argument, this sees that sqrt(a - b) is constant when a and b are the same quantity.
template <std::size_t N, class Equation>
[[nodiscard]] auto propagate_by_input(const Equation& equation, const measured_list& arguments) {
  using scalar = dual<double, N>;
  const auto inputs = inputs_behind(arguments);
  gradient unmoved;
  for (const auto& argument : arguments) {
    unmoved.doubt(argument.gradient().doubted());
  }
  std::vector<gradient> gradients;

  std::vector<scalar> seeded(arguments.size());
  for (std::size_t first = 0;; first += N) {
    const std::size_t width = std::min(N, inputs.size() - first);
    for (std::size_t j = 0; j < arguments.size(); ++j) {
      std::array<double, N> seeds{};
      for (std::size_t k = 0; k < width; ++k) {
        seeds[k] = arguments[j].gradient().sensitivity_to(inputs[first + k]->id);
      }
      seeded[j] = scalar(arguments[j].value(), seeds);
    }
    const auto results = equation(std::as_const(seeded));
    auto flat = flatten_results<scalar>(results);
    if (!std::all_of(flat.begin(), flat.end(), has_finite_slopes<N>)) {
      take_limits_of_slopes(flat, [&](double distance) {
        auto moved = seeded;
        for (std::size_t j = 0; j < moved.size(); ++j) {
          for (const auto& [origin, sensitivity] : arguments[j].gradient().terms()) {
            moved[j] += distance * sensitivity *
                        kink_offset(origin->id - inputs[0]->id, origin->uncertainty.combined());
          }
        }
        return flatten_results<scalar>(equation(std::as_const(moved)));
      });
    }
    gradients.resize(flat.size(), unmoved);
    for (std::size_t i = 0; i < flat.size(); ++i) {
      require_finite_result(flat[i].value(), i);
      for (std::size_t k = 0; k < width; ++k) {
        const auto& origin = inputs[first + k];
        const double slope = flat[i].derivative(k);
        if (!std::isfinite(slope) && origin->uncertainty.combined() > 0) {
          fail<domain_error>("the equation has no finite sensitivity to ", origin->label, " = ",
                             origin->value,
                             ", so first order gives no uncertainty; use monte_carlo");
        }
        if (!std::isfinite(slope)) {
          gradients[i].doubt_slopes_to(quantity_of(origin).gradient());
        }
        gradients[i].add(origin, std::isfinite(slope) ? slope : 0.0);
      }
    }
    if (first + N >= inputs.size()) {
      std::size_t i = 0;
      return map_results(results, [&](const auto& x) {
        return measured<double>(scalar(x).value(), std::move(gradients[i++]));
      });
    }
  }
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
    return propagate_by_input<count>(taking_sequence<count>(equation), {arguments...});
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
