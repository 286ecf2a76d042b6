#pragma once
// The bodies of uncertainty/monte_carlo.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/memory.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/sampling/deviates.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

#include <atomic>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE std::ostream& operator<<(std::ostream& out, const monte_carlo_result& result) {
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

}  // namespace aerometry

namespace aerometry::detail {

/// Half a unit in the last of `digits` significant digits of u (JCGM 101, 7.9.2).
[[nodiscard]] inline double numerical_tolerance(double u, int digits) {
  return u > 0 && std::isfinite(u) ? std::pow(10.0, significant(u, digits).exponent) / 2 : 0.0;
}

AEROMETRY_INLINE simulation::simulation(const measured_list& arguments, std::size_t results,
                                        block_model model, const monte_carlo_options& options,
                                        std::size_t largest_block)
    : draws_(arguments),
      model_(model),
      options_(options),
      samples_(results),
      largest_block_(largest_block) {
  std::ignore = confidence(options.probability);
  require(options.digits >= 1 && options.digits <= 6, "the number of digits is ", options.digits,
          "; it must be from 1 to 6");
  require(options.trials >= 100 &&
              options.trials <= max_monte_carlo_values / std::max<std::size_t>(results, 1),
          "the number of trials is ", options.trials, "; it must be from 100 to ",
          max_monte_carlo_values / std::max<std::size_t>(results, 1));
}

AEROMETRY_INLINE std::vector<monte_carlo_result> simulation::run() {
  diagnostic_list warnings;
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

AEROMETRY_INLINE void simulation::add_trials(std::size_t count, const progress_callback& progress) {
  if (samples_.empty()) {
    return;
  }
  // Fewer trials to a block when there are very many arguments, to bound its memory.
  const std::size_t block_size =
      normal_group * std::clamp<std::size_t>((1U << 17U) / (draws_.quantities() + 1), 1,
                                             largest_block_ / normal_group);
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

AEROMETRY_INLINE bool simulation::mark_rejected(std::span<double* const> samples,
                                                std::size_t trials) {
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

AEROMETRY_INLINE bool simulation::run_until_stable() {
  const auto batch_size = static_cast<std::size_t>(std::max(1e4, 100 / (1 - options_.probability)));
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

AEROMETRY_INLINE bool simulation::is_stable(
    const std::vector<std::array<double, 4>>& batches) const {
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

AEROMETRY_INLINE void judge_results(std::vector<monte_carlo_result>& results,
                                    const measured_list& first_order,
                                    const measured_list& arguments, int digits) {
  for (std::size_t i = 0; i < first_order.size(); ++i) {
    judge_first_order(results.at(i), first_order[i], digits);
  }
  for (auto& result : results) {
    for (const auto& argument : arguments) {
      result.warnings.merge(warnings_of(argument));
    }
  }
}

AEROMETRY_INLINE void judge_first_order(monte_carlo_result& result,
                                        const measured<double>& first_order, int digits) {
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

}  // namespace aerometry::detail
