#pragma once
// Statistics of a steady record beyond those of from_record, each with its sampling error. Moments
// are about the mean, with the number of samples as divisor.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/detail/records/row_function.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace aerometry {

/// m₃ / m₂^1.5.
[[nodiscard]] measured<double> record_skewness(const std::string& label, const numbers& samples);

/// m₄ / m₂², which is 3 for a Gaussian.
[[nodiscard]] measured<double> record_flatness(const std::string& label, const numbers& samples);

/// Of two series that were sampled together.
[[nodiscard]] measured<double> record_covariance(const std::string& label, const numbers& first,
                                                 const numbers& second);

/// The autocorrelation's integral up to its first zero [s], at a rate in Hz. A tone makes it
/// meaningless.
[[nodiscard]] measured<double> record_integral_time(const std::string& label,
                                                    const numbers& samples, double rate);

namespace detail {

/// A statistic to first order. It refers to the samples that it was made from.
struct series_statistic {
  double value = 0;
  /// Each sample's part in its error, whose mean has the statistic's sampling error (Hampel 1974).
  row_function influence{};
  /// Its derivative by each sample, for each series. It has none if a gain and an offset leave it
  /// alone.
  std::vector<row_function> slopes{};
};

enum class moment_kind { mean, rms, skewness, flatness };

[[nodiscard]] series_statistic moment_of(moment_kind kind, std::span<const double> samples);
[[nodiscard]] series_statistic covariance_of(std::span<const double> first,
                                             std::span<const double> second);
[[nodiscard]] series_statistic integral_time_of(std::span<const double> samples, double rate);

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/turbulence.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
