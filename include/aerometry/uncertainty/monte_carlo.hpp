#pragma once
// Propagation of distributions (JCGM 101): the same equation, run on random draws.
//
// An argument that is itself a result is drawn as the linear function of its sources that it is.
// To test a whole chain for non-linearity, write the chain as one equation.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/memory.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/uncertainty/coverage.hpp>
#include <aerometry/uncertainty/detail/sampling/sampler.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/uncertainty/sample_summary.hpp>

#include <cstdint>
#include <optional>
#include <ostream>
#include <span>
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
  warning_list warnings;
};

inline std::ostream& operator<<(std::ostream& out, const monte_carlo_result& result) {
  // Enough digits to show the spread, however large the value.
  const double ratio =
      result.standard_uncertainty > 0 ? std::abs(result.mean) / result.standard_uncertainty : 1.0;
  const int digits = 4 + static_cast<int>(std::log10(std::clamp(ratio, 1.0, 1e13)));
  const auto figure = [digits](double x) { return format_number(x, digits); };
  const auto& verdict = result.verdict;
  return out << detail::text(
             "mean ", figure(result.mean), ", u ", format_number(result.standard_uncertainty, 3),
             ", ", 100 * result.probability, " % interval [", figure(result.symmetric.low), ", ",
             figure(result.symmetric.high), "] from ", result.trials - result.rejected, " trials; ",
             !verdict.decided ? "too few to judge first order"
             : verdict.holds  ? "first order holds"
                              : "first order does not hold");
}

namespace detail {

/// Half a unit in the last of `digits` significant digits of u (JCGM 101, 7.9.2).
[[nodiscard]] inline double numerical_tolerance(double u, int digits) {
  return u > 0 && std::isfinite(u) ? std::pow(10.0, significant(u, digits).exponent) / 2 : 0.0;
}

/// Some trials: a row of draws for each argument, and where the values of each result go. A
/// trial is rejected if one of them is not finite.
struct trial_block {
  const double* draws;
  std::size_t stride;  ///< from one argument's row to the next
  std::size_t trials;
  std::span<double* const> samples;
};

/// Runs trials in blocks that each have their own random stream, and keeps the results.
class simulation {
 public:
  using block_model = function_ref<void(const trial_block&)>;

  simulation(const measured_list& arguments, std::size_t results, block_model model,
             const monte_carlo_options& options)
      : draws_(arguments), model_(model), options_(options), samples_(results) {
    std::ignore = confidence(options.probability);
    require(options.digits >= 1 && options.digits <= 6, "the number of digits is ", options.digits,
            "; it must be from 1 to 6");
    require(options.trials >= 100 &&
                options.trials <= max_monte_carlo_values / std::max<std::size_t>(results, 1),
            "the number of trials is ", options.trials, "; it must be from 100 to ",
            max_monte_carlo_values / std::max<std::size_t>(results, 1));
  }

  [[nodiscard]] std::vector<monte_carlo_result> run() {
    warning_list warnings;
    if (!options_.adaptive) {
      add_trials(options_.trials, options_.progress);
    } else if (!run_until_stable()) {
      warnings.add(warning("monte_carlo_unstable", "The Monte Carlo results are not stable to ",
                           options_.digits, " digits after ", trials_, " trials; allow more."));
    }
    if (draws_.has_unbounded_variance()) {
      warnings.add(warning(
          "no_variance",
          "An input has 2 degrees of freedom or fewer, so its t distribution has no variance: use "
          "the intervals, not the mean and u."));
    }
    const std::size_t kept = samples_.empty() ? trials_ : samples_[0].size();
    if (kept < 100 && kept < trials_) {
      fail<domain_error>("only ", kept, " of ", trials_, " trials stay in the equation's domain");
    }
    if (kept < trials_) {
      warnings.add(warning("trials_rejected", trials_ - kept, " of ", trials_,
                           " Monte Carlo trials left the equation's domain and are left out."));
    }
    std::vector<monte_carlo_result> results(samples_.size());
    parallel_for(results.size(), options_.threads, [&](std::size_t i) {
      results[i] = {summarise(samples_[i], options_.probability),
                    trials_,
                    trials_ - kept,
                    options_.probability,
                    {},
                    std::move(samples_[i]),
                    warnings};
    });
    return results;
  }

 private:
  void add_trials(std::size_t count, const progress_callback& progress) {
    if (samples_.empty()) {
      return;
    }
    // Fewer trials to a block when there are very many arguments, to bound its memory.
    const std::size_t block_size =
        normal_group * std::clamp<std::size_t>((1U << 17U) / (draws_.quantities() + 1), 1, 128);
    const std::size_t blocks = (count + block_size - 1) / block_size;
    const std::size_t start = samples_[0].size();
    for (auto& sample : samples_) {
      if (start == 0) {
        sample.reserve(count);
        prefer_huge_pages(sample.data(), count);
      }
      sample.resize(start + count);
    }
    std::atomic<bool> rejects = false;
    const auto run_block = [&](std::size_t block) {
      std::vector<double*> places;
      places.reserve(samples_.size());
      for (auto& sample : samples_) {
        places.push_back(sample.data() + start + block * block_size);
      }
      const std::size_t trials = std::min(block_size, count - block * block_size);
      const std::size_t stride = (trials + normal_group - 1) / normal_group * normal_group;
      const std::size_t size = (draws_.quantities() + 1) * stride;
      const auto points = allocate_doubles(size);
      draws_.draw({points.get(), size}, random_stream(options_.seed, blocks_run_ + block));
      model_({points.get(), stride, trials, places});
      if (mark_rejected(places, trials)) {
        rejects = true;
      }
    };
    parallel_for(blocks, options_.threads, run_block, progress);
    blocks_run_ += blocks;
    trials_ += count;
    for (std::size_t i = 0; rejects && i < samples_.size(); ++i) {
      double* const first = samples_[i].data();
      const double* const end = std::remove_if(first + start, first + start + count,
                                               [](double x) { return std::isnan(x); });
      samples_[i].resize(static_cast<std::size_t>(end - first));
    }
  }

