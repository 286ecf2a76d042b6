#pragma once
// The bodies of probes/peaks.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/peaks.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/sampling/random_stream.hpp>
#include <aerometry/uncertainty/readings.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aerometry::detail {

/// The means and the covariance of n sorted draws from the standard Gumbel distribution.
class sorted_gumbel {
 public:
  std::vector<double> means;
  matrix covariance;

  /// Sums their joint densities over z, and over z′ = z + eʷ.
  explicit sorted_gumbel(std::size_t n) : means(n), covariance(n, n) {
    constexpr double step = 0.1;
    const double orderings = std::tgamma(static_cast<double>(n + 1));
    for (int k = -40; k <= 300; ++k) {
      const double z = step * k;
      const auto below = terms(cumulative(z));
      const auto above = terms(1 - cumulative(z));
      const double weight = orderings * density(z) * step;
      for (std::size_t i = 0; i < n; ++i) {
        means[i] += z * weight * below[i] * above[n - 1 - i];
        covariance(i, i) += z * z * weight * below[i] * above[n - 1 - i];
      }
      for (int w = -250; w <= 35; ++w) {
        const double gap = std::exp(step * w);
        add_pairs(z * (z + gap) * weight * density(z + gap) * gap * step, below,
                  terms(cumulative(z + gap) - cumulative(z)), terms(1 - cumulative(z + gap)));
      }
    }
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i <= j; ++i) {
        covariance(j, i) = covariance(i, j) -= means[i] * means[j];
      }
    }
  }

 private:
  [[nodiscard]] static double cumulative(double z) { return std::exp(-std::exp(-z)); }
  [[nodiscard]] static double density(double z) { return std::exp(-z) * cumulative(z); }

  /// pᵏ / k!, for k draws that each have the chance p.
  [[nodiscard]] std::vector<double> terms(double chance) const {
    std::vector<double> powers(means.size(), 1);
    for (std::size_t k = 1; k < powers.size(); ++k) {
      powers[k] = powers[k - 1] * chance / static_cast<double>(k);
    }
    return powers;
  }

  void add_pairs(double weight, const std::vector<double>& below,
                 const std::vector<double>& between, const std::vector<double>& above) {
    const std::size_t n = means.size();
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = i + 1; j < n; ++j) {
        covariance(i, j) += weight * below[i] * between[j - i - 1] * above[n - 1 - j];
      }
    }
  }
};

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE peak_estimator::peak_estimator(std::size_t epochs) {
  using namespace detail;
  require(epochs >= 4 && epochs <= 64, "there are ", epochs, " epochs; there must be from 4 to 64");

  // Generalised least squares of x = μ + σ m: with A = [1, m], V = (Aᵀ C⁻¹ A)⁻¹ and the weights are
  // V Aᵀ C⁻¹.
  const sorted_gumbel sorted(epochs);
  const std::array columns{std::vector<double>(epochs, 1), sorted.means};
  auto solved = columns;
  matrix normal(2, 2);
  for (std::size_t j = 0; j < 2; ++j) {
    lu_factors(sorted.covariance).solve(solved.at(j));
    for (std::size_t i = 0; i < 2; ++i) {
      normal(i, j) =
          std::inner_product(columns.at(i).begin(), columns.at(i).end(), solved.at(j).begin(), 0.0);
    }
  }
  information_ = lu_factors(normal);
  for (std::size_t i = 0; i < epochs; ++i) {
    information_.solve(weights_.emplace_back(std::array{solved[0][i], solved[1][i]}));
  }

  // Sums of exponential gaps give sorted exponential draws (Rényi), whose logarithms are Gumbel's.
  constexpr std::size_t trials = 100'000;
  random_stream random(1, 0);
  simulated_.resize(trials);
  for (auto& [mode, dispersion] : simulated_) {
    double exponential = 0;
    for (std::size_t left = epochs; left > 0; --left) {
      exponential -= std::log(random.fraction()) / static_cast<double>(left);
      const double draw = -std::log(exponential);
      mode += weights_[left - 1][0] * draw;
      dispersion += weights_[left - 1][1] * draw;
    }
  }
}

AEROMETRY_INLINE interval peak_estimator::error_limits(double y) const {
  std::vector<double> errors(simulated_.size());
  std::ranges::transform(simulated_, errors.begin(),
                         [y](const auto& each) { return (y - each[0]) / each[1] - y; });
  const auto tail = static_cast<std::ptrdiff_t>(errors.size() / 40);
  std::ranges::nth_element(errors, errors.begin() + tail);
  const double low = errors.begin()[tail];
  std::ranges::nth_element(errors, errors.end() - tail);
  return {low, errors.end()[-tail]};
}

AEROMETRY_INLINE peak_estimate peak_estimator::operator()(const std::string& label,
                                                          const numbers& samples,
                                                          const peak_options& options) const {
  using namespace detail;
  const std::size_t epochs = weights_.size();
  const std::size_t length = samples.size() / epochs;
  require(length >= 2, label, " has ", samples.size(), " samples, too few for ", epochs, " epochs");
  require(options.probability > 0 && options.probability < 1, "the probability of a peak is ",
          options.probability, "; it must lie between 0 and 1");
  require(options.duration * static_cast<double>(epochs) >= 0.1,
          "the duration of a peak must be at least a tenth of an epoch");
  require_all_finite(samples, label);

  const double sign = options.of_minima ? -1 : 1;
  const auto severity = [&](std::size_t i) { return sign * samples[i]; };
  std::vector<std::size_t> rows;
  std::vector<double> extremes;
  for (std::size_t first = 0; rows.size() < epochs; first += length) {
    const auto epoch = samples.span().subspan(first, length);
    rows.push_back(first +
                   static_cast<std::size_t>(
                       std::ranges::max_element(epoch, {}, [sign](double x) { return sign * x; }) -
                       epoch.begin()));
    extremes.push_back(severity(rows.back()));
  }
  std::ranges::stable_sort(rows, {}, severity);

  const double y = std::log(options.duration * static_cast<double>(samples.size()) /
                            static_cast<double>(length)) -
                   std::log(-std::log(options.probability));
  peak_estimate found{};
  for (std::size_t i = 0; i < epochs; ++i) {
    found.mode += weights_[i][0] * samples[rows[i]];
    found.dispersion += weights_[i][1] * severity(rows[i]);
    found.weights.emplace_back(rows[i], weights_[i][0] + y * weights_[i][1]);
  }
  const double value = found.mode + sign * y * found.dispersion;
  const auto [inner, outer] = error_limits(y);
  const auto [low, high] = std::minmax(
      {value + sign * inner * found.dispersion, value + sign * outer * found.dispersion});
  found.limits = {low, high};

  std::array spread{1.0, y};
  information_.solve(spread);
  found.peak = measure(label, value,
                       standard(std::abs(found.dispersion) * std::sqrt(spread[0] + y * spread[1]))
                           .named("sampling")
                           .as_random());
  // Independent extremes have a correlation of -1 / n, within 1 / √n. They pass this limit in 1 %
  // of records.
  constexpr double by_chance = 2.33;
  if (const auto n = static_cast<double>(epochs);
      serial_correlation(extremes, statistics(extremes).mean) + 1 / n > by_chance / std::sqrt(n)) {
    found.peak = with_warnings(
        found.peak, warning("epochs_correlated", "The extremes of ", naming(label),
                            " run on from epoch to epoch. The record drifts, or its epochs are too "
                            "short, so the peak's interval does not hold."));
  }
  return found;
}

}  // namespace aerometry
