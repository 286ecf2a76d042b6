#pragma once
// Propagation through a function that only takes doubles, by central differences (Mee 1993, §4).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/propagate.hpp>

#include <algorithm>
#include <array>
#include <tuple>

namespace aerometry {

/// The usual step of a black_box, in standard uncertainties.
inline constexpr double black_box_step = 1e-3;

/// Wraps a function of plain doubles for propagate, monte_carlo and check_linearity.
template <class Function>
class black_box {
 public:
  /// Each input is moved by `step` of its standard uncertainty. Raise it, up to about 1, for a
  /// code whose results are rounded or only loosely converged.
  explicit black_box(Function function, double step = black_box_step)
      : function_(std::move(function)), step_(step) {
    detail::require_positive(step, "the step of a black box");
  }

  template <std::same_as<double>... Values>
  auto operator()(Values... values) const {
    return function_(values...);
  }

  /// For a function of a list.
  auto operator()(const std::same_as<std::vector<double>> auto& values) const {
    return function_(values);
  }

  /// How far x is moved to either side. Never so little that its rounding would spoil the
  /// difference.
  [[nodiscard]] double step_for(const measured<double>& x) const {
    const double u = x.standard_uncertainty();
    if (u > 0) {
      return std::max(step_ * u,
                      std::min(u, 1e-6 * std::abs(x.value())) + 1e-12 * std::abs(x.value()));
    }
    return 1e-3 * step_ * (x.value() == 0 ? 1.0 : std::abs(x.value()));
  }

 private:
  Function function_;
  double step_;
};

namespace detail {

/// Whether the results differ from these once argument j is moved to the end of its interval.
template <class Evaluate>
[[nodiscard]] bool moves_further_out(const Evaluate& evaluate, std::vector<double> point,
                                     std::size_t j, const measured<double>& argument,
                                     const std::vector<double>& results) {
  point[j] += argument.expanded_uncertainty();
  bool moves = false;
  std::ignore =
      stays_in_domain([&] { moves = flatten_results<double>(evaluate(point)) != results; });
  return moves;
}

/// `evaluate` calls the black box with a vector of its arguments.
template <class Function, class Evaluate>
[[nodiscard]] auto propagate_by_differences(const black_box<Function>& function,
                                            const Evaluate& evaluate, const measured_list& inputs) {
  const auto centre = values_of(inputs);
  const auto results = evaluate(centre);
  std::vector<detail::gradient> gradients(detail::flatten_results<double>(results).size());
  for (std::size_t j = 0; j < inputs.size(); ++j) {
    for (auto& each : gradients) {
      each.doubt(inputs[j].gradient().doubted());
    }
    if (inputs[j].gradient().terms().empty()) {
      continue;
    }
    auto above = centre;
    auto below = centre;
    above[j] += function.step_for(inputs[j]);
    below[j] -= function.step_for(inputs[j]);
    const auto high = detail::flatten_results<double>(evaluate(above));
    const auto low = detail::flatten_results<double>(evaluate(below));
    if (high == low && moves_further_out(evaluate, centre, j, inputs[j], high)) {
      const doubts lost(warning("step_too_small",
                                "The black box does not change within its step of argument ", j + 1,
                                ", but does within that argument's uncertainty, so its slope is "
                                "lost. Raise the step to about 1."));
      std::ranges::for_each(gradients, [&](auto& each) { each.doubt(lost); });
    }
    for (std::size_t i = 0; i < gradients.size(); ++i) {
      const double slope = (high.at(i) - low.at(i)) / (above[j] - below[j]);
      if (std::isfinite(slope)) {
        gradients[i].add(inputs[j].gradient(), slope);
      } else if (inputs[j].standard_uncertainty() > 0) {
        detail::fail<domain_error>("the black box is not finite when argument ", j + 1,
                                   " is between ", below[j], " and ", above[j]);
      } else {
        gradients[i].doubt_slopes_to(inputs[j].gradient());
      }
    }
  }
  std::size_t i = 0;
  return detail::map_results(results, [&](double value) {
    detail::require_finite_result(value, i);
    return measured<double>(value, std::move(gradients[i++]));
  });
}

}  // namespace detail

/// First-order propagation by central differences, at two calls for each argument that is not a
/// bare number. Throws domain_error if the function is not finite at those points.
template <class Function, quantity... Arguments>
  requires(sizeof...(Arguments) > 0)
[[nodiscard]] auto propagate(const black_box<Function>& function, const Arguments&... arguments) {
  return detail::propagate_by_differences(
      function, detail::taking_sequence<sizeof...(Arguments)>(function), {arguments...});
}

/// The same for a function of a std::vector<double>.
template <class Function>
[[nodiscard]] auto propagate(const black_box<Function>& function, const measured_list& arguments) {
  return detail::propagate_by_differences(function, function, arguments);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
