#pragma once
// The bodies of uncertainty/propagate.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE gradient joint_gradient(std::span<const measured<double>> arguments) {
  gradient all;
  for (const auto& argument : arguments) {
    all.add(argument.gradient(), 1);
  }
  return all;
}

AEROMETRY_INLINE void require_finite_result(double value, std::size_t index) {
  if (!std::isfinite(value)) {
    fail<domain_error>("result ", index + 1, " of the equation is ", value,
                       ": the inputs are outside its domain");
  }
}

AEROMETRY_INLINE void add_slope(gradient& result, const input_ptr& origin, double slope) {
  if (!std::isfinite(slope)) [[unlikely]] {
    if (origin->uncertainty.combined() > 0) {
      fail<domain_error>("the equation has no finite sensitivity to ", origin->label, " = ",
                         origin->value, ", so first order gives no uncertainty; use monte_carlo");
    }
    result.doubt_slopes_to(quantity_of(origin).gradient());
  }
  result.add(origin, std::isfinite(slope) ? slope : 0.0);
}

AEROMETRY_INLINE std::vector<gradient> gradients_by_input(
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

}  // namespace aerometry::detail
