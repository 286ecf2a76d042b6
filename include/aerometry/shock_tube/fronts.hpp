#pragma once
// Each shock in a pressure trace, with the level behind it. It takes no model of the transducer.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/shock_tube/arrivals.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

#include <optional>
#include <span>
#include <vector>

namespace aerometry {

/// The time origin of a record, and the part of it to analyse.
struct step_options {
  double start_time = 0;  ///< s, of the first sample
  /// s; it must hold some baseline and a step. By default analyse_step fits from before the first
  /// large step until the ringing has died. A second shock always ends the fit.
  std::optional<interval> window{};
};

/// One shock, in the record's unit.
struct shock_front {
  measured<double> arrival_time;  ///< s, of its foot
  measured<double> level;         ///< the mean over `plateau`
  measured<double> jump;          ///< from the level before it
  interval plateau;               ///< s
};

/// The result of find_fronts.
struct trace_fronts {
  measured<double> baseline;
  std::vector<shock_front> fronts;
};

namespace detail {

struct trace_part {
  std::span<const double> samples;
  double start_time = 0;
};

[[nodiscard]] trace_part within_window(std::span<const double> samples, double rate,
                                       const step_options& options);

/// The samples from three widths after a front to the next one: at most 40 widths or 256 samples,
/// since a longer stretch would take in drift, and at least the later half of a short gap.
[[nodiscard]] std::span<const double> plateau_behind(std::span<const double> samples,
                                                     const front& edge, const front* next);

/// How many of the samples before a front are still at their level. A smeared foot may leave it
/// long before the front is found.
[[nodiscard]] std::size_t count_before_foot(std::span<const double> before);

/// The fronts that leave the level changed. Others are swings of the ringing, or parts of one rise.
[[nodiscard]] std::vector<front> lasting_fronts(std::span<const double> samples, double span);

}  // namespace detail

/// Every front that changes the level by 2 % of the record's span, rising or falling. Throws
/// input_error if there is none.
[[nodiscard]] trace_fronts find_fronts(const numbers& record, double rate,
                                       const step_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/fronts.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
