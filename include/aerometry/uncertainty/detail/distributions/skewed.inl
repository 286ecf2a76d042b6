#pragma once
// The bodies of uncertainty/skewed.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/skewed.hpp>

#include <cmath>
#include <utility>

namespace aerometry::detail {

[[nodiscard]] inline measured<double> positive_input(std::string label, double mean, double u,
                                                     source_traits traits) {
  require_positive(mean, "the mean of ", label);
  require_positive(u, "the standard uncertainty of ", label);
  traits.relative_deviation = u / mean;
  return measure(std::move(label), mean, error_source(std::move(traits), u, 1));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> from_log_normal(std::string label, double mean,
                                                  double standard_uncertainty, error_kind kind) {
  return detail::positive_input(std::move(label), mean, standard_uncertainty,
                                {"log-normal", kind, distribution::log_normal});
}

AEROMETRY_INLINE measured<double> from_gamma(std::string label, double mean,
                                             double standard_uncertainty, error_kind kind) {
  return detail::positive_input(std::move(label), mean, standard_uncertainty,
                                {"gamma", kind, distribution::gamma});
}

AEROMETRY_INLINE measured<double> from_samples(std::string label, const numbers& samples,
                                               error_kind kind) {
  const auto found = statistics(samples, label);
  const double u = found.standard_deviation * std::sqrt(1 - 1 / static_cast<double>(found.count));
  detail::require_positive(u, "the scatter of the samples of ", label);
  detail::source_traits traits{"samples", kind, distribution::sampled};
  for (const double each : samples) {
    traits.unit_samples.push_back((each - found.mean) / u);
  }
  return measure(std::move(label), found.mean, error_source(std::move(traits), u, 1));
}

}  // namespace aerometry
