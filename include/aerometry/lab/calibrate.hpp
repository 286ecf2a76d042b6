#pragma once
// The job that gives a transducer's dynamic sensitivity from shock-tube shots.

#include <aerometry/numeric/detail/hide_macros.hpp>
#include <aerometry/numeric/detail/released_members.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/shock_tube/dynamic_sensitivity.hpp>

#include <string>

namespace aerometry::lab {

/// The two columns for run_calibrate, and their units if the header gives none.
struct calibrate_options {
  std::string pressure_column;  ///< the step of each shot
  std::string output_column;    ///< the transducer's output, as a voltage or in pC
  std::string pressure_unit{};
  std::string output_unit{};
  bool fit_offset = false;  ///< whether the output at no pressure is fitted, and taken off
};

/// What run_calibrate finds.
struct calibrate_result : job_result {
  dynamic_sensitivity sensitivity;  ///< Pa/V, or Pa/pC
};

/// Calibrates from a table with a row for each shot: see load_table.
[[nodiscard]] calibrate_result run_calibrate(const record& shots, const calibrate_options& options,
                                             const job_context& context = {});

namespace detail {

/// Tells of a calibration, and returns its rows. `unit` is that of the outputs, from which any
/// offset is taken.
[[nodiscard]] std::vector<named_quantity> show_calibration(
    const dynamic_sensitivity& result, const numbers& pressures, const numbers& outputs,
    const std::string& unit, const std::optional<measured<double>>& offset, job_writer& out);

}  // namespace detail

}  // namespace aerometry::lab

/// @cond
template <>
inline constexpr auto aerometry::detail::released_members<aerometry::lab::calibrate_options> = [] {
  using options = lab::calibrate_options;
  return std::tuple{&options::pressure_column, &options::output_column, &options::pressure_unit,
                    &options::output_unit};
}();
/// @endcond

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/transducers/calibrate.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
