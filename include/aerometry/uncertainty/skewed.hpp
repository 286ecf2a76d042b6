#pragma once
// Inputs whose distributions are not symmetric. First order takes their mean and standard
// deviation, and Monte Carlo draws from the distribution itself.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <string>

namespace aerometry {

/// A positive quantity whose logarithm is normal. The arguments are those of the quantity itself.
[[nodiscard]] measured<double> from_log_normal(std::string label, double mean,
                                               double standard_uncertainty,
                                               error_kind kind = error_kind::systematic);

/// A positive quantity with a gamma distribution (JCGM 101, 6.4.11), of shape (mean / u)².
[[nodiscard]] measured<double> from_gamma(std::string label, double mean,
                                          double standard_uncertainty,
                                          error_kind kind = error_kind::systematic);

/// A quantity that is equally likely to be any of these values, such as the draws of an earlier
/// Monte Carlo run. For readings of one value, whose mean is better known, see from_readings.
[[nodiscard]] measured<double> from_samples(std::string label, const numbers& samples,
                                            error_kind kind = error_kind::systematic);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/distributions/skewed.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
