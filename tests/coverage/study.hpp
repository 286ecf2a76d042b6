#pragma once
// Repeats experiments on synthetic data with a known truth, and counts how often each 95 % interval
// that the library estimates from data holds it. The tests run few trials, the benchmarks many.

#include <aerometry/numeric/detail/refusal.hpp>
#include <aerometry/uncertainty.hpp>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace coverage {

namespace am = aerometry;

/// Boost's distributions draw the same numbers with every standard library.
class noise {
 public:
  explicit noise(unsigned seed) : engine_(seed) {}

  double normal() { return boost::random::normal_distribution<double>()(engine_); }
  double uniform() { return boost::random::uniform_01<double>()(engine_); }

  std::size_t below(std::size_t count) { return engine_() % count; }

  /// Steady, of unit variance, with the correlation r from one sample to the next.
  std::vector<double> red(std::size_t count, double r) {
    std::vector<double> samples(count);
    double x = normal();
    for (double& each : samples) {
      each = x = r * x + std::sqrt(1 - r * r) * normal();
    }
    return samples;
  }

  /// Steady and of unit variance, in a band of about (1 - r) / π around `cycles` per sample.
  std::vector<double> narrow_band(std::size_t count, double cycles, double r) {
    auto samples = red(count, r);
    const auto quadrature = red(count, r);
    for (std::size_t i = 0; i < count; ++i) {
      const double angle = 2 * am::pi * cycles * static_cast<double>(i);
      samples[i] = samples[i] * std::cos(angle) + quadrature[i] * std::sin(angle);
    }
    return samples;
  }

 private:
  boost::random::mt19937_64 engine_;
};

struct outcome {
  am::measured<double> estimate;
  double truth;
};

/// One experiment, which gives an outcome for each of `estimates`.
struct experiment {
  std::string data;
  std::vector<std::string> estimates;
  std::function<std::vector<outcome>(noise&)> run;
  std::vector<std::string>
      causes{};  ///< the codes of warnings that name its defect; none if it is clean
};

struct finding {
  std::string estimate;
  std::string data;
  double covered = 0;  ///< the fraction of trials, by the interval that summaries give
  double ratio = 0;    ///< the mean standard uncertainty over the RMS error
  double warned = 0;  ///< the fraction of trials with a warning: of the cause, if there is a defect
  double neither = 0;  ///< the fraction that is not covered, and has no warning of the cause
};

inline std::vector<finding> repeat(const experiment& subject, std::size_t trials, unsigned seed) {
  noise random(seed);
  std::vector<finding> found;
  found.reserve(subject.estimates.size());
  for (const auto& name : subject.estimates) {
    found.push_back({name, subject.data});
  }
  std::vector<double> squares(found.size());
  const double share = 1 / static_cast<double>(trials);
  for (std::size_t trial = 0; trial < trials; ++trial) {
    std::vector<outcome> outcomes;
    if (am::detail::refusal_of([&] { outcomes = subject.run(random); })) {
      // A refusal counts as a warning.
      std::ranges::for_each(found, [share](finding& each) { each.warned += share; });
      continue;
    }
    for (std::size_t k = 0; k < found.size(); ++k) {
      const auto& [estimate, truth] = outcomes.at(k);
      const double error = std::abs(estimate.value() - truth);
      const double limit = am::student_limit(estimate).value_or(estimate.expanded_uncertainty());
      found[k].covered += error <= limit ? share : 0;
      found[k].ratio += estimate.standard_uncertainty() * share;
      const auto warnings = am::warnings_of(estimate);
      const bool named =
          std::ranges::any_of(subject.causes, [&](const auto& code) { return warnings.has(code); });
      found[k].warned += (subject.causes.empty() ? !warnings.empty() : named) ? share : 0;
      found[k].neither += error > limit && !named ? share : 0;
      squares[k] += error * error * share;
    }
  }
  for (std::size_t k = 0; k < found.size(); ++k) {
    found[k].ratio /= std::sqrt(squares[k]);
  }
  return found;
}

}  // namespace coverage
