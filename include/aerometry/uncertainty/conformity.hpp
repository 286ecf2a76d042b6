#pragma once
// Whether a result meets a tolerance (JCGM 106). An end of a tolerance may be infinite.
//
// A result of normal errors is taken as normal, or as Student's t with its degrees of freedom. With
// any other error it is drawn 10⁶ times, to first order in its inputs, which resolves a risk down
// to 10⁻⁴.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/measured.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

namespace aerometry {

/// The probability that the true value lies within the tolerance (JCGM 106, 7.4).
[[nodiscard]] double conformance_probability(const measured<double>& result, interval tolerance);

/// The same from the draws of an equation that is not linear. A rejected trial does not conform.
[[nodiscard]] double conformance_probability(const monte_carlo_result& drawn, interval tolerance);

/// The measured values to accept, so that an accepted item is outside the tolerance with a
/// probability of at most `risk` (JCGM 106, 8.3.2). The guard bands lie between the two intervals.
/// Each is taken to have the uncertainty of `typical`. Throws input_error if no value would do.
[[nodiscard]] interval acceptance_interval(const measured<double>& typical, interval tolerance,
                                           double risk);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/distributions/conformity.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
