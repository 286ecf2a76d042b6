#pragma once
// Differentiates a function whose number of arguments is known only at run time.

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <vector>

namespace aerometry::detail {

/// Directions differentiated in one pass.
inline constexpr std::size_t pass_width = 6;
using pass_dual = dual<double, pass_width>;

using linearisation = linearised<std::vector<double>>;

/// `function` maps a vector of pass_dual to a sequence of them.
template <class Function>
[[nodiscard]] linearisation linearise(const Function& function, const std::vector<double>& point) {
  linearisation result;
  std::vector<pass_dual> arguments(point.size());
  for (std::size_t first = 0; first == 0 || first < point.size(); first += pass_width) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      arguments[j] = j < first ? pass_dual(point[j]) : pass_dual::variable(point[j], j - first);
    }
    const auto outputs = function(std::as_const(arguments));
    if (first == 0) {
      result.values.resize(outputs.size());
      result.jacobian = matrix(outputs.size(), point.size());
    }
    for (std::size_t i = 0; i < result.values.size(); ++i) {
      const pass_dual output = outputs[i];
      result.values[i] = output.value();
      for (std::size_t j = first; j < std::min(first + pass_width, point.size()); ++j) {
        result.jacobian(i, j) = output.derivative(j - first);
      }
    }
  }
  return result;
}

}  // namespace aerometry::detail
