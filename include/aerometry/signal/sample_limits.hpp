#pragma once
// The uncertainty of each sample of a filtered record, with no Jacobian of the whole.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/record_filter.hpp>

namespace aerometry {

/// A sensor's calibration, as it enters a result: result = gain × output + offset.
struct sensor_errors {
  measured<double> gain = 1;    ///< 1, with its error
  measured<double> offset = 0;  ///< 0, likewise, in the output's unit
};

/// One sample of the output, with the errors that the response gives it and, in an edge, that of
/// the record's unknown continuation.
[[nodiscard]] measured<double> filtered_sample(const record_filter& filter,
                                               const sample_source& input, std::size_t index);

/// Writes the U95 of every sample of the output, from the response and the sensor. The record's own
/// noise is no part of it. It takes one convolution for each independent error. `end_shift` is that
/// of the channel's summary, and counts as one standard deviation.
void write_sample_limits(const record_filter& filter, const sample_source& input,
                         const sensor_errors& sensor, const sample_target& limits,
                         double end_shift = 0);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/sample_limits.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
