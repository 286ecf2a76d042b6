#pragma once
// What a job finds for each frequency, row, channel, point or shot, by name and in one form for all
// jobs. It is how fronts in other languages reach those results with their correlations.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/arrivals.hpp>
#include <aerometry/lab/compensate.hpp>
#include <aerometry/lab/correct.hpp>
#include <aerometry/lab/heat_flux.hpp>
#include <aerometry/lab/reduce.hpp>
#include <aerometry/lab/response.hpp>
#include <aerometry/lab/tube.hpp>
#include <aerometry/lab/velocity.hpp>

#include <string>
#include <vector>

namespace aerometry::lab {

/// Values of one quantity. They are in SI, unless they are in a record's own unit.
struct named_series {
  std::string name;
  measured_numbers values;
};

/// None, for a job whose results are all among its `quantities`.
[[nodiscard]] inline std::vector<named_series> series_of(const job_result& /*result*/) {
  return {};
}
/// "frequency", "amplitude" and "phase".
[[nodiscard]] std::vector<named_series> series_of(const tube_result& result);
/// The same.
[[nodiscard]] std::vector<named_series> series_of(const response_result& result);
/// "mean" and "rms" of each channel, with the uncertainty of the record's finite length too; "max"
/// and "min".
[[nodiscard]] std::vector<named_series> series_of(const correct_result& result);
/// "velocity" and "density" of each row.
[[nodiscard]] std::vector<named_series> series_of(const velocity_result& result);
/// "trace".
[[nodiscard]] std::vector<named_series> series_of(const compensate_result& result);
/// "heat_flux".
[[nodiscard]] inline std::vector<named_series> series_of(const heat_flux_result& result) {
  return {{"heat_flux", result.flux}};
}
/// "arrival".
[[nodiscard]] std::vector<named_series> series_of(const arrivals_result& result);
/// Every result, input, difference and slope, and "point" with the points' numbers. One that only
/// some points have is followed by their numbers, as "point of NAME".
[[nodiscard]] std::vector<named_series> series_of(const reduce_result& result);
/// Likewise for a campaign's results, with "shot".
[[nodiscard]] std::vector<named_series> series_of(const campaign_result& result);

/// What to give save_results of a job: its `quantities`.
[[nodiscard]] inline std::vector<named_quantity> named_results(const job_result& result) {
  return result.quantities;
}
/// With each point's values too, as "NAME[3]" for point 3.
[[nodiscard]] std::vector<named_quantity> named_results(const reduce_result& result);
/// With each shot's, by its number.
[[nodiscard]] std::vector<named_quantity> named_results(const campaign_result& result);
/// With "velocity[k]" and "density[k]" of each row, from 1, and without the number if there is only
/// one.
[[nodiscard]] std::vector<named_quantity> named_results(const velocity_result& result);
/// With "mean[k]" and "rms[k]" of each channel, likewise.
[[nodiscard]] std::vector<named_quantity> named_results(const correct_result& result);
/// With "amplitude[k]" and "phase[k]" at each frequency.
[[nodiscard]] std::vector<named_quantity> named_results(const tube_result& result);
/// The same.
[[nodiscard]] std::vector<named_quantity> named_results(const response_result& result);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/job_series.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
