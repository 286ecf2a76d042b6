#pragma once
// The job that gives the heat flux behind a record of a surface's temperature.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/shock_tube/surface_heating.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// The gauge, and what run_heat_flux looks at.
struct heat_flux_options {
  measured<double> thermal_product;  ///< J/(m² K s^½)
  /// K/V for a record in volts, which needs it. For a temperature it is a factor, with the
  /// thermometer's error.
  std::optional<measured<double>> scale{};
  std::optional<slab> substrate{};
  std::string channel{};             ///< its name or number, if the record has several
  std::optional<interval> window{};  ///< s, of the mean; by default from the onset to the end
};

/// What run_heat_flux finds. Its quantities include "mean_heat_flux".
struct heat_flux_result : job_result {
  aerometry::record record;  ///< the flux and its U95
  measured_array flux;       ///< W/m²
};

namespace detail {

/// surface_gauge::scale for a channel of volts or of temperatures. `option` is how `scale` is
/// given.
[[nodiscard]] measured<double> kelvins_for(const channel& column,
                                           const std::optional<measured<double>>& scale,
                                           const char* option);

}  // namespace detail

/// Reduces one channel: see surface_heating.
[[nodiscard]] heat_flux_result run_heat_flux(record data, const heat_flux_options& options,
                                             const job_context& context = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/heat_flux.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
