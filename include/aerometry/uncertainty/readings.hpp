#pragma once
// Inputs from repeated readings (GUM 4.2, type A), and sums and means of quantities.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/coverage.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <numeric>
#include <string>
#include <vector>

namespace aerometry {

/// All that a type A evaluation needs of a sample.
struct sample_statistics {
  std::size_t count = 0;
  double mean = 0;
  double standard_deviation = 0;  ///< with count - 1 in the denominator
};

/// The count, mean and standard deviation. Throws input_error, which names `label`, unless there
/// are at least two readings and all are finite.
[[nodiscard]] sample_statistics statistics(const numbers& readings,
                                           const std::string& label = "the sample");

/// Whether an uncertainty is that of the readings' mean, or of one further reading.
enum class scatter_of { mean, one_reading };

/// How the standard deviation s of a few readings becomes a precision limit P.
enum class small_sample {
  /// P = 2s, AIAA's large-sample rule. The degrees of freedom are kept, for `confidence`.
  large_sample_rule,
  /// P = t s at 95 % (Hwang 2019; Mee 1993). The factor is spent here, so none are kept.
  student_t
};

/// How from_readings and from_statistics turn scatter into an uncertainty.
struct readings_options {
  scatter_of of = scatter_of::mean;
  small_sample rule = small_sample::large_sample_rule;
  std::vector<error_source> sources{};  ///< further errors, such as the instrument's bias
};

/// The mean of a sample, with its scatter as a random error.
[[nodiscard]] measured<double> from_statistics(std::string label, const sample_statistics& sample,
                                               readings_options options = {});

/// The mean of independent readings, with their scatter as a random error (GUM 4.2). Readings that
/// are clearly serially correlated get a warning: see warnings_of and from_record.
[[nodiscard]] measured<double> from_readings(const std::string& label, const numbers& readings,
                                             const readings_options& options = {});

/// The means of quantities that were read together, with their covariance (GUM 5.2.3 and H.2).
/// `rows` is quantities × repeats.
[[nodiscard]] measured_list from_simultaneous_readings(const std::vector<std::string>& labels,
                                                       const number_rows& rows,
                                                       scatter_of of = scatter_of::mean);

/// The result of analyse_groups.
struct group_analysis {
  measured<double> mean;  ///< with the scatter of the group means, so a group effect is included
  double between_deviation = 0;  ///< standard deviation of the group means
  double within_deviation = 0;   ///< pooled
  double f_ratio = 0;            ///< well above 1 if the groups really differ
};

/// One-way analysis of variance of groups of any sizes, such as days (GUM H.5). Each group counts
/// once in the mean, so that a long day does not hide the differences between days.
[[nodiscard]] group_analysis analyse_groups(const std::string& label,
                                            const std::vector<sample_statistics>& groups);

/// The sum, in which shared errors add linearly and independent ones by root sum square.
[[nodiscard]] inline measured<double> sum(const measured_list& quantities) {
  return std::accumulate(quantities.begin(), quantities.end(), measured<double>());
}

/// The plain mean. Its uncertainty comes from that of the quantities, not from their scatter.
[[nodiscard]] measured<double> mean(const measured_list& quantities);

/// The mean of least variance, by generalised least squares. Its weights are 1/u² of the
/// quantities' own errors; an error that they share is neither weighed nor averaged away.
/// Quantities that disagree by more than their errors allow give a warning.
[[nodiscard]] measured<double> weighted_mean(const measured_list& quantities);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/records/readings.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
