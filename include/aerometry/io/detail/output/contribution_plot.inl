#pragma once
// The bodies of io/contribution_plot.hpp.

#include <aerometry/io/contribution_plot.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE plot contribution_plot(plot figure, const numbers& x,
                                        std::vector<array_contribution> parts) {
  const auto largest = [&x](const array_contribution& part) {
    detail::require(part.contribution.size() == x.size(), "the contribution of ", part.label,
                    " has ", part.contribution.size(), " values for ", x.size(), " of x");
    return x.empty() ? 0.0 : *std::max_element(part.contribution.begin(), part.contribution.end());
  };
  std::erase_if(parts, [&](const auto& part) { return largest(part) == 0; });
  constexpr std::size_t shown = 14;  // a plot has 8 colours, solid and dashed
  if (parts.size() > shown + 1) {    // otherwise an input keeps its colour from plot to plot
    std::stable_sort(parts.begin(), parts.end(),
                     [&](const auto& a, const auto& b) { return largest(a) > largest(b); });
  }
  for (; parts.size() > shown + 1; parts.pop_back()) {
    auto& [label, rest] = parts[shown];
    label = "all others";
    std::transform(rest.begin(), rest.end(), parts.back().contribution.begin(), rest.begin(),
                   [](double a, double b) { return std::hypot(a, b); });
  }
  for (const auto& [label, contribution] : parts) {
    figure.line(label, x, contribution);
  }
  return figure;
}

}  // namespace aerometry