  /// Gives a rejected trial NaN in every result. Returns whether there is one.
  static bool mark_rejected(std::span<double* const> samples, std::size_t trials) {
    double* const marks = samples[0];
    bool found = false;
    for (const double* const sample : samples) {
      for (std::size_t t = all_finite({sample, trials}) ? trials : 0; t < trials; ++t) {
        marks[t] = std::isfinite(sample[t]) ? marks[t] : std::numeric_limits<double>::quiet_NaN();
        found = true;
      }
    }
    for (std::size_t i = 1; found && i < samples.size(); ++i) {
      for (std::size_t t = 0; t < trials; ++t) {
        samples[i][t] = std::isnan(marks[t]) ? marks[t] : samples[i][t];
      }
    }
    return found;
  }

  /// Adds batches until twice the standard deviation of each figure's mean is within tolerance.
  [[nodiscard]] bool run_until_stable() {
    const auto batch_size =
        static_cast<std::size_t>(std::max(1e4, 100 / (1 - options_.probability)));
    constexpr std::size_t min_batches = 4;  // two or three would too often agree by chance
    std::vector<std::vector<std::array<double, 4>>> figures(samples_.size());
    while (trials_ + batch_size <= options_.trials && !samples_.empty()) {
      const std::size_t start = samples_[0].size();
      add_trials(batch_size, {});
      if (options_.progress) {
        options_.progress(static_cast<double>(trials_) / static_cast<double>(options_.trials));
      }
      if (samples_[0].size() - start < batch_size / 10) {
        return false;
      }
      bool stable = true;
      for (std::size_t i = 0; i < samples_.size(); ++i) {
        const auto batch = summarise(std::span(samples_[i]).subspan(start), options_.probability);
        figures[i].push_back(
            {batch.standard_uncertainty, batch.mean, batch.symmetric.low, batch.symmetric.high});
        stable = stable && figures[i].size() >= min_batches && is_stable(figures[i]);
      }
      if (stable) {
        return true;
      }
    }
    add_trials(options_.trials - trials_, {});
    return false;
  }

  [[nodiscard]] bool is_stable(const std::vector<std::array<double, 4>>& batches) const {
    const auto n = static_cast<double>(batches.size());
    std::array<double, 4> means{};
    std::array<root_sum_square, 4> spreads{};
    for (std::size_t k = 0; k < means.size(); ++k) {
      for (const auto& batch : batches) {
        means[k] += (batch[k] - batches[0][k]) / n;
      }
      for (const auto& batch : batches) {
        spreads[k].add(batch[k] - batches[0][k] - means[k]);
      }
    }
    // A fifth of the tolerance, as JCGM 101, 8.2 asks when the results judge first order.
    const double limit = numerical_tolerance(batches[0][0] + means[0], options_.digits) / 5;
    return std::all_of(spreads.begin(), spreads.end(), [&](const root_sum_square& spread) {
      return 2 * spread.value() / std::sqrt(n * (n - 1)) <= limit;
    });
  }

  sampler draws_;
  block_model model_;
  monte_carlo_options options_;
  std::vector<std::vector<double>> samples_;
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
[[nodiscard]] std::vector<monte_carlo_result> simulate(const Equation& equation,
                                                       const measured_list& arguments,
                                                       std::size_t count,
                                                       const monte_carlo_options& options) {
  require(!arguments.empty(), "Monte Carlo needs at least one argument");
  const auto model = [&](const trial_block& block) {
    if constexpr (Length > 0) {
      run_trials(equation, std::array<double, Length>{}, block);
    } else {
      run_trials(equation, std::vector<double>(arguments.size()), block);
    }
  };
  return simulation(arguments, count, model, options).run();
}

inline void judge_first_order(monte_carlo_result& result, const measured<double>& first_order,
                              int digits) {
  const double expanded = first_order.expanded_uncertainty(confidence(result.probability));
  const interval linear{first_order.value() - expanded, first_order.value() + expanded};
  const double difference = std::max(std::abs(linear.low - result.symmetric.low),
                                     std::abs(linear.high - result.symmetric.high));
  const double tolerance = numerical_tolerance(first_order.standard_uncertainty(), digits);
  const double rounding = 1e-14 * std::abs(first_order.value());
  const bool holds = difference <= tolerance + rounding;
  const bool decided = holds || difference > tolerance + 3.5 * result.sampling_error;
  result.verdict = {holds, linear, difference, tolerance, decided};
  if (!decided) {
    result.warnings.add(warning(
        "too_few_trials",
        "There are too few Monte Carlo trials to tell whether first order holds; run more, or ask "
        "for fewer digits."));
  }
}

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
  for (std::size_t i = 0; i < linear.size(); ++i) {
    judge_first_order(results.at(i), linear[i], options.digits);
  }
  for (auto& result : results) {
    for (const auto& argument : arguments) {
      merge_warnings(result.warnings, warnings_of(argument));
    }
  }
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

#include <aerometry/numeric/detail/restore_macros.hpp>
