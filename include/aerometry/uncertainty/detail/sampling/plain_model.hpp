#pragma once
// How tubing, velocities, test points and shots check first order: each states its equation on
// plain numbers, and this runs the linearity check or Monte Carlo on it.

#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

#include <string>
#include <vector>

namespace aerometry::detail {

struct simulated_results {
  std::vector<monte_carlo_result> each;
  std::vector<interval> intervals{};  ///< their symmetric ones
  diagnostic_list warnings{};         ///< those of all, each once
};

struct plain_model {
  plain_equation equation;
  measured_list arguments;
  std::size_t largest_block = usual_trial_block;  ///< of Monte Carlo's trials; a multiple of 8

  [[nodiscard]] linearity_check check_linearity(const judged_results& judged = {}) const {
    return linearity_probe(equation, arguments, judged).run();
  }

  /// `count` is the number of results.
  [[nodiscard]] simulated_results simulate(std::size_t count,
                                           const monte_carlo_options& options) const {
    simulated_results found{detail::simulate(equation, arguments, count, options, largest_block)};
    for (const auto& result : found.each) {
      found.intervals.push_back(result.symmetric);
      found.warnings.merge(result.warnings);
    }
    return found;
  }
};

}  // namespace aerometry::detail
