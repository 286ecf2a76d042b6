#pragma once
// The job that gives a pressure line's transfer function.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/contribution_plot.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/mat_file.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/tubing/features.hpp>
#include <aerometry/tubing/settling.hpp>
#include <aerometry/tubing/validity.hpp>

#include <cstdint>
#include <optional>
#include <ostream>
#include <vector>

namespace aerometry::lab {

/// Where and how run_tube evaluates the line.
struct tube_options {
  std::vector<double> frequencies{};    ///< Hz; if there are none, an even grid from 0 Hz
  double max_frequency = 1250;          ///< Hz, the end of that grid
  std::size_t points = 2048;            ///< of that grid
  std::optional<double> budget_at{};    ///< Hz; by default the summary's most uncertain frequency
  std::optional<std::size_t> trials{};  ///< adds Monte Carlo bands
  std::uint64_t seed = 1;
  std::string channel{};  ///< whose line is meant, in a rig of several
};

/// What run_tube finds.
struct tube_result : job_result {
  frequency_response response;
  std::optional<response_bands> bands;  ///< by Monte Carlo, if asked for
};

/// The response of one line of a rig, with its resonances, its budget and the linearity check.
[[nodiscard]] tube_result run_tube(const rig& setup, const tube_options& options = {},
                                   const job_context& context = {});

/// The settling_time of one line of a rig, with its budget. Its quantities include "settling_time".
[[nodiscard]] job_result run_settling(const rig& setup, const pressure_step& step,
                                      const std::string& channel = "",
                                      const job_context& context = {});

/// Writes each column of the table, the complex `H` and `U_H_mccarthy_jones`, to a binary stream.
void write_mat(std::ostream& out, const tube_result& result);

}  // namespace aerometry::lab

/// @cond
template <>
inline constexpr auto aerometry::detail::released_members<aerometry::lab::tube_options> = [] {
  using options = lab::tube_options;
  return std::tuple{&options::frequencies, &options::max_frequency, &options::points,
                    &options::budget_at,   &options::trials,        &options::seed};
}();
/// @endcond

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/tube.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
