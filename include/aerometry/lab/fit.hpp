#pragma once
// The job that fits dimensions of a rig's line to its measured response.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/tubing/design_settings.hpp>
#include <aerometry/tubing/dimension_fit.hpp>

#include <string>
#include <vector>

namespace aerometry::lab {

/// What run_fit may change, and what it compares.
struct fit_job_options {
  /// "radius", "length" or "volume", a colon, and a tube from 1: {"radius:2", "volume:3"}.
  /// Also "delay", between the two channels.
  std::vector<std::string> free;
  bool amplitude_only = false;  ///< ignores the measured phase
  bool fixed_gain = false;      ///< takes the two sensors' gains as equal
  measured<double> delay = 0;   ///< s; see dimension_fit_options
  std::string channel{};        ///< whose line is fitted, in a rig of several
};

/// What run_fit finds. Its quantities are the dimensions, as "radius_2", the residuals, the gain
/// and any delay.
struct fit_job_result : job_result {
  lab::rig rig;  ///< with the fitted line, for run_correct or save_rig
  dimension_fit fit;
};

/// Fits one line of the rig, from its own dimensions as first guess.
/// It is fitted in the rig's bench state, if there is one.
[[nodiscard]] fit_job_result run_fit(const rig& setup, const named_response& given,
                                     const fit_job_options& options,
                                     const job_context& context = {});

}  // namespace aerometry::lab

/// @cond
template <>
inline constexpr auto aerometry::detail::released_members<aerometry::lab::fit_job_options> = [] {
  using options = lab::fit_job_options;
  return std::tuple{&options::free, &options::amplitude_only, &options::fixed_gain,
                    &options::delay};
}();
/// @endcond

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/fit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
