#pragma once
// Propagation of distributions (JCGM 101): the same equation, run on random draws.
//
// An argument that is itself a result is drawn as the linear function of its sources that it is.
// To test a whole chain for non-linearity, write the chain as one equation.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/parallel.hpp>
#include <aerometry/uncertainty/coverage.hpp>
#include <aerometry/uncertainty/detail/sampling/sampler.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/uncertainty/sample_summary.hpp>

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <ostream>
#include <span>
#include <tuple>
#include <vector>

namespace aerometry {

/// Trials × results kept in memory at once, 4 GB.
inline constexpr std::size_t max_monte_carlo_values = 500'000'000;

/// How many trials to run, and the coverage probability of the intervals.
struct monte_carlo_options {
  std::size_t trials = 1'000'000;  ///< with `adaptive`, the most that may be run
  bool adaptive = false;           ///< stop once the results are stable to `digits` (JCGM 101, 7.9)
  int digits = 2;                  ///< significant digits of the standard uncertainty that matter
  double probability = 0.95;
  std::uint64_t seed = 1;   ///< fixes the result, for any number of threads
  std::size_t threads = 0;  ///< 0: one per core. The equation must be safe to call from several.
  progress_callback progress{};
};

/// The comparison of JCGM 101, section 8.
struct first_order_verdict {
  bool holds = false;
  std::optional<interval> first_order;  ///< its interval, if the equation has a first order
  double difference = 0;  ///< the larger distance between its ends and the symmetric interval's
  double tolerance = 0;   ///< half a unit in the last digit that matters
  bool decided = true;    ///< false if it fails by no more than the sampling error explains
};

/// The distribution of one result, and whether first order agrees with it.
struct monte_carlo_result : sample_summary {
  std::size_t trials = 0;
  std::size_t rejected = 0;  ///< trials outside the equation's domain, which the figures leave out
  double probability = 0;
  first_order_verdict verdict;
  std::vector<double> sample;  ///< in trial order, so several results' samples pair up
  diagnostic_list warnings;
};

std::ostream& operator<<(std::ostream& out, const monte_carlo_result& result);

namespace detail {

/// Some trials: a row of draws for each argument, and where the values of each result go. A
/// trial is rejected if one of them is not finite.
struct trial_block {
  const double* draws;
  std::size_t stride;  ///< from one argument's row to the next
  std::size_t trials;
  std::span<double* const> samples;
};

/// Runs trials in blocks that each have their own random stream, and keeps the results.
/// The trials between two calls of progress, and of one task for a thread.
inline constexpr std::size_t usual_trial_block = 1024;

class simulation {
 public:
  using block_model = function_ref<void(const trial_block&)>;

  simulation(const measured_list& arguments, std::size_t results, block_model model,
             const monte_carlo_options& options, std::size_t largest_block = usual_trial_block);

  [[nodiscard]] std::vector<monte_carlo_result> run();

 private:
  void add_trials(std::size_t count, const progress_callback& progress);

  /// Gives a rejected trial NaN in every result. Returns whether there is one.
  static bool mark_rejected(std::span<double* const> samples, std::size_t trials);

  /// Adds batches until twice the standard deviation of each figure's mean is within tolerance.
  [[nodiscard]] bool run_until_stable();

  [[nodiscard]] bool is_stable(const std::vector<std::array<double, 4>>& batches) const;

  sampler draws_;
  block_model model_;
  monte_carlo_options options_;
  std::vector<std::vector<double>> samples_;
  std::size_t largest_block_;
  std::size_t trials_ = 0;
  std::size_t blocks_run_ = 0;
};

/// Runs a block's trials. `point` has a place for each argument; as a std::array it lets the
/// compiler keep them in registers.
template <class Equation, class Point>
void run_trials(const Equation& equation, Point point, const trial_block block) {
  const std::size_t count = block.samples.size();
  double* const first = block.samples[0];
  for (std::size_t trial = 0; trial < block.trials; ++trial) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      point[j] = block.draws[j * block.stride + trial];
    }
    std::size_t i = 0;
    const bool evaluated = stays_in_domain([&] {
      for_each_result(equation(std::as_const(point)), [&](double x) {
        (i == 0 ? first : block.samples[std::min(i, count - 1)])[trial] = x;
        ++i;
      });
    });
    if (!evaluated || i != count) [[unlikely]] {
      first[trial] = std::numeric_limits<double>::quiet_NaN();
    }
  }
}

/// Monte Carlo on an equation of a sequence of doubles that gives `count` numbers, without a
/// verdict. The sequence is a std::vector, unless its length is given.
template <std::size_t Length = 0, class Equation>
[[nodiscard]] std::vector<monte_carlo_result> simulate(
    const Equation& equation, const measured_list& arguments, std::size_t count,
    const monte_carlo_options& options, std::size_t largest_block = usual_trial_block) {
  require(!arguments.empty(), "Monte Carlo needs at least one argument");
  const auto model = [&](const trial_block& block) {
    if constexpr (Length > 0) {
      run_trials(equation, std::array<double, Length>{}, block);
    } else {
      run_trials(equation, std::vector<double>(arguments.size()), block);
    }
  };
  return simulation(arguments, count, model, options, largest_block).run();
}

void judge_first_order(monte_carlo_result& result, const measured<double>& first_order, int digits);

/// Gives each result its verdict, unless `first_order` is empty, and the arguments' warnings.
void judge_results(std::vector<monte_carlo_result>& results, const measured_list& first_order,
                   const measured_list& arguments, int digits);

/// `first_order` gives what propagate does for the same equation.
template <std::size_t Length = 0, class Equation, class FirstOrder>
[[nodiscard]] auto simulate_and_judge(const Equation& equation, const FirstOrder& first_order,
                                      const measured_list& arguments,
                                      const monte_carlo_options& options) {
  const auto centre = equation(values_of(arguments));
  auto results =
      simulate<Length>(equation, arguments, flatten_results<double>(centre).size(), options);
  measured_list linear;
  std::ignore = stays_in_domain([&] { linear = flatten_results<measured<double>>(first_order()); });
  judge_results(results, linear, arguments, options.digits);
  std::size_t next = 0;
  return map_results(centre, [&](double /*value*/) { return std::move(results[next++]); });
}

}  // namespace detail

/// The distribution of equation(arguments...). Several results come back in the same structure,
/// and a complex one as an array of its real and imaginary parts. A trial is rejected if it gives
/// a result that is not finite or throws one of the library's errors.
template <class Equation, quantity... Arguments>
[[nodiscard]] auto monte_carlo(const Equation& equation, const monte_carlo_options& options,
                               const Arguments&... arguments) {
  return detail::simulate_and_judge<sizeof...(Arguments)>(
      detail::taking_sequence<sizeof...(Arguments)>(equation),
      [&] { return propagate(equation, arguments...); }, {arguments...}, options);
}
template <class Equation, quantity... Arguments>
[[nodiscard]] auto monte_carlo(const Equation& equation, const Arguments&... arguments) {
  return monte_carlo(equation, monte_carlo_options{}, arguments...);
}
template <class Equation>
[[nodiscard]] auto monte_carlo(const Equation& equation, const monte_carlo_options& options,
                               const measured_list& arguments) {
  return detail::simulate_and_judge(
      equation, [&] { return propagate(equation, arguments); }, arguments, options);
}
template <class Equation>
[[nodiscard]] auto monte_carlo(const Equation& equation, const measured_list& arguments) {
  return monte_carlo(equation, monte_carlo_options{}, arguments);
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/sampling/monte_carlo.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
