#pragma once
// A frequency response that can be evaluated anywhere: what a filter is designed from.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/signal/frequency_response.hpp>
#include <aerometry/signal/static_gain.hpp>

#include <functional>
#include <limits>

namespace aerometry {

/// H as a function of frequency. `response_of` makes one from a pressure line, a transducer or a
/// table.
struct response_model {
  /// H at the given frequencies [Hz], with the same inputs at every call.
  std::function<frequency_response(const numbers&)> evaluate;
  double highest_frequency = std::numeric_limits<double>::infinity();  ///< at which H is known
  double tolerance = 1e-6;  ///< the relative error to which a filter should follow H
  /// Whether a step settles only as 1/√t, so that a filter must be cut before it has died away.
  bool has_long_tail = false;
  /// What speaks against removing H up to a cut-off [Hz], if anything.
  std::function<diagnostic_list(double)> doubts{};
};

namespace detail {

template <>
inline constexpr auto released_members<response_model> = std::tuple{
    &response_model::evaluate, &response_model::highest_frequency, &response_model::tolerance};

/// Linear interpolation between knots that start at 0 Hz. After the last, it stays level.
[[nodiscard]] measured_array interpolate_response(const array_1d& knots,
                                                  const measured_array& table,
                                                  const numbers& places);

void require_table(const frequency_response& table);

/// The table with a point at 0 Hz, unless it has one. If `follows_first`, that point has the
/// relative errors of the first, and `uncertainty` besides.
[[nodiscard]] frequency_response from_zero(frequency_response table, double gain,
                                           bool follows_first, double uncertainty = 0);

}  // namespace detail

/// A measured or tabulated response, linear in amplitude and phase between its points. A table
/// that starts above 0 Hz is joined to `steady_gain` there, which is 1 for a pressure line.
[[nodiscard]] response_model response_of(frequency_response table, double steady_gain);

/// The same, joined to 1 unless its lowest points clearly show another gain: see
/// estimate_static_gain.
[[nodiscard]] response_model response_of(frequency_response table);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/response_model.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
