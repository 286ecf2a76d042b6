#pragma once
// Checks a table's phase against its amplitudes. Where those fall, a causal system must lag by at
// least their minimum phase, which shows up a wrong sign or unit.

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <vector>

namespace aerometry::lab::detail {

/// A point at which the amplitudes demand a lag [rad], or a lag of 0 if there is none.
struct demanded_lag {
  std::size_t point = 0;
  double lag = 0;
};

/// The first lag of 0.25 rad, judged on up to 200 of the points: the one least likely to be
/// wrapped.
[[nodiscard]] demanded_lag first_demanded_lag(const std::vector<response_point>& points);

/// Whether phases that were read as degrees make sense only as radians: they wrap at π or 2π, or
/// they are far too small for the amplitudes. So is a phase from which a delay was taken out, but
/// that does not keep growing. Steps of over a turn would be no use in radians.
[[nodiscard]] bool looks_like_radians(const std::vector<response_point>& points,
                                      const demanded_lag& demanded);

/// Whether the amplitude changes by a fifth with a phase of under π degrees. Only a very light
/// damping does that.
[[nodiscard]] bool could_be_radians(const std::vector<response_point>& points);

/// Throws if a lead is plainly a lag with the wrong sign, and otherwise warns of one.
void check_lead(frequency_response& response, const demanded_lag& demanded);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/phase_checks.inl>
#endif
