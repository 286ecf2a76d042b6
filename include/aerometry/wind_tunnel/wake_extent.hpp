#pragma once
// Where the wake lies on a rake. The tubes outside it give the free stream's total pressure, since
// a reference elsewhere that is off by 0.3 % of q can add half to the drag (Barlow, Rae and Pope,
// Low-Speed Wind Tunnel Testing, 4.5).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/error.hpp>

#include <vector>

namespace aerometry {

/// The tubes at the two edges of a wake, from 0. They and those beyond are in the free stream.
struct wake_extent {
  std::size_t first = 0;
  std::size_t last = 0;

  /// Whether a tube is in the free stream.
  [[nodiscard]] bool is_outer(std::size_t tube) const { return tube <= first || tube >= last; }
};

namespace detail {

[[nodiscard]] std::vector<double> outer_readings(const numbers& total, wake_extent wake);

}  // namespace detail

/// Finds the wake in the total pressures at some places along a rake, in any unit and against any
/// reference. Throws input_error if there is none, or if the rake does not reach beyond it on both
/// sides.
[[nodiscard]] wake_extent find_wake(const numbers& places, const numbers& total);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/wake_extent.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
