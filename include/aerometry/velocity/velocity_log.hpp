#pragma once
// The whole reduction, for one reading or a log: checks, the redundant pressures, wind-off rows
// and the hand-over to the thermal anemometer.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/rows.hpp>
#include <aerometry/velocity/adjustment.hpp>
#include <aerometry/velocity/pneumometric.hpp>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace aerometry {

/// A sensor for speeds at which ΔP is too small to measure. Where factor × reading is below
/// `used_below`, that product is the velocity; see anemometer_factor.
struct thermal_anemometer {
  per_row reading;          ///< m/s
  measured<double> factor;  ///< K
  double used_below = 3;    ///< m/s
};

/// Each member is one quantity, or a measured_array with a value for each row.
struct velocity_inputs {
  per_row dynamic_pressure{};
  per_row atmospheric_pressure{};
  per_row temperature{};
  per_row relative_humidity{};
  per_row field_factor = 1.0;
  per_row static_depression{};
  std::optional<per_row> total_depression{};  ///< makes the three pressures redundant
  std::optional<thermal_anemometer> anemometer{};
};

/// Where a row's velocity comes from, and whether it can be trusted.
enum class row_status : std::uint8_t {
  ok,
  anemometer,   ///< the velocity is the thermal anemometer's
  near_zero,    ///< ΔP is within about 3 U95 of zero, so first order does not hold
  wind_off,     ///< ΔP is zero or slightly negative; the velocity is 0
  reversed,     ///< ΔP is negative by over twice its U95; the velocity is given as 0
  inconsistent  ///< the three pressures disagree, or the anemometer is contradicted by them
};

/// The enumerator's own spelling, for a column of a table.
[[nodiscard]] std::string_view name_of(row_status status);

/// The result of reduce_velocity, with one element for each row.
struct velocity_log {
  /// m/s. Where ΔP is below a quarter of its own U95, the tangent would give an unbounded
  /// uncertainty; there U95 is the velocity that the U95 of ΔP stands for.
  measured_array velocity;
  measured_array density;  ///< kg/m³
  std::vector<row_status> status;
  diagnostic_list warnings;
};

namespace detail {

/// Puts the adjusted pressures in place of three redundant ones. Returns which rows of those
/// disagree, and the warnings.
[[nodiscard]] std::pair<std::vector<bool>, diagnostic_list> use_redundancy(velocity_inputs& inputs);

}  // namespace detail

/// The velocity and density of every row. A row with no wind, or with readings that disagree, is
/// marked in `status`; an ambient value in the wrong unit throws an input_error that names the row.
[[nodiscard]] velocity_log reduce_velocity(const velocity_inputs& inputs,
                                           const velocity_model& model = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/velocity/detail/velocity_log.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
